package dev.kula.cli.demo;

import dev.kula.cli.match.MatchOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.devnet.DevnetOptions;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Options;
import dev.kula.protocol.swap.Proposal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula demo [FILE]}. */
@Command(description = "Settle a market on two local chains, with a coordinator and an agent for each owner.")
public final class DemoCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A market, wants or CSV file. Default: an NFT for ether for a token.")
    @Nullable
    Path path;

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Mixin
    BlockTimeOption blockTime = new BlockTimeOption();

    @Option(names = "--joint", description = "Use joint locks: a swap on one chain then takes one transaction.")
    boolean joint;

    @Option(names = "--keep", description = "Stay up after the result, until interrupted.")
    boolean keep;

    @Option(
            names = "--drop",
            paramLabel = "OWNER:STEP",
            description =
                    "Make that owner's agent vanish just before accept, lock, release or claim. Repeat it for more owners.")
    List<String> drop = new ArrayList<>();

    @Override
    public Integer call() throws IOException, ExecutionException {
        CommandOutput output = CommandOutput.of(spec);
        MarketFile file = path == null ? SampleMarket.file() : MarketFile.read(path);
        output.warnBriefly(file.warnings());
        StartingHoldings startingHoldings = StartingHoldings.of(file);
        List<SimulatedAgentDropout> dropped = SimulatedAgentDropout.parseAll(drop, startingHoldings.owners());
        Options options = settleable(matching.options(), output);
        var printer = new DemoProgressPrinter(output.json() ? output.err() : output.out());
        DevnetOptions chains =
                DevnetOptions.DEFAULT.withBlockTime(blockTime.blockTime()).withJointLocks(joint);
        try (var interruption = new GracefulShutdown();
                var demo = new DemoRunner(file, startingHoldings, chains, dropped, printer)) {
            DemoReport outcome = demo.run(options);
            report(outcome, demo.networkFile(), output);
            if (keep) {
                interruption.await();
            }
            long unexpected = !dropped.isEmpty()
                    ? outcome.count("broken")
                    : outcome.swaps().size() - outcome.count("settled");
            if (unexpected > 0) {
                throw new IllegalStateException(DisplayText.count(unexpected, "swap") + " did not end as it should");
            }
            return 0;
        } catch (InterruptedException e) {
            throw new IllegalStateException("interrupted", e);
        }
    }

    private static Options settleable(Options asked, CommandOutput output) {
        if (asked.maxLegs() != Options.NO_CAP && asked.maxLegs() <= Proposal.MOST_SEATS) {
            return asked;
        }
        output.warn("a swap has at most 64 seats on chain, so the cap is 64 legs");
        return asked.withMaxLegs(Proposal.MOST_SEATS);
    }

    private void report(DemoReport outcome, Path networkFile, CommandOutput output) {
        if (output.json()) {
            Map<String, @Nullable Object> document = outcome.document();
            if (keep) {
                document.put("network", networkFile);
            }
            output.printJson(document);
        } else {
            outcome.print(output.out());
        }
        if (keep) {
            output.err()
                    .println("The explorer and the API stay up at "
                            + outcome.network().coordinator() + " until Ctrl-C.");
            outcome.swaps().stream()
                    .findFirst()
                    .ifPresent(swap ->
                            output.err().println("Try: kula inspect --network " + networkFile + " " + swap.id()));
        }
    }
}
