/** The wallet's durable record of its offers, seats and transactions: one SQLite file, readable by its owner only. */
@NullMarked
package dev.kula.agent.journal;

import org.jspecify.annotations.NullMarked;
