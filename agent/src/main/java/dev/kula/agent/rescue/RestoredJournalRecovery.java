package dev.kula.agent.rescue;

import dev.kula.agent.settle.SeatStore;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes the locks that a restored journal does not know, because they were made after the backup. It runs a rescuer
 * inside the agent until no such lock is left.
 */
public final class RestoredJournalRecovery {
    private static final Logger LOG = LoggerFactory.getLogger(RestoredJournalRecovery.class);

    private final SeatStore store;
    private final LockRescuer rescuer;
    private final InstantSource clock;
    private final Duration reactionTime;
    private final Duration quietNeeded;
    private final Instant startedAt;
    private Instant quietSince = Instant.MAX;
    private volatile boolean isDone;

    public RestoredJournalRecovery(
            Address owner,
            NetworkConfig network,
            SeatStore store,
            Chains chains,
            Map<ChainId, TransactionPublisher> publishers,
            InstantSource clock) {
        var request = new RescueRequest(Set.of(owner), owner, owner, Set.of(), JournaledLocksAndSecrets.NONE);
        this.store = store;
        this.clock = clock;
        this.startedAt = clock.instant();
        this.reactionTime = network.reactionTime();
        // A lock that was still in a node's transaction pool would be mined within a reaction time. Whoever holds the
        // wallet's signature of a joint lock can use it for up to two.
        boolean hasJointLocks = network.chains().stream().anyMatch(chain -> chain.joint() != null);
        this.quietNeeded = reactionTime.multipliedBy(hasJointLocks ? 2 : 1);
        this.rescuer = new LockRescuer(network, chains, publishers, request, clock, new RescueRules());
        this.isDone = !store.isRestoredCopy();
        if (!isDone) {
            LOG.warn("the journal is a copy, or its seal is missing. Swaps in which the wallet had not released are"
                    + " given up, and the chains are searched for locks that the journal does not know. Offers that"
                    + " were filled or cancelled after the copy was made are open again: see kula offer list");
        }
    }

    /** Returns whether the wallet may have a swap under way that the journal does not know. */
    public boolean poll() {
        if (isDone) {
            return false;
        }
        Set<LockTerms> known = new LinkedHashSet<>(
                JournaledLocksAndSecrets.of(store.liveSeats()).locks());
        // The rescuer spends the agent's own gas, so it must leave what the live seats need.
        rescuer.vouchFor(known);
        RescueReport report = rescuer.runOnce();
        // An incoming lock that waits for its secrets matters only while one of the wallet's own can be claimed.
        boolean isAnyOpen = report.actions().stream()
                .filter(action -> !known.contains(action.terms()) && rescuer.isAtStake(action.terms()))
                .anyMatch(action -> switch (action.status()) {
                    case DUE, SENT, NO_GAS -> true;
                    case WAITING -> action.act() == RescueAction.Act.REFUND && action.isWaitingInSwap();
                    case DONE, MISSED, SKIPPED, FAILED, NEEDS_OWNER -> false;
                });
        boolean isSearching =
                report.isStillSearching() || !report.failedChains().isEmpty();
        quietSince = isAnyOpen || isSearching ? Instant.MAX : Collections.min(List.of(quietSince, clock.instant()));
        if (report.isIdle() && !quietSince.isAfter(clock.instant().minus(quietNeeded))) {
            isDone = true;
            store.markCaughtUp();
            LOG.info("no lock is left that the journal does not know");
        }
        // The search runs newest first, so it finds any live swap long before it reaches the oldest block.
        return isAnyOpen || (isSearching && clock.instant().isBefore(startedAt.plus(reactionTime)));
    }

    public boolean isDone() {
        return isDone;
    }
}
