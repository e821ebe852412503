/** The book of open offers: the checks on new offers, their owners' balances, and how offers close. */
@NullMarked
package dev.kula.coordinator.book;

import org.jspecify.annotations.NullMarked;
