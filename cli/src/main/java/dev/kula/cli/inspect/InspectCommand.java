package dev.kula.cli.inspect;

import dev.kula.chain.Chains;
import dev.kula.chain.search.LockRecord;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.terminal.Text;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.Network;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula inspect ID}. */
@Command(description = "Show each leg's state, deadline and transactions, from the chains alone.")
public final class InspectCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Parameters(paramLabel = "ID", description = "A swap, lock, hashlock, transaction or address.")
    String id = "";

    @Override
    public void run() {
        Function<LockSearch, List<LockRecord>> query = query();
        Network network = networkOptions.read();
        Chains chains = NetworkOptions.connect(network);
        LockSearch search = new LockSearch(chains);
        // Whatever the id finds, the user wants to see the whole swap around it.
        Set<Bytes32> hashlocks = query.apply(search).stream()
                .map(lock -> lock.terms().hashlock())
                .collect(Collectors.toSet());
        if (hashlocks.isEmpty()) {
            throw new IllegalStateException("no lock on "
                    + network.chains().stream()
                            .map(chain -> chain.id().toString())
                            .collect(Collectors.joining(" or ")) + " matches " + id);
        }
        var report = new LockReport(
                hashlocks.stream()
                        .flatMap(hashlock -> search.under(hashlock).stream())
                        .toList(),
                chains,
                network.catalog());
        Output output = Output.of(spec);
        if (output.json()) {
            output.printJson(report.document());
        } else {
            report.print(output.out());
        }
    }

    private Function<LockSearch, List<LockRecord>> query() {
        String text = id.strip();
        if (text.matches("0x[0-9a-fA-F]{40}")) {
            Address address = BadInputException.checking("ID", () -> Address.parse(text));
            return search -> search.of(address);
        }
        if (text.matches("0x[0-9a-fA-F]{64}")) {
            return search -> search.named(Bytes32.parse(text));
        }
        throw new BadInputException(
                Text.quoted(id) + " is no id; write 0x and 64 hexadecimal digits, or 40 for an address");
    }
}
