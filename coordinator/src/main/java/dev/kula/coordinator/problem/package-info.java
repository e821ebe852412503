/** Why a request is refused: a stable type, and a detail that names the cause. */
@NullMarked
package dev.kula.coordinator.problem;

import org.jspecify.annotations.NullMarked;
