package dev.kula.cli.serve;

import dev.kula.agent.Agent;
import dev.kula.agent.settle.Stakes;
import dev.kula.cli.terminal.Interruption;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.wallet.Wallet;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.protocol.network.Catalog;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula agent}. */
@Command(description = "Run a wallet's agent, which settles the swaps of the wallet's offers.")
public final class AgentCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        Logs.tellProgress();
        Wallet wallet = walletOptions.open();
        Output output = Output.of(spec);
        try (var interruption = new Interruption();
                Agent agent = Agent.start(wallet.network(), wallet.signer(), wallet.journalFile())) {
            if (output.json()) {
                output.printJson(Map.of("address", wallet.address(), "journal", wallet.journalFile()));
            } else {
                output.out().println("The agent of " + wallet.address() + " is ready. Ctrl-C stops it.");
            }
            try {
                interruption.awaitOr(agent.stopped());
                agent.withdraw();
            } finally {
                Catalog catalog = wallet.network().catalog();
                agent.liveSeats()
                        .forEach(seat -> output.warn("stopping in mid-swap: " + Stakes.ofStopping(seat, catalog)));
            }
        }
        return 0;
    }
}
