package dev.kula.cli.doctor;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.chain.SetupCheckResult;
import dev.kula.chain.evm.NodeDiagnostics;
import dev.kula.cli.doctor.DoctorReport.SubjectChecks;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.KeyOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula doctor}. */
@Command(description = "Try the network file's nodes, the wallet and the coordinator, and say what to mend.")
public final class DoctorCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Mixin
    KeyOptions key = new KeyOptions();

    @Override
    public Integer call() {
        NetworkConfig network = networkOptions.read();
        // The wallet comes first, since it may ask for a password.
        Optional<SubjectChecks> wallet = wallet(network);
        List<SubjectChecks> sections = new ArrayList<>();
        for (ChainConfig chain : network.chains()) {
            for (URI address : chain.rpc()) {
                var checkup = new NodeDiagnostics(network, chain, address, Clock.systemUTC());
                sections.add(new SubjectChecks(chain.id() + " at " + checkup.nodeName(), checkup.run()));
            }
        }
        wallet.ifPresent(sections::add);
        sections.add(new SubjectChecks("coordinator", List.of(coordinator(network))));

        var report = new DoctorReport(sections);
        CommandOutput output = CommandOutput.of(spec);
        if (output.json()) {
            output.printJson(report.document());
        } else {
            report.print(output.out());
        }
        return report.isSound() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Optional<SubjectChecks> wallet(NetworkConfig network) {
        Optional<Address> owner;
        try {
            owner = key.find(networkOptions.home().folder(), network).map(Signer::address);
        } catch (BadInputException e) {
            SetupCheckResult closed = SetupCheckResult.failed(
                    "key", String.valueOf(e.getMessage()), "correct the key's file, password or options");
            return Optional.of(new SubjectChecks("wallet", List.of(closed)));
        }
        return owner.map(address -> {
            List<SetupCheckResult> findings =
                    new ArrayList<>(List.of(SetupCheckResult.ok("key", "it opens, as " + address)));
            findings.addAll(WalletGasCheck.gas(network, address));
            return new SubjectChecks("wallet", findings);
        });
    }

    private static SetupCheckResult coordinator(NetworkConfig network) {
        String market;
        try {
            market = new CoordinatorClient(network).health().path("market").asText();
        } catch (CoordinatorException e) {
            return SetupCheckResult.failed(
                    "health",
                    String.valueOf(e.getMessage()),
                    "correct coordinator in the network file, or ask its operator");
        }
        if (!market.matches("0x[0-9a-f]{64}")) {
            return SetupCheckResult.failed("health", "it names no market", "correct coordinator in the network file");
        }
        return market.equals(network.market().toString())
                ? SetupCheckResult.ok("market", "it is healthy, and serves the network file's market")
                : SetupCheckResult.failed(
                        "market",
                        "it serves market " + market + ", but the network file names " + network.market(),
                        "get the operator's network file; after a devnet restarts, restart its coordinator too");
    }
}
