package dev.kula.coordinator.settle;

import dev.kula.protocol.Require;
import java.time.Duration;
import java.util.Locale;

/**
 * The most gas that the relayer spends on each chain within any window of time.
 *
 * @param total for all owners together
 * @param eachOwner for payouts to one owner, and its legs' shares of joint locks
 */
public record RelayerBudget(long total, long eachOwner, Duration window) {
    public static final RelayerBudget DEFAULT = new RelayerBudget(100_000_000, 2_000_000, Duration.ofDays(1));
    public static final RelayerBudget UNLIMITED = new RelayerBudget(Long.MAX_VALUE, Long.MAX_VALUE, DEFAULT.window());

    /** Which of the two limits was reached. */
    public enum Limit {
        TOTAL,
        OWNER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public RelayerBudget {
        Require.that(total >= 0 && eachOwner >= 0, "the relayer's budget must not be negative");
        Require.wholeSeconds(window, "the relayer's window");
    }
}
