package dev.kula.cli.inspect;

import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.WrongChainException;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TypedId;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula inspect ID}. */
@Command(description = "Show each leg's state, deadline and transactions, from the chains alone.")
public final class InspectCommand implements Callable<Integer> {
    private static final Duration PAUSE = Duration.ofSeconds(1);

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Parameters(
            paramLabel = "ID",
            description = "A swap, lock, hashlock, transaction or address, or its first 8 digits.")
    String id = "";

    @Option(names = "--watch", description = "Show each change, until every lock is finally closed.")
    boolean watch;

    @Override
    public Integer call() throws InterruptedException {
        Function<LockSearch, List<LockHistory>> query = query();
        NetworkConfig network = networkOptions.read();
        Chains chains = watch
                ? new Chains(EvmChain.connectToWhatAnswers(network, Clock.systemUTC()))
                : NetworkOptions.connect(network);
        CommandOutput output = CommandOutput.of(spec);
        var search = new LockSearch(chains, output::warn);
        Supplier<LockReport> look =
                () -> new LockReport(search.wholeSwapsOf(query.apply(search)), chains, network.catalog());
        LockReport report = watch ? follow(look, output) : look.get();
        if (report.isEmpty()) {
            throw new IllegalStateException("no lock on "
                    + network.chains().stream()
                            .map(chain -> chain.id().toString())
                            .collect(Collectors.joining(" or ")) + " matches " + id);
        }
        if (output.json()) {
            output.printJson(report.document());
        } else {
            report.print(output.out());
        }
        return 0;
    }

    /** Prints each state on the way as progress, and returns the last. */
    private LockReport follow(Supplier<LockReport> look, CommandOutput output) throws InterruptedException {
        Map<String, Object> shown = Map.of();
        LockReport report = onceAnswered(look, output);
        while (!report.isOver()) {
            if (!report.document().equals(shown)) {
                shown = report.document();
                report.print(output.err());
                output.err().println(report.isEmpty() ? "Waiting for a lock." : "Waiting for a change.");
                output.err().flush();
            }
            Thread.sleep(PAUSE);
            report = onceAnswered(look, output);
        }
        return report;
    }

    /** Retries until the nodes answer, and prints each cause of failure once. */
    private static LockReport onceAnswered(Supplier<LockReport> look, CommandOutput output)
            throws InterruptedException {
        Set<String> told = new HashSet<>();
        while (true) {
            try {
                LockReport report = look.get();
                if (!told.isEmpty()) {
                    output.err().println("The chains answer again.");
                    output.err().flush();
                }
                return report;
            } catch (WrongChainException beyondWaiting) {
                throw beyondWaiting;
            } catch (ChainException passing) {
                String warning = passing.getMessage() + "; still watching";
                if (told.add(warning)) {
                    output.warn(warning);
                    output.err().flush();
                }
            }
            Thread.sleep(PAUSE);
        }
    }

    private Function<LockSearch, List<LockHistory>> query() {
        String text = id.strip();
        if (text.matches("0x[0-9a-fA-F]{40}")) {
            Address address = BadInputException.checking("ID", () -> Address.parse(text));
            return search -> search.of(address);
        }
        TypedId typed = TypedId.of(id, ShortId.BRIEF_DIGITS);
        // Once a short id has been found, --watch does not search for it again.
        var whole = new AtomicReference<>(typed.id().whole().map(Bytes32::toString));
        return search -> whole.updateAndGet(known -> known.or(() -> typed.among(search.candidatesFor(typed.id()))))
                .map(found -> found.length() == Address.ZERO.toString().length()
                        ? search.of(Address.parse(found))
                        : search.named(Bytes32.parse(found)))
                .orElse(List.of());
    }
}
