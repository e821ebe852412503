/** The open offers: what it takes to get in, what their owners hold, and how they close. */
@NullMarked
package dev.kula.coordinator.book;

import org.jspecify.annotations.NullMarked;
