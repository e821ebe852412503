package dev.kula.bench.simulation;

import dev.kula.chain.queue.Account;
import dev.kula.chain.queue.Fees;
import dev.kula.protocol.crypto.Address;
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

/** Blocks, a pool of waiting transactions with nonces and tips, and reorganisations. */
final class SimulatedChain {
    static final int CONFIRMATIONS = 3;
    static final BigInteger BASE_FEE = BigInteger.valueOf(100);
    static final BigInteger USUAL_TIP = BigInteger.TEN;
    /** The nonce of a transaction that skips the pool's order, as those of whoever builds the block do. */
    static final long PRIVATE = -1;

    record Transaction(Address sender, long nonce, Fees fees, Action action) {}

    record Block(Instant time, HtlcModel.Storage storage, Map<Address, Long> nonces, List<Transaction> transactions) {}

    private final ChainConfig config;
    private final HtlcModel htlc;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Transaction> pool = new ArrayList<>();
    private final Map<String, Action> calldata = new HashMap<>();
    private Consumer<Action> poolWatcher = action -> {};
    private BigInteger leastTip = USUAL_TIP;
    private boolean drops;

    SimulatedChain(ChainConfig config, HtlcModel htlc, Instant now) {
        this.config = config;
        this.htlc = htlc;
        for (int age = 3 * CONFIRMATIONS; age >= 0; age--) {
            blocks.add(new Block(now.minusSeconds(age), HtlcModel.Storage.EMPTY, Map.of(), List.of()));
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

    String encode(Action action) {
        String data = "0x" + calldata.size();
        calldata.put(data, action);
        return data;
    }

    Action decode(String data) {
        return calldata.getOrDefault(data, new Action.Nothing());
    }

    void watchPool(Consumer<Action> watcher) {
        poolWatcher = watcher;
    }

    /** While congested, a block takes only tips well above the quote, and the pool may lose what it is sent. */
    void congest(int tipFactor, boolean dropping) {
        leastTip = USUAL_TIP.multiply(BigInteger.valueOf(tipFactor));
        drops = dropping;
    }

    /** Whoever sees the pool sees the transaction, even if the pool then refuses or loses it. */
    Account.Delivery send(Transaction transaction) {
        poolWatcher.accept(transaction.action());
        Optional<Transaction> rival = pool.stream()
                .filter(other -> other.nonce() != PRIVATE
                        && other.nonce() == transaction.nonce()
                        && other.sender().equals(transaction.sender()))
                .findFirst();
        if (rival.isPresent()
                && transaction.fees().tip().longValue() * 10
                        < rival.get().fees().tip().longValue() * 11) {
            return rival.get().equals(transaction) ? Account.Delivery.TAKEN : Account.Delivery.REFUSED;
        }
        if (!drops || transaction.nonce() == PRIVATE) {
            rival.ifPresent(pool::remove);
            pool.add(transaction);
        }
        return Account.Delivery.TAKEN;
    }

    void mine(Instant time) {
        Block parent = tip();
        HtlcModel.Storage storage = parent.storage();
        Map<Address, Long> nonces = pool.isEmpty() ? parent.nonces() : new HashMap<>(parent.nonces());
        List<Transaction> included = new ArrayList<>();
        pool.sort(Comparator.comparingLong(Transaction::nonce));
        for (Transaction transaction : pool) {
            boolean inTurn = transaction.nonce() == nonces.getOrDefault(transaction.sender(), 0L)
                    && transaction.fees().tip().compareTo(leastTip) >= 0;
            if (inTurn) {
                nonces.merge(transaction.sender(), 1L, Long::sum);
            }
            if (inTurn || transaction.nonce() == PRIVATE) {
                storage = htlc.run(storage, transaction.sender(), transaction.action(), time, config.htlc());
                included.add(transaction);
            }
        }
        pool.removeIf(transaction -> transaction.nonce() < nonces.getOrDefault(transaction.sender(), 0L));
        blocks.add(new Block(time, storage, nonces, included));
    }

    /** Mines the newest blocks again, at their old times, from what is in the pool now. Their transactions are lost. */
    void reorganise(int depth) {
        List<Block> undone = blocks.subList(blocks.size() - Math.min(depth, CONFIRMATIONS - 1), blocks.size());
        List<Instant> times = undone.stream().map(Block::time).toList();
        undone.clear();
        times.forEach(this::mine);
    }
}
