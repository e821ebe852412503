package dev.kula.agent.wallet;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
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
    private final Chain chain;
    private final JournalLock lock;
    private final Journal journal;
    private final TransactionPublisher publisher;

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

    public TransactionPublisher publisher() {
        return publisher;
    }

    /** The legs that the journal's live seats send, whether or not they are locked yet. */
    public List<Leg> legsPromised() {
        return legsHere(SeatState::outgoingLegs);
    }

    /** Throws unless the wallet can spend this much, and the gas of a lock, on top of all that its live seats may need. */
    public void requireSpare(Amount amount) {
        ChainAsset coin = ChainAsset.nativeOf(chain.config().id());
        List<Leg> outgoing = legsPromised();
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
        // A bond that an interrupted run left pending must show in the balance before another is weighed against it.
        send(() -> {}, () -> true, "an earlier transaction of the wallet");
        requireSpare(amount);
        ChainHeads.Block latest = chain.latest();
        Instant now = Collections.max(List.of(latest.time(), Instant.now().truncatedTo(ChronoUnit.SECONDS)));
        Bond bond = IntStream.iterate(0, number -> number + 1)
                .mapToObj(number -> Bond.of(owner, amount, now.plus(span), number))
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
        requireSpare(new Amount(ChainAsset.nativeOf(chain.config().id()), BigInteger.ZERO));
        send(
                () -> publisher.refund(List.of(new RefundRequest(bond.lock(), List.of()))),
                () -> stateOf(bond, chain.latest()).isClosed(),
                "the refund");
    }

    /** Makes a request of the publisher unless its effect shows already, and tends the queue until all of it is final. */
    public void send(Runnable request, BooleanSupplier isDone, String what) throws InterruptedException {
        if (!isDone.getAsBoolean()) {
            request.run();
            if (publisher.isIdle()) {
                throw new IllegalStateException("the wallet has too little ether to send " + what);
            }
        }
        Instant giveUpAt = Instant.now().plus(network.reactionTime().multipliedBy(2));
        for (publisher.tend(); !publisher.isIdle(); publisher.tend()) {
            if (Instant.now().isAfter(giveUpAt)) {
                throw new IllegalStateException(what
                        + " is not final yet, and may still land; the wallet's agent follows it when it next runs");
            }
            Thread.sleep(chain.config().pollMillis());
        }
        if (!isDone.getAsBoolean()) {
            throw new IllegalStateException(what + " was sent and had no effect; the token may refuse it");
        }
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
