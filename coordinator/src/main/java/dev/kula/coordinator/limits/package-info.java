/** What keeps slow and flooding clients from using up the coordinator: rates, and bounds on connections, bytes and waiting work. */
@NullMarked
package dev.kula.coordinator.limits;

import org.jspecify.annotations.NullMarked;
