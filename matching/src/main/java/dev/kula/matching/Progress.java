package dev.kula.matching;

import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How far a search has come.
 *
 * @param value of the best result so far, which may be approximate
 * @param bound a proven upper bound, or null
 */
public record Progress(
        Duration elapsed, double value, @Nullable BigDecimal bound) {}
