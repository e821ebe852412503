package dev.kula.cli.rescue;

import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.rescue.RescueRequest;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula watch ADDRESS...}. */
@Command(description = "Claim and refund for other addresses, with a key that only pays for gas.")
public final class WatchCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    LockIdsOption locks = new LockIdsOption();

    @Parameters(paramLabel = "ADDRESS", arity = "1..*", description = "Whose locks to close.")
    List<String> addresses = new ArrayList<>();

    @Override
    @SuppressWarnings("try")
    public void run() {
        Set<Address> owners = addresses.stream()
                .map(text -> BadInputException.checking("ADDRESS", () -> Address.parse(text)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        WalletContext wallet = walletOptions.open();
        var request = new RescueRequest(
                owners,
                wallet.address(),
                wallet.address(),
                locks.named(wallet.network(), owners),
                JournaledLocksAndSecrets.NONE);
        CommandOutput output = CommandOutput.of(spec);
        try (var interruption = new GracefulShutdown();
                JournalLock noAgent = JournalLock.take(wallet.journalFile())) {
            var loop = new RescueLoop(wallet, request, false, output);
            if (output.json()) {
                output.printJson(Map.of("address", wallet.address(), "watching", owners));
            } else {
                output.out()
                        .println("The watchtower is ready, and pays for gas from " + wallet.address()
                                + ". Ctrl-C stops it.");
            }
            do {
                loop.next(true);
            } while (loop.rest());
        }
    }
}
