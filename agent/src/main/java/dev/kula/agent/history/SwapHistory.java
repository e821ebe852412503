package dev.kula.agent.history;

import dev.kula.agent.journal.HistoryLedger;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainLockId;
import dev.kula.chain.Chains;
import dev.kula.chain.LockEvent;
import dev.kula.chain.Receipt;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Completes the journal's swaps from the wallet's own nodes. The journal names the transactions, and their receipts give
 * the gas. For a swap from before the journal kept times and transactions, it searches the chains' logs, which show
 * everything but token approvals.
 */
public final class SwapHistory {
    private final Address owner;
    private final HistoryLedger ledger;
    private final Supplier<Chains> connect;
    private final Consumer<String> warnings;
    private @Nullable Chains chains;
    private @Nullable Map<ChainLockId, LockHistory> logged;
    private boolean hasNodeFailed;

    /** It calls {@code connect} only if some swap had locks. */
    public SwapHistory(Address owner, HistoryLedger ledger, Supplier<Chains> connect, Consumer<String> warnings) {
        this.owner = owner;
        this.ledger = ledger;
        this.connect = connect;
        this.warnings = warnings;
    }

    /** If a node does not answer, it warns once, and goes on with what the journal knows. */
    public SwapRecord complete(HistoryLedger.RecordedSeat seat) {
        if (seat.locks().isEmpty()) {
            return recordOf(seat, seat.changedAt(), List.of(), false);
        }
        if (!hasNodeFailed) {
            try {
                return fromChains(seat);
            } catch (ChainException e) {
                hasNodeFailed = true;
                warnings.accept("the gas of some swaps is unknown: " + e.getMessage());
            }
        }
        return recordOf(seat, seat.changedAt(), null, false);
    }

    private SwapRecord fromChains(HistoryLedger.RecordedSeat seat) {
        Map<ChainId, SwapRecord.GasPaid> gas = new LinkedHashMap<>();
        Instant time = seat.changedAt();
        boolean isGasKnown = true;
        boolean isOwed = false;
        Set<Bytes32> counted = new HashSet<>();
        for (LockTerms lock : seat.ownLocks()) {
            Optional<Chain> configured = chains().all().stream()
                    .filter(each -> each.config().id().equals(lock.chain()))
                    .findFirst();
            if (configured.isEmpty()) {
                isGasKnown = false;
                continue;
            }
            Chain chain = configured.get();
            isOwed |= paysOwner(lock, seat.state()) && chain.isOwed(lock);
            if (!counted.add(lock.id())) {
                continue;
            }
            List<SwapRecord.GasPaid> paid = new ArrayList<>();
            List<HistoryLedger.SignedTransaction> journaled = ledger.transactionsFor(lock.id());
            // Anyone may send a joint lock, so a wallet can pay into one with no transaction of its own.
            boolean hasLocked = !lock.isJoint() && lock.sender().equals(owner) && hasPaid(seat.state());
            // A swap that was under way when the journal was upgraded has a time, but may lack its first transactions.
            if (seat.changedAt() != null && !(hasLocked && journaled.isEmpty())) {
                journaled.forEach(signed -> chain.receipt(signed.hash())
                        .ifPresent(receipt -> paid.add(shareOf(receipt, signed.locks() * seatsIn(lock, seat)))));
            } else if (logged().containsKey(ChainLockId.of(lock))) {
                LockHistory history = Objects.requireNonNull(logged().get(ChainLockId.of(lock)));
                paid.addAll(loggedGas(chain, history));
                Instant changed = chain.block(history.lastChange().block()).time();
                time = time == null || changed.isAfter(time) ? changed : time;
            }
            // A lock that was made has a receipt, unless the node has pruned it.
            isGasKnown &= !(paid.isEmpty() && hasLocked);
            paid.forEach(each -> gas.merge(lock.chain(), each, SwapRecord.GasPaid::plus));
        }
        return recordOf(seat, time, isGasKnown ? List.copyOf(gas.values()) : null, isOwed);
    }

    /** How many of the wallet's seats have a leg in the lock, and so share the gas that was spent on it. */
    private long seatsIn(LockTerms lock, HistoryLedger.RecordedSeat seat) {
        Proposal proposal = seat.state().proposal();
        List<Integer> legs = lock.joint().map(JointLock::legs).orElse(List.of(lock)).stream()
                .map(LockTerms::leg)
                .toList();
        return proposal.seatsOf(owner).stream()
                .filter(own -> !Collections.disjoint(proposal.legNumbersAt(own), legs))
                .count();
    }

    private static boolean hasPaid(SeatState seat) {
        return seat instanceof SeatState.Closed && seat.drawsOnOffers();
    }

    /** A claim pays a lock's recipient, and a refund its sender. */
    private boolean paysOwner(LockTerms lock, SeatState seat) {
        return (seat.drawsOnOffers() ? lock.recipient() : lock.sender()).equals(owner);
    }

    private List<SwapRecord.GasPaid> loggedGas(Chain chain, LockHistory history) {
        return Stream.<LockEvent>concat(Stream.of(history.locked()), history.outcomes().stream())
                .map(event -> event.origin().transaction())
                .distinct()
                .filter(hash -> chain.senderOf(hash).equals(Optional.of(owner)))
                .flatMap(hash -> chain.receipt(hash).stream())
                .map(receipt -> shareOf(receipt, locksIn(receipt)))
                .toList();
    }

    private static long locksIn(Receipt receipt) {
        return receipt.events().stream()
                .flatMap(event ->
                        event instanceof LockEvent.Outcome outcome ? Stream.of(outcome.lock()) : Stream.empty())
                .distinct()
                .count();
    }

    /** One transaction can claim or refund the locks of several swaps, so each lock bears an equal share. */
    private static SwapRecord.GasPaid shareOf(Receipt receipt, long locks) {
        long parts = Math.max(1, locks);
        BigInteger fee = receipt.gasPrice().multiply(BigInteger.valueOf(receipt.gasUsed()));
        return new SwapRecord.GasPaid(
                receipt.gasUsed() / parts,
                new Amount(ChainAsset.nativeOf(receipt.origin().chain()), fee.divide(BigInteger.valueOf(parts))));
    }

    private static SwapRecord recordOf(
            HistoryLedger.RecordedSeat seat,
            @Nullable Instant time,
            @Nullable List<SwapRecord.GasPaid> gas,
            boolean isOwed) {
        return new SwapRecord(
                seat.state(), time != null ? time : seat.state().proposal().releaseBy(), time == null, gas, isOwed);
    }

    private Chains chains() {
        if (chains == null) {
            chains = connect.get();
        }
        return chains;
    }

    private Map<ChainLockId, LockHistory> logged() {
        if (logged == null) {
            logged = new LockSearch(chains(), warnings)
                    .of(owner).stream()
                            .collect(Collectors.toMap(
                                    lock -> ChainLockId.of(lock.terms()), lock -> lock, (first, again) -> first));
        }
        return logged;
    }
}
