/** Step 4. Classifies a part of the market, and gives it the strongest search that fits. */
@NullMarked
package dev.kula.matching.strategy;

import org.jspecify.annotations.NullMarked;
