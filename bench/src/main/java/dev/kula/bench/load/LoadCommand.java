package dev.kula.bench.load;

import dev.kula.devnet.Devnet;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Bytes32;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run load}. */
@Command(
        name = "load",
        showDefaultValues = true,
        description = "Put a coordinator with a 1 GiB heap under load, on a devnet.")
public final class LoadCommand implements Callable<Integer> {
    enum Part {
        swaps,
        intake,
        book
    }

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "PART", description = "Any of swaps, intake and book. The book is filled by intake.")
    List<Part> parts = List.of(Part.values());

    @Option(names = "--offers", paramLabel = "N", description = "Offers to take in, which then make the book.")
    int offers = 100_000;

    @Option(names = "--owners", paramLabel = "N", description = "Their owners, each with a connected agent.")
    int owners = 1000;

    @Option(names = "--connections", paramLabel = "N", description = "Posts in flight during intake.")
    int connections = 128;

    @Option(names = "--rings", paramLabel = "N", description = "Swaps under way at once.")
    int rings = 24;

    @Option(names = "--time", paramLabel = "TIME", description = "How long to swap, and to probe during rounds.")
    Duration time = Duration.ofSeconds(20);

    @Mixin
    CoordinatorOptions options = new CoordinatorOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (Math.min(offers, owners) < 2 || Math.min(connections, rings) < 1) {
            throw new BadInputException("give at least two offers, two owners, one connection and one ring");
        }
        var report =
                new LoadReport(spec.commandLine().getOut(), spec.commandLine().getErr());
        Path folder = Files.createTempDirectory("kula-load");
        report.progress("databases and logs are in %s, and stay there if the run fails", folder);
        try (Devnet devnet = Devnet.start()) {
            // Swaps come first because they leave no offer open, and --db gives every part one database.
            if (parts.contains(Part.swaps)) {
                new SettlementLoadRun(devnet, options, folder.resolve("swaps"), report).run(rings, time);
            }
            if (parts.contains(Part.intake) || parts.contains(Part.book)) {
                loadBook(FundedTraders.fund(devnet, owners), folder.resolve("book"), report);
            }
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        return 0;
    }

    private void loadBook(FundedTraders traders, Path folder, LoadReport report)
            throws IOException, InterruptedException {
        var intake = new OfferIntakeLoadRun(traders, offers, connections, report);
        // Every client has one address here, and one address gets a quarter of the connections.
        String room = "--max-connections=" + 4 * (owners + connections + LatencyProber.MOST_WAITING);
        List<Bytes32> acknowledged;
        try (var coordinator = CoordinatorProcess.start(traders.network(), folder, options, room)) {
            acknowledged = intake.floodAndKill(coordinator);
        }
        String[] flags = {room, FullBookLoadRun.BACK_TO_BACK, FullBookLoadRun.NO_BARS};
        try (var coordinator = CoordinatorProcess.start(traders.network(), folder, options, flags)) {
            intake.requireKept(acknowledged, coordinator);
            if (parts.contains(Part.book)) {
                new FullBookLoadRun(traders, coordinator, report).run(acknowledged, time);
            }
        }
    }
}
