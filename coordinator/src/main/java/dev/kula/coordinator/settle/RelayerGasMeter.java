package dev.kula.coordinator.settle;

import dev.kula.chain.Chain;
import dev.kula.chain.Receipt;
import dev.kula.chain.TransactionPurpose;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.coordinator.store.RelayerGasTable;
import dev.kula.coordinator.store.Storage;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Enforces the relayer's budget on one chain. Use it only from the relayer's thread.
 *
 * <p>It wraps the store of the relayer's queue. Each transaction is charged its gas limit in the commit that stores it,
 * before it is sent, so a crash loses no charge. Its receipt later lowers the charge.
 */
public final class RelayerGasMeter implements TransactionStore {
    private static final Logger LOG = LoggerFactory.getLogger(RelayerGasMeter.class);

    private static final int DECLINED_LOCKS_REMEMBERED = 4096;

    private final RelayerBudget budget;
    private final Chain chain;
    private final Address account;
    private final Storage storage;
    private final TransactionStore queue;
    private final RelayerGasTable table;
    private final InstantSource clock;
    private final Consumer<RelayerBudget.Limit> onDecline;

    private final LinkedHashSet<Bytes32> declined = new LinkedHashSet<>();
    private @Nullable Pass pass;
    private boolean mayHaveReceipts = true;

    /** One pass of the relayer over its requests, which reads the database once. */
    private final class Pass {
        final Map<Address, Long> spent = new HashMap<>(table.spentAfter(windowStart()));
        final Map<String, Address> ownersByPurpose = new HashMap<>();
        long total = spent.values().stream().mapToLong(Long::longValue).sum();
    }

    public RelayerGasMeter(
            RelayerBudget budget,
            Chain chain,
            Address account,
            Storage storage,
            InstantSource clock,
            Consumer<RelayerBudget.Limit> onDecline) {
        this.budget = budget;
        this.chain = chain;
        this.account = account;
        this.storage = storage;
        this.queue = storage.transactions(chain.config().id(), account);
        this.table = storage.relayerGas(chain.config().id());
        this.clock = clock;
        this.onDecline = onDecline;
    }

    /**
     * Whether the budget covers the worst case of claiming or refunding this lock: a transaction of its own, with a
     * payout that burns all the gas that the contract allows.
     */
    boolean admits(TransactionPurpose purpose, LockTerms lock, int secrets) {
        Optional<RelayerBudget.Limit> reached = reserve(purpose, lock, secrets);
        reached.ifPresent(limit -> decline(lock.id(), ownerOf(purpose, lock), limit));
        return reached.isEmpty();
    }

    /** Like {@link #admits}, for a pending claim. That will most likely be mined, so it is not reported as declined. */
    boolean admitsRepeat(LockTerms lock, int secrets) {
        return reserve(TransactionPurpose.CLAIM, lock, secrets).isEmpty();
    }

    /** Reserves the gas, or returns the limit that it would exceed. */
    private Optional<RelayerBudget.Limit> reserve(TransactionPurpose purpose, LockTerms lock, int secrets) {
        if (pass == null) {
            pass = new Pass();
        }
        Address owner = ownerOf(purpose, lock);
        long gas = MinimumGasLimits.close(1, secrets);
        if (pass.spent.getOrDefault(owner, 0L) + gas > budget.eachOwner()) {
            return Optional.of(RelayerBudget.Limit.OWNER);
        }
        if (pass.total + gas > budget.total()) {
            return Optional.of(RelayerBudget.Limit.TOTAL);
        }
        pass.spent.merge(owner, gas, Long::sum);
        pass.total += gas;
        pass.ownersByPurpose.put(purpose.of(lock), owner);
        return Optional.empty();
    }

    private static Address ownerOf(TransactionPurpose purpose, LockTerms lock) {
        return purpose == TransactionPurpose.CLAIM ? lock.recipient() : lock.sender();
    }

    /** A swap asks again at every poll, so each lock is reported once. */
    private void decline(Bytes32 lock, Address owner, RelayerBudget.Limit limit) {
        if (declined.add(lock)) {
            LOG.info(
                    "{}: the relayer has reached its {} budget, so {} must close lock {} itself",
                    chain.config().id(),
                    limit,
                    owner,
                    lock);
            onDecline.accept(limit);
        }
        if (declined.size() > DECLINED_LOCKS_REMEMBERED) {
            declined.removeFirst();
        }
    }

    /** Call it after everything that was admitted has been handed to the publisher. */
    void endPass() {
        pass = null;
    }

    /**
     * Lowers charges to the gas used. If a transaction has no receipt, an earlier version of it was mined, and the
     * charge stays at the limit.
     */
    void readReceipts() {
        if (mayHaveReceipts) {
            for (RelayerGasTable.Charge charge : table.awaitingReceipts()) {
                table.correct(
                        charge,
                        chain.receipt(charge.transaction())
                                .map(Receipt::gasUsed)
                                .orElse(charge.gas()));
            }
            table.forgetUpTo(windowStart());
            mayHaveReceipts = false;
        }
    }

    @Override
    public List<QueuedTransaction> load() {
        return queue.load();
    }

    @Override
    public void save(List<QueuedTransaction> transactions) {
        storage.atomically(() -> {
            queue.save(transactions);
            for (QueuedTransaction transaction : transactions) {
                var charge = new RelayerGasTable.Charge(
                        account,
                        transaction.nonce(),
                        Bytes32.keccak256(
                                HexFormat.of().parseHex(transaction.raw().substring(2))),
                        transaction.call().gas());
                table.charge(charge, ownersOf(transaction), clock.instant());
            }
        });
    }

    @Override
    public void forgetBelow(long nonce) {
        queue.forgetBelow(nonce);
        mayHaveReceipts = true;
    }

    /**
     * The owner to charge for each leg. Transactions that the queue adds by itself are charged to the relayer's
     * account.
     */
    private List<Address> ownersOf(QueuedTransaction transaction) {
        Map<String, Address> owners = pass == null ? Map.of() : pass.ownersByPurpose;
        return transaction.call().purposes().stream()
                .map(purpose -> owners.getOrDefault(purpose, account))
                .toList();
    }

    private Instant windowStart() {
        return clock.instant().minus(budget.window());
    }
}
