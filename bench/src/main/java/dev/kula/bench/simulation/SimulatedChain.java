package dev.kula.bench.simulation;

import dev.kula.chain.ChainHeads;
import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.SenderAccount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A simulated chain: blocks with a base fee and logs, a transaction pool with nonces and tips, and reorganisations. */
final class SimulatedChain {
    static final int CONFIRMATIONS = 3;
    static final long BLOCK_GAS_LIMIT = 30_000_000;
    static final BigInteger USUAL_BASE_FEE = BigInteger.valueOf(100);
    static final BigInteger USUAL_TIP = BigInteger.TEN;

    /** The nonce of a transaction that bypasses the pool and pays no fee, as a block builder's own do. */
    private static final long PRIVATE = -1;

    record Transaction(Address sender, long nonce, GasFees fees, long gas, BigInteger value, SimulatedCall action) {
        BigInteger mostCost() {
            return fees.max().multiply(BigInteger.valueOf(gas)).add(value);
        }
    }

    record Block(
            ChainHeads.Block header,
            BigInteger baseFee,
            ChainState storage,
            Map<Address, Long> nonces,
            List<LockEvent> logs) {
        Instant time() {
            return header.time();
        }
    }

    private final ChainConfig config;
    private final ChainAsset coin;
    private final HtlcModel htlc;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Transaction> pool = new ArrayList<>();
    private final Map<String, SimulatedCall> calldata = new HashMap<>();
    private final Map<Bytes32, Address> senders = new HashMap<>();
    private Consumer<SimulatedCall> poolWatcher = action -> {};
    private BigInteger leastTip = USUAL_TIP;
    private BigInteger baseFee = USUAL_BASE_FEE;
    private boolean drops;
    private long stalledAt = Long.MAX_VALUE;
    private long hashesDrawn;

    SimulatedChain(ChainConfig config, HtlcModel htlc, Instant now, ChainState genesis) {
        this.config = config;
        this.coin = ChainAsset.nativeOf(config.id());
        this.htlc = htlc;
        for (int age = 3 * CONFIRMATIONS; age >= 0; age--) {
            blocks.add(new Block(nextHeader(now.minusSeconds(age)), baseFee, genesis, Map.of(), List.of()));
        }
    }

    ChainConfig config() {
        return config;
    }

    int height() {
        return blocks.size() - 1;
    }

    Block block(long number) {
        return blocks.get((int) number);
    }

    Block tip() {
        return blocks.getLast();
    }

    /** The block that a node with this head calls final. */
    long finalUnder(long head) {
        return Math.min(stalledAt, head - CONFIRMATIONS + 1);
    }

    void stallFinality(boolean stalled) {
        stalledAt = stalled ? finalUnder(height()) : Long.MAX_VALUE;
    }

    Optional<Address> senderOf(Bytes32 transaction) {
        return Optional.ofNullable(senders.get(transaction));
    }

    String encode(SimulatedCall action) {
        String data = "0x" + calldata.size();
        calldata.put(data, action);
        return data;
    }

    SimulatedCall decode(String data) {
        return calldata.getOrDefault(data, new SimulatedCall.Nothing());
    }

    void watchPool(Consumer<SimulatedCall> watcher) {
        poolWatcher = watcher;
    }

    /** While congested, a block takes only tips well above the quote, and the pool may lose what it is sent. */
    void congest(int tipFactor, boolean dropping) {
        leastTip = USUAL_TIP.multiply(BigInteger.valueOf(tipFactor));
        drops = dropping;
    }

    void multiplyBaseFee(int factor) {
        baseFee = USUAL_BASE_FEE.multiply(BigInteger.valueOf(factor));
    }

    /** Puts an action into the next block. */
    void include(Address sender, SimulatedCall action) {
        poolWatcher.accept(action);
        pool.add(new Transaction(
                sender, PRIVATE, new GasFees(BigInteger.ZERO, BigInteger.ZERO), 0, BigInteger.ZERO, action));
    }

    /** Whoever sees the pool sees the transaction, even if the pool then refuses or loses it. */
    SenderAccount.Delivery send(Transaction transaction) {
        poolWatcher.accept(transaction.action());
        if (transaction.nonce() < tip().nonces().getOrDefault(transaction.sender(), 0L)) {
            return SenderAccount.Delivery.TAKEN;
        }
        if (!isAffordable(transaction, tip().storage())) {
            return SenderAccount.Delivery.UNAFFORDABLE;
        }
        Optional<Transaction> rival = pool.stream()
                .filter(other ->
                        other.nonce() == transaction.nonce() && other.sender().equals(transaction.sender()))
                .findFirst();
        if (rival.isPresent() && !outbids(transaction.fees(), rival.get().fees())) {
            return rival.get().equals(transaction) ? SenderAccount.Delivery.TAKEN : SenderAccount.Delivery.NONCE_HELD;
        }
        if (!drops) {
            rival.ifPresent(pool::remove);
            pool.add(transaction);
        }
        return SenderAccount.Delivery.TAKEN;
    }

    private static boolean outbids(GasFees bid, GasFees rival) {
        return bid.tip().longValue() * 10 >= rival.tip().longValue() * 11
                && bid.max().longValue() * 10 >= rival.max().longValue() * 11;
    }

    private boolean isAffordable(Transaction transaction, ChainState storage) {
        return storage.balance(transaction.sender(), coin).compareTo(transaction.mostCost()) >= 0;
    }

    void mine(Instant time) {
        Block parent = tip();
        ChainState storage = parent.storage();
        Map<Address, Long> nonces = pool.isEmpty() ? parent.nonces() : new HashMap<>(parent.nonces());
        List<LockEvent> logs = new ArrayList<>();
        pool.sort(Comparator.comparingLong(Transaction::nonce));
        for (Transaction transaction : pool) {
            Address sender = transaction.sender();
            if (transaction.nonce() == PRIVATE) {
                storage = run(storage, transaction, time, logs);
                continue;
            }
            BigInteger tip =
                    transaction.fees().tip().min(transaction.fees().max().subtract(baseFee));
            if (transaction.nonce() == nonces.getOrDefault(sender, 0L)
                    && tip.compareTo(leastTip) >= 0
                    && isAffordable(transaction, storage)) {
                nonces.merge(sender, 1L, Long::sum);
                long used = Math.min(transaction.gas(), transaction.action().gasUsed());
                storage = storage.paying(sender, coin, baseFee.add(tip).multiply(BigInteger.valueOf(used)));
                storage = used == transaction.action().gasUsed() ? run(storage, transaction, time, logs) : storage;
            }
        }
        // Like a real pool, it drops what its sender can no longer pay for.
        ChainState after = storage;
        pool.removeIf(waiting ->
                waiting.nonce() < nonces.getOrDefault(waiting.sender(), 0L) || !isAffordable(waiting, after));
        blocks.add(new Block(nextHeader(time), baseFee, after, nonces, logs));
    }

    private ChainState run(ChainState before, Transaction transaction, Instant time, List<LockEvent> logs) {
        var origin = new SourceTransaction(config.id(), blocks.size(), nextHash());
        List<LockEvent> events = new ArrayList<>();
        var context = new HtlcModel.Context(config, transaction.sender(), time, origin, events);
        ChainState after = htlc.run(before, transaction.action(), context);
        senders.put(origin.transaction(), transaction.sender());
        logs.addAll(events);
        return after;
    }

    private ChainHeads.Block nextHeader(Instant time) {
        return new ChainHeads.Block(blocks.size(), nextHash(), time);
    }

    private Bytes32 nextHash() {
        return Bytes32.of(new AbiEncoder().add(++hashesDrawn).toArray());
    }

    /** Mines the newest blocks again, at their old times, from what is in the pool now. Their transactions are lost. */
    void reorganise(int depth) {
        List<Block> undone = blocks.subList(blocks.size() - Math.min(depth, CONFIRMATIONS - 1), blocks.size());
        List<Instant> times = undone.stream().map(Block::time).toList();
        undone.clear();
        times.forEach(this::mine);
    }
}
