/** What an owner does on a chain apart from swaps: bonds and standing approvals. */
@NullMarked
package dev.kula.agent.wallet;

import org.jspecify.annotations.NullMarked;
