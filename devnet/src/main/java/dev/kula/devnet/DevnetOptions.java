package dev.kula.devnet;

import dev.kula.protocol.Require;
import java.time.Duration;

/**
 * How a devnet runs.
 *
 * @param blockTime whole seconds between blocks, or zero to mine each transaction at once
 * @param firstPort the port of chain 31337, or 0 for a free one
 * @param secondPort the same for chain 31338
 * @param jointLocks whether each chain also has a JointHtlc
 */
public record DevnetOptions(Duration blockTime, int firstPort, int secondPort, boolean jointLocks) {
    /** Mines at once, on free ports, without joint locks. */
    public static final DevnetOptions DEFAULT = new DevnetOptions(Duration.ZERO, 0, 0, false);

    private static final int LAST_PORT = 65_535;

    public DevnetOptions {
        if (!blockTime.isZero()) {
            Require.wholeSeconds(blockTime, "the block time");
        }
        Require.that(
                Math.min(firstPort, secondPort) >= 0 && Math.max(firstPort, secondPort) <= LAST_PORT,
                "a port lies between 1 and 65535, or is 0 for a free one");
        Require.that(firstPort == 0 || firstPort != secondPort, "each chain needs a port of its own");
    }

    public DevnetOptions withBlockTime(Duration time) {
        return new DevnetOptions(time, firstPort, secondPort, jointLocks);
    }

    public DevnetOptions withPorts(int first, int second) {
        return new DevnetOptions(blockTime, first, second, jointLocks);
    }

    public DevnetOptions withJointLocks(boolean on) {
        return new DevnetOptions(blockTime, firstPort, secondPort, on);
    }
}
