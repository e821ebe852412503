/** The HTTP API: routes, the views that they answer with, and problems. A view never holds a secret. */
@NullMarked
package dev.kula.coordinator.api;

import org.jspecify.annotations.NullMarked;
