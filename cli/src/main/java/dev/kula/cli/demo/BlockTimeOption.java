package dev.kula.cli.demo;

import dev.kula.formats.BadInputException;
import java.time.Duration;
import picocli.CommandLine.Option;

/** How often local chains mine. */
public final class BlockTimeOption {
    private static final int LONGEST = 600;

    @Option(
            names = "--block-time",
            paramLabel = "SECONDS",
            description = "Mine on this interval. Default: each transaction at once.")
    int seconds;

    public Duration blockTime() {
        if (seconds < 0 || seconds > LONGEST) {
            throw new BadInputException("--block-time lies between 0 and " + LONGEST + " seconds");
        }
        return Duration.ofSeconds(seconds);
    }
}
