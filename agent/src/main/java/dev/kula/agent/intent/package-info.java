/** Turns what an owner is after into ordinary offers, and keeps them up to date. Start at {@link dev.kula.agent.intent.Steward}. */
@NullMarked
package dev.kula.agent.intent;

import org.jspecify.annotations.NullMarked;
