package dev.kula.agent.wallet;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.evm.StandingApprovals;
import dev.kula.chain.queue.CallEncoder;
import dev.kula.chain.queue.QueuedPublisher;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Leg;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Sends an owner's own transactions on one chain, without harm to its swaps. It keeps any agent off the journal, since
 * the two would compete for nonces, and an agent could promise a swap the funds that are about to leave. It queues behind
 * what the agent left pending, and leaves the funds and gas that the journal's live seats need.
 */
public final class WalletSender implements AutoCloseable {
    private final NetworkConfig network;
    private final Address owner;
    private final EvmChain chain;
    private final JournalLock lock;
    private final Journal journal;
    private final QueuedPublisher publisher;

    private WalletSender(NetworkConfig network, Signer signer, EvmChain chain, JournalLock lock, Journal journal) {
        this.network = network;
        this.owner = signer.address();
        this.chain = chain;
        this.lock = lock;
        this.journal = journal;
        this.publisher =
                chain.publisher(signer, journal.transactions(chain.config().id()));
    }

    /** Throws a {@link JournalException} if the wallet's agent is running. */
    public static WalletSender open(NetworkConfig network, ChainId id, Signer signer, Path journalFile) {
        ChainConfig config =
                network.chain(id).orElseThrow(() -> new IllegalArgumentException("the network has no chain " + id));
        EvmChain chain =
                EvmChain.connectToRead(network.only(config), Clock.systemUTC()).getFirst();
        JournalLock lock = JournalLock.take(journalFile);
        try {
            return new WalletSender(
                    network, signer, chain, lock, Journal.open(journalFile, signer.address(), network.market()));
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    public Chain chain() {
        return chain;
    }

    /** Whether a live seat in the journal sends a token of this contract. */
    public boolean hasPromised(ChainAsset token) {
        return legsHere(SeatState::outgoingLegs).stream()
                .anyMatch(leg -> ((ChainAsset) leg.asset()).contract().equals(token.contract()));
    }

    /** Throws unless the wallet can spend this much, and the gas of a lock, on top of all that its live seats may need. */
    private void requireSpare(Amount amount) {
        ChainAsset coin = ChainAsset.nativeOf(chain.config().id());
        List<Leg> outgoing = legsHere(SeatState::outgoingLegs);
        int incoming = legsHere(SeatState::incomingLegs).size();
        Map<ChainAsset, BigInteger> kept = new LinkedHashMap<>();
        kept.put(amount.asset(), BigInteger.ZERO);
        BigInteger gas = chain.gasToSettle(outgoing.size() + 1, incoming);
        // Matching leaves a wallet its gas reserve, so one that locked it up could not trade.
        boolean spendsCoin = amount.asset().equals(coin) && amount.units().signum() > 0;
        kept.put(coin, spendsCoin ? gas.max(chain.config().gasReserve()) : gas);
        outgoing.forEach(leg -> kept.computeIfPresent((ChainAsset) leg.asset(), (same, sum) -> sum.add(leg.amount())));
        kept.forEach((asset, keeps) -> {
            BigInteger spends = asset.equals(amount.asset()) ? amount.units() : BigInteger.ZERO;
            BigInteger held = chain.balance(owner, asset);
            if (held.compareTo(spends.add(keeps)) < 0) {
                AssetCatalog catalog = network.catalog();
                throw new IllegalStateException("too few funds: the wallet holds "
                        + catalog.format(new Amount(asset, held))
                        + (keeps.signum() > 0
                                ? ", and must keep " + catalog.format(new Amount(asset, keeps))
                                        + " for gas and any swaps under way"
                                : ""));
            }
        });
        publisher.reserveForClaims(incoming);
    }

    /** Posts a bond that lasts this long from now, and returns it once it is final. */
    public Bond post(Amount amount, Duration span) throws InterruptedException {
        finishEarlierTransactions();
        requireSpare(amount);
        ChainHeads.Block latest = chain.latest();
        Instant deadline = now().plus(span);
        Bond bond = IntStream.iterate(0, number -> number + 1)
                .mapToObj(number -> Bond.of(owner, amount, deadline, number))
                .filter(each -> stateOf(each, latest) == LockState.NONE)
                .findFirst()
                .orElseThrow();
        send(
                () -> publisher.lock(bond.lock(), network.market()),
                () -> stateOf(bond, chain.latest()) != LockState.NONE,
                "the bond");
        return bond;
    }

    /** Takes back a bond whose deadline has passed, and returns once that is final. */
    public void refund(Bond bond) throws InterruptedException {
        finishEarlierTransactions();
        BooleanSupplier isClosed = () -> stateOf(bond, chain.latest()).isClosed();
        if (!isClosed.getAsBoolean()) {
            requireSpareGas();
            send(() -> publisher.refund(List.of(new RefundRequest(bond.lock(), List.of()))), isClosed, "the refund");
        }
    }

    /** Gives or revokes a standing approval to the JointHtlc, and returns once that is final. */
    public void setStandingApproval(ChainAsset token, boolean isGiven) throws InterruptedException {
        finishEarlierTransactions();
        var approvals = new StandingApprovals(chain);
        List<CallEncoder.Encoded> calls = approvals.callsToSet(owner, token, isGiven);
        if (!calls.isEmpty()) {
            requireSpareGas();
            send(
                    () -> publisher.approve(calls, now().plus(patience())),
                    () -> approvals.shows(owner, token, isGiven),
                    "the approval");
        }
    }

    private void requireSpareGas() {
        requireSpare(new Amount(ChainAsset.nativeOf(chain.config().id()), BigInteger.ZERO));
    }

    /** What an agent or an interrupted run left pending must show on the chain before anything is weighed against it. */
    private void finishEarlierTransactions() throws InterruptedException {
        awaitFinal("an earlier transaction of the wallet");
    }

    private void send(Runnable request, BooleanSupplier hasEffect, String what) throws InterruptedException {
        request.run();
        if (publisher.isIdle()) {
            throw new IllegalStateException("the wallet has too little ether to send " + what);
        }
        awaitFinal(what);
        if (!hasEffect.getAsBoolean()) {
            throw new IllegalStateException(what + " was sent and had no effect; the token may refuse it");
        }
    }

    private void awaitFinal(String what) throws InterruptedException {
        Instant giveUpAt = Instant.now().plus(patience());
        for (publisher.tend(); !publisher.isIdle(); publisher.tend()) {
            if (Instant.now().isAfter(giveUpAt)) {
                throw new IllegalStateException(what
                        + " is not final yet, and may still land; the wallet's agent follows it when it next runs");
            }
            Thread.sleep(chain.config().pollMillis());
        }
    }

    /** One reaction time is enough for a transaction to become final, unless fees spike. */
    private Duration patience() {
        return network.reactionTime().multipliedBy(2);
    }

    private Instant now() {
        return Collections.max(List.of(chain.latest().time(), Instant.now().truncatedTo(ChronoUnit.SECONDS)));
    }

    private LockState stateOf(Bond bond, ChainHeads.Block at) {
        return chain.states(List.of(bond.lock().id()), at).getFirst();
    }

    private List<Leg> legsHere(Function<SeatState, List<Leg>> legsOf) {
        return journal.seats().liveSeats().stream()
                .flatMap(seat -> legsOf.apply(seat).stream())
                .filter(leg -> leg.asset() instanceof ChainAsset asset
                        && asset.chain().equals(chain.config().id()))
                .toList();
    }

    @Override
    public void close() {
        try (lock) {
            journal.close();
        }
    }
}
