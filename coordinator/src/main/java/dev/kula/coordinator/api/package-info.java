/** The HTTP API: routes, their response bodies, and error responses. A response never holds a secret. */
@NullMarked
package dev.kula.coordinator.api;

import org.jspecify.annotations.NullMarked;
