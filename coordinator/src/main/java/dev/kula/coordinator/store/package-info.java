/** Everything that outlives the process. Only the engines know which database it is; the tables use portable SQL. */
@NullMarked
package dev.kula.coordinator.store;

import org.jspecify.annotations.NullMarked;
