package dev.kula.cli.setup;

import dev.kula.chain.setup.ChainSurvey;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.network.Finality;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The user's own nodes. */
final class OwnNodesOptions {
    @Option(
            names = "--rpc",
            paramLabel = "URL",
            description = "A node that you trust. Repeat it for each chain, and for spare nodes.")
    List<String> addresses = new ArrayList<>();

    @Option(
            names = "--confirmations",
            paramLabel = "N",
            description =
                    "What is final on a chain that Kula does not know. Default: its finalized tag, or 1 on a local node.")
    @Nullable
    Integer confirmations;

    boolean isAnyGiven() {
        return !addresses.isEmpty() || confirmations != null;
    }

    /** The parser cannot require --rpc, since adding to a market takes its nodes from the network file. */
    void requireGiven() {
        if (addresses.isEmpty()) {
            throw new BadInputException("give --rpc, with a node that you trust for each chain");
        }
    }

    List<ChainSurvey> survey() {
        Integer count = confirmations;
        Finality.Confirmations rule = count == null
                ? null
                : BadInputException.checking("--confirmations", () -> new Finality.Confirmations(count));
        return BadInputException.checking(
                "--rpc",
                () -> ChainSurvey.of(
                        addresses.stream().map(OwnNodesOptions::parse).toList(), rule));
    }

    /** The parser's own error would quote the address, which may hold a key. */
    private static URI parse(String address) {
        try {
            return new URI(address);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("a node must be an http:// or https:// address");
        }
    }
}
