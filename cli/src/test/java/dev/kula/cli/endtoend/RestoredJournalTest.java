package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A follower's journal is put back from a copy that knows less than the wallet has done. */
class RestoredJournalTest extends AgainstDishonestCoordinator {
    private Bytes32 offer;
    private KulaProcess agent;
    private byte[] copiedSeal;

    /** What becomes of the seal, the file beside the journal by which an agent knows a copy. */
    enum Seal {
        /** Only the journal is put back, on the same machine. */
        LEFT_IN_PLACE,
        /** Only the journal is put back, on a new machine. */
        MISSING,
        /** The whole folder is put back. */
        RESTORED_TOO
    }

    @BeforeEach
    void startAgent() {
        offer = wallet.offer("1 ETH", "3000 USDC");
        agent = wallet.startAgent();
    }

    @ParameterizedTest
    @EnumSource(names = {"LEFT_IN_PLACE", "MISSING"})
    void aSeatWhoseOwnLockIsClaimedClaimsThoughItsCopyNeverReleased(Seal seal) throws Exception {
        ScriptedSwap swap = copiedWhileLockingThenReleased();
        swap.counterpartyClaims();
        restore(seal);
        swap.abort();

        assertPaid(swap);
    }

    @ParameterizedTest
    @EnumSource
    void aSeatThatReleasedAfterTheCopyDoesNotWaive(Seal seal) throws Exception {
        ScriptedSwap swap = copiedWhileLockingThenReleased();
        restore(seal);
        // The counterparty keeps the secret back until it has asked for a waiver.
        swap.abort();

        assertPaid(swap);
    }

    @ParameterizedTest
    @EnumSource
    void aSeatThatWaivedAfterTheCopyDoesNotRelease(Seal seal) throws Exception {
        ScriptedSwap swap = newSwap().untilLocked();
        copy();
        swap.abort();
        assertThat(swap.hasWalletWaived()).as(this::logs).isTrue();
        agent.close();
        restore(seal);
        // The counterparty keeps the waiver back until it has asked for the secret.
        swap.askForSecret();

        assertPaidOrNotPaying(swap);
    }

    @ParameterizedTest
    @EnumSource(names = {"LEFT_IN_PLACE", "MISSING"})
    void aSwapThatBeganAfterTheCopyIsClaimed(Seal seal) throws Exception {
        copy();
        ScriptedSwap swap = newSwap().untilReleased();
        agent.close();
        restore(seal);

        assertPaid(swap);
    }

    @Test
    void noNewSwapIsTakenUntilOneThatTheCopyDoesNotKnowIsOver() throws Exception {
        copy();
        ScriptedSwap unknown = newSwap().untilReleased();
        agent.close();
        restore(Seal.LEFT_IN_PLACE);

        assertThat(newSwap().propose()).as(this::logs).isEmpty();
        assertPaid(unknown);
        assertThat(happens(KulaProcess.PATIENCE, () -> newSwap().propose().isPresent()))
                .as(this::logs)
                .isTrue();
    }

    @Test
    void aSeatThatHadOnlyAcceptedInTheCopyIsClaimed() throws Exception {
        ScriptedSwap swap = newSwap();
        assertThat(swap.propose()).as(this::logs).isPresent();
        copy();
        swap.plan();
        assertThat(swap.walletLocks()).as(this::logs).isTrue();
        swap.counterpartyLocks();
        swap.obtainSecret();
        agent.close();
        restore(Seal.LEFT_IN_PLACE);
        swap.abort();

        assertPaid(swap);
    }

    private ScriptedSwap newSwap() {
        return swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC");
    }

    private ScriptedSwap copiedWhileLockingThenReleased() throws Exception {
        ScriptedSwap swap = newSwap().untilLocked();
        copy();
        swap.obtainSecret();
        agent.close();
        return swap;
    }

    private Path beside(String suffix) {
        return Path.of(wallet.journal + suffix);
    }

    /** Takes a consistent copy of the running agent's journal, as a backup tool for SQLite does. */
    private void copy() throws SQLException, IOException {
        try (var database = DriverManager.getConnection("jdbc:sqlite:" + wallet.journal);
                var statement = database.prepareStatement("VACUUM INTO ?")) {
            statement.setString(1, market.home.resolve("copy").toString());
            statement.execute();
        }
        copiedSeal = Files.exists(beside(".seal")) ? Files.readAllBytes(beside(".seal")) : null;
    }

    /** Writes over the files in place, as {@code cp} does, and starts the agent again. */
    private void restore(Seal seal) throws IOException {
        Files.deleteIfExists(beside("-wal"));
        Files.deleteIfExists(beside("-shm"));
        Files.write(wallet.journal, Files.readAllBytes(market.home.resolve("copy")));
        if (seal == Seal.MISSING) {
            Files.deleteIfExists(beside(".seal"));
        } else if (seal == Seal.RESTORED_TOO && copiedSeal != null) {
            Files.write(beside(".seal"), copiedSeal);
        }
        agent = wallet.startAgent();
    }
}
