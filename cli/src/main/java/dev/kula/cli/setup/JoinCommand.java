package dev.kula.cli.setup;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.chain.setup.ChainSurvey;
import dev.kula.chain.setup.MarketVerifier;
import dev.kula.cli.network.CaCertOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.network.TrustedCertificates;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula join}. */
@Command(
        description =
                "Join a market: check its coordinator's description on your own nodes, and write the network file.")
public final class JoinCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "URL", description = "The market's coordinator.")
    URI coordinator = NetworkConfig.LOCAL_COORDINATOR;

    @Mixin
    OwnNodesOptions nodes = new OwnNodesOptions();

    @Mixin
    NewNetworkFileOptions file = new NewNetworkFileOptions();

    @Mixin
    CaCertOption caCert = new CaCertOption();

    @Mixin
    ConsentOption consent = new ConsentOption();

    @Option(
            names = "--max-reaction-time",
            paramLabel = "TIME",
            description = "The longest to accept. Default: ten times what deploy would choose.")
    @Nullable
    Duration longestReactionTime;

    @Option(
            names = "--trust-prices",
            description = "Keep the coordinator's reference prices, which no node can confirm.")
    boolean trustsPrices;

    @Override
    public Integer call() throws IOException {
        CommandOutput output = CommandOutput.of(spec);
        requireHttp(coordinator);
        TrustedCertificates trusted = caCert.read().orElse(null);
        nodes.requireGiven();
        MarketDescription stated = CoordinatorClient.describeMarket(coordinator, trusted);
        List<ChainSurvey> chains = nodes.survey();
        List<String> warnings = new ArrayList<>();
        NetworkConfig network = BadInputException.checking(
                        "--rpc",
                        () -> new MarketVerifier(chains, longestReactionTime, trustsPrices)
                                .verify(stated, coordinator, warnings))
                .withCaCert(trusted);
        if (file.holds(network)) {
            file.report(network, output, file.path() + " describes this market already.");
            return 0;
        }
        file.requireWritable();
        show(network, chains, output.err());
        warnings.forEach(output::warn);
        consent.require("Join this market?");
        file.write(network, output);
        file.report(network, output, "Wrote " + file.path() + ". Next, see what is on offer with kula book.");
        return 0;
    }

    static void requireHttp(URI coordinator) {
        try {
            NetworkConfig.requireHttp(coordinator, "the coordinator");
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private static void show(NetworkConfig network, List<ChainSurvey> chains, PrintWriter out) {
        var table = new TextTable();
        table.add("market", network.market().toString());
        for (ChainSurvey chain : chains) {
            ChainConfig config = network.chain(chain.id()).orElseThrow();
            table.add(chain.name(), "Kula's Htlc is at " + config.htlc());
            network.jointContract(chain.id()).ifPresent(joint -> table.add("", "Kula's JointHtlc is at " + joint));
            table.add("", MarketSummary.finality(config.finality()) + "; " + MarketSummary.fees(chain));
        }
        table.add("reaction time", MarketSummary.reactionTime(network.reactionTime()));
        table.print(out, "");
        out.println();
        MarketSummary.printAssets(network.assets(), out);
        out.println("Any contract can take any symbol. Compare each address with the one that its issuer publishes.");
    }
}
