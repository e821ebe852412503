package dev.kula.cli.rescue;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalException;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.rescue.JournaledLocksAndSecrets;
import dev.kula.agent.rescue.RescueAction;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.agent.rescue.RescueReport;
import dev.kula.agent.rescue.RescueRequest;
import dev.kula.chain.ChainLockId;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Address;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula rescue}. */
@Command(description = "Claim, refund and withdraw a key's locks, with no agent or coordinator.")
public final class RescueCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    LockIdsOption locks = new LockIdsOption();

    @Option(
            names = "--to",
            paramLabel = "ADDRESS",
            description = "Where payouts that are owed go. Default: the key's address.")
    @Nullable
    String to;

    @Option(names = "--wait", description = "Stay until every lock is closed, but for bonds that are not due.")
    boolean stay;

    @Option(names = "--dry-run", description = "Say what would be done, and send nothing.")
    boolean dryRun;

    @Override
    @SuppressWarnings("try")
    public Integer call() {
        if (stay && dryRun) {
            throw new BadInputException("--dry-run closes nothing, so it cannot --wait; keep one");
        }
        WalletContext wallet = walletOptions.open();
        Address destination = destination(wallet);
        Set<ChainLockId> named = locks.named(wallet.network(), Set.of(wallet.address()));
        CommandOutput output = CommandOutput.of(spec);
        try (var interruption = new GracefulShutdown();
                JournalLock noAgent = dryRun ? null : JournalLock.take(wallet.journalFile())) {
            var request = new RescueRequest(
                    Set.of(wallet.address()), wallet.address(), destination, named, readJournal(wallet, output));
            var loop = new RescueLoop(wallet, request, dryRun, output);
            RescueReport result = follow(loop, wallet.network().reactionTime());
            print(result, wallet.address(), loop.wording(), output);
            boolean isUnfinished = !result.failedChains().isEmpty()
                    || result.has(Status.SENT, Status.NO_GAS, Status.FAILED)
                    || (!dryRun && result.has(Status.DUE))
                    || (stay && result.isWaitingInSwap());
            return isUnfinished ? 1 : 0;
        }
    }

    /** A journal that is lost or damaged is the usual reason for a rescue, so neither stops one. */
    private static JournaledLocksAndSecrets readJournal(WalletContext wallet, CommandOutput output) {
        if (wallet.journalFile().toFile().length() == 0) {
            return JournaledLocksAndSecrets.NONE;
        }
        try (Journal journal = wallet.openJournal()) {
            return JournaledLocksAndSecrets.of(journal.seats().liveSeats());
        } catch (JournalException e) {
            output.warn(e.getMessage() + "; going by the chains alone, without any secret that only the journal holds");
            return JournaledLocksAndSecrets.NONE;
        }
    }

    private Address destination(WalletContext wallet) {
        String text = to;
        if (text == null) {
            return wallet.address();
        }
        Address address = BadInputException.checking("--to", () -> Address.parse(text));
        if (address.equals(Address.ZERO)
                || wallet.network().chains().stream()
                        .anyMatch(chain -> chain.htlc().equals(address)
                                || wallet.network().jointContract(chain.id()).equals(Optional.of(address)))) {
            throw new BadInputException("--to: nobody could spend what is sent to " + address + "; name a wallet");
        }
        return address;
    }

    /** Runs rounds until there is nothing to wait for. Returns the last report, plus the actions that finished in earlier rounds. */
    private RescueReport follow(RescueLoop loop, Duration patience) {
        Set<RescueAction> findings = new LinkedHashSet<>();
        Instant giveUpAt = Instant.MAX;
        while (true) {
            RescueReport round = loop.next(stay);
            findings.removeIf(finding -> !finding.status().isLast());
            findings.addAll(round.actions());
            giveUpAt = Collections.min(List.of(giveUpAt, Instant.now().plus(patience)));
            boolean isBusy = !round.isIdle()
                    || round.isStillSearching()
                    || round.has(Status.SENT)
                    || (!dryRun && round.has(Status.DUE));
            boolean goesOn = stay
                    ? isBusy || !round.failedChains().isEmpty() || round.isWaitingInSwap() || round.has(Status.NO_GAS)
                    : isBusy && Instant.now().isBefore(giveUpAt);
            if (!goesOn || !loop.rest()) {
                return new RescueReport(
                        List.copyOf(findings), round.failedChains(), round.unsearched(), round.isIdle());
            }
        }
    }

    private static void print(
            RescueReport result, Address owner, RescueFindingFormatter wording, CommandOutput output) {
        result.failedChains()
                .forEach((chain, cause) -> output.warn("locks and secrets on " + chain + " are unknown: " + cause));
        result.unsearched().forEach((chain, blocks) -> output.warn(RescueFindingFormatter.unsearched(chain, blocks)));
        if (!result.isIdle()) {
            output.warn("not every claim and refund is final; run this again to be sure");
        }
        if (output.json()) {
            Map<String, Object> document = new LinkedHashMap<>();
            document.put("address", owner);
            document.put(
                    "locks", result.actions().stream().map(wording::document).toList());
            document.put("silent", result.failedChains().keySet());
            document.put(
                    "unsearched",
                    result.unsearched().entrySet().stream()
                            .map(each -> Map.of(
                                    "chain",
                                    each.getKey(),
                                    "before",
                                    each.getValue().before()))
                            .toList());
            output.printJson(document);
        } else if (result.actions().isEmpty()) {
            output.out().println("Found nothing to rescue for " + owner + ".");
        } else {
            result.actions().forEach(finding -> output.out().println(wording.line(finding)));
        }
    }
}
