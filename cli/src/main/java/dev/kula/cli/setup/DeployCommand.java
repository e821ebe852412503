package dev.kula.cli.setup;

import dev.kula.chain.evm.KnownContract;
import dev.kula.chain.setup.ChainSurvey;
import dev.kula.chain.setup.DeploymentPlan;
import dev.kula.chain.setup.JointContractInstaller;
import dev.kula.chain.setup.MarketDeployer;
import dev.kula.cli.network.CaCertOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.KeyOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.network.TrustedCertificates;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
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
@Command(description = "Open a market: deploy the contracts on each chain, and write the network file.")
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
            paramLabel = "URL",
            description = "Where traders will reach the coordinator. A new market needs it.")
    @Nullable
    URI coordinator;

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

    @Option(
            names = "--joint",
            negatable = true,
            description = "Deploy the JointHtlc too, for joint locks. Default: yes, unless --htlc covers every chain.")
    @Nullable
    Boolean hasJointLocks;

    @Option(names = "--joint-htlc", paramLabel = "ADDRESS", description = "As --htlc, for the JointHtlc.")
    List<String> existingJoint = new ArrayList<>();

    @Option(names = "--add-joint", description = "Open no market, but add the JointHtlc to the network file's.")
    boolean addsJoint;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (Boolean.FALSE.equals(hasJointLocks) && (addsJoint || !existingJoint.isEmpty())) {
            throw new BadInputException("--no-joint contradicts --add-joint and --joint-htlc; keep one");
        }
        if (addsJoint) {
            addJointLocks(CommandOutput.of(spec));
        } else {
            openMarket(CommandOutput.of(spec));
        }
        return 0;
    }

    private void openMarket(CommandOutput output) throws IOException, InterruptedException {
        URI address = coordinator;
        if (address == null) {
            throw new BadInputException("give --coordinator, with the address at which traders will reach it");
        }
        JoinCommand.requireHttp(address);
        nodes.requireGiven();
        file.requireWritable();
        TrustedCertificates trusted = caCert.read().orElse(null);
        var contracts = new MarketDeployer.Contracts(
                addresses("--htlc", existing), addresses("--joint-htlc", existingJoint), hasJointLocks);
        List<ChainSurvey> chains = nodes.survey();
        MarketDeployer deployer = BadInputException.checking(
                "cannot deploy",
                () -> new MarketDeployer(
                        chains, reactionTime, contracts, () -> key.signerForNewMarket(file.home.folder())));
        show(chains, deployer, address, output.err());
        consent.require("Deploy?");
        NetworkConfig network = deployer.deploy(address, output.err()::println).withCaCert(trusted);
        file.write(network, output);
        file.report(
                network,
                output,
                "Wrote " + file.path() + ". Next, list tokens with kula asset add, and start kula coordinator.");
    }

    /** The market keeps its id and its Htlcs, so its offers and the swaps under way stay valid. */
    private void addJointLocks(CommandOutput output) throws InterruptedException {
        if (coordinator != null
                || reactionTime != null
                || !existing.isEmpty()
                || nodes.isAnyGiven()
                || file.replace
                || caCert.read().isPresent()) {
            throw new BadInputException("--add-joint takes the market and its nodes from the network file; leave out"
                    + " --coordinator, --rpc, --confirmations, --reaction-time, --htlc, --ca-cert and --replace");
        }
        if (!Files.exists(file.path())) {
            throw new BadInputException("there is no network file at " + file.path() + "; name one with --network");
        }
        NetworkConfig before = NetworkFile.read(file.path());
        List<Address> reused = addresses("--joint-htlc", existingJoint);
        JointContractInstaller installer = BadInputException.checking(
                "cannot deploy",
                () -> new JointContractInstaller(before, reused, () -> key.signer(file.home.folder(), before)));
        if (installer.plans().isEmpty()) {
            file.report(before, output, file.path() + " has a JointHtlc on every chain already.");
            return;
        }
        file.requireFolderWritable();
        var table = new TextTable();
        installer
                .plans()
                .forEach(plan ->
                        table.add(plan.chain().toString(), describe(plan, KnownContract.JOINT_HTLC, before.catalog())));
        table.print(output.err(), "");
        consent.require("Deploy?");
        NetworkConfig after = installer.install(output.err()::println);
        NetworkFile.write(file.path(), after);
        file.report(
                after,
                output,
                "Wrote " + file.path() + ". Restart the coordinator. Traders opt in with kula join --replace.");
    }

    private static List<Address> addresses(String option, List<String> typed) {
        return BadInputException.checking(
                option, () -> typed.stream().map(Address::parse).toList());
    }

    private static String describe(DeploymentPlan plan, KnownContract contract, AssetCatalog coins) {
        return plan.mostCost(contract)
                .map(cost -> "a new " + contract + ", for at most " + coins.format(cost))
                .orElse(plan.has(contract) ? "the " + contract + " that is there" : "no " + contract);
    }

    private static void show(List<ChainSurvey> chains, MarketDeployer deployer, URI coordinator, PrintWriter out) {
        var coins = new AssetCatalog(deployer.coins());
        var table = new TextTable();
        for (ChainSurvey chain : chains) {
            DeploymentPlan plan = deployer.plan(chain.id());
            table.add(chain.name(), describe(plan, KnownContract.HTLC, coins));
            table.add("", describe(plan, KnownContract.JOINT_HTLC, coins));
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
