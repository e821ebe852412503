package dev.kula.cli.setup;

import dev.kula.chain.setup.ChainSurvey;
import dev.kula.chain.setup.MarketDeployer;
import dev.kula.cli.network.CaCertOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.KeyOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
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
import picocli.CommandLine.Spec;

/** {@code kula deploy}. */
@Command(description = "Open a market: deploy the Htlc on each chain, and write the network file.")
public final class DeployCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    OwnNodesOptions nodes = new OwnNodesOptions();

    @Mixin
    NewNetworkFileOptions file = new NewNetworkFileOptions();

    @Mixin
    KeyOptions key = new KeyOptions();

    @Mixin
    CaCertOption caCert = new CaCertOption();

    @Mixin
    ConsentOption consent = new ConsentOption();

    @Option(
            names = "--coordinator",
            required = true,
            paramLabel = "URL",
            description = "Where traders will reach the coordinator.")
    URI coordinator = NetworkConfig.LOCAL_COORDINATOR;

    @Option(
            names = "--reaction-time",
            paramLabel = "TIME",
            description = "The step between deadlines. Default: twice the least that is safe.")
    @Nullable
    Duration reactionTime;

    @Option(
            names = "--htlc",
            paramLabel = "ADDRESS",
            description = "Use this Htlc on the chains that have it. Repeat it for several.")
    List<String> existing = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        CommandOutput output = CommandOutput.of(spec);
        JoinCommand.requireHttp(coordinator);
        file.requireWritable();
        TrustedCertificates trusted = caCert.read().orElse(null);
        List<Address> htlcs = BadInputException.checking(
                "--htlc", () -> existing.stream().map(Address::parse).toList());
        List<ChainSurvey> chains = nodes.survey();
        MarketDeployer deployer = BadInputException.checking(
                "cannot deploy",
                () -> new MarketDeployer(
                        chains, reactionTime, htlcs, () -> key.signerForNewMarket(file.home.folder())));
        show(chains, deployer, output.err());
        consent.require("Deploy?");
        NetworkConfig network = deployer.deploy(
                        coordinator,
                        chain -> output.err().println("The Htlc on " + chain.id() + " is " + chain.htlc() + "."))
                .withCaCert(trusted);
        file.write(network, output);
        file.report(
                network,
                output,
                "Wrote " + file.path() + ". Next, list tokens with kula asset add, and start kula coordinator.");
        return 0;
    }

    private void show(List<ChainSurvey> chains, MarketDeployer deployer, PrintWriter out) {
        var coins = new AssetCatalog(deployer.coins());
        var table = new TextTable();
        for (ChainSurvey chain : chains) {
            table.add(
                    chain.name(),
                    deployer.mostCost(chain.id())
                            .map(cost -> "a new Htlc, for at most " + coins.format(cost))
                            .orElse("the Htlc that is there"));
            table.add("", MarketSummary.finality(chain.finality()) + "; " + MarketSummary.fees(chain));
            if (MarketDeployer.needsMining(chain)) {
                table.add("", "its node mines only on demand, and will be set to mine every second, as agents need");
            }
        }
        table.add("reaction time", MarketSummary.reactionTime(deployer.reactionTime()));
        table.add("coordinator", coordinator.toString());
        table.print(out, "");
    }
}
