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
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Enforces the relayer's budget on one chain. But for {@link #couldLock}, use it only from the relayer's thread.
 *
 * <p>It wraps the store of the relayer's queue. Each transaction is charged its gas limit in the commit that stores it,
 * before it is sent, so a crash loses no charge. Its receipt later lowers the charge.
 */
public final class RelayerGasMeter implements TransactionStore {
    private static final Logger LOG = LoggerFactory.getLogger(RelayerGasMeter.class);

    private static final int DECLINED_LOCKS_REMEMBERED = 4096;

    /** A generous gas limit for one leg of a joint lock with a permit, for planning before any trial. */
    private static final long A_LEG_TO_LOCK = 200_000;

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
        final Map<String, List<Address>> ownersByPurpose = new HashMap<>();
        long total = spent.values().stream().mapToLong(Long::longValue).sum();

        /** The limit that a share for each entry of {@code owners} would exceed, if any. */
        Optional<Exceeded> exceeded(List<Address> owners, long share) {
            for (Address owner : owners) {
                if (spent.getOrDefault(owner, 0L) + share * Collections.frequency(owners, owner) > budget.eachOwner()) {
                    return Optional.of(new Exceeded(RelayerBudget.Limit.OWNER, owner));
                }
            }
            return total + share * owners.size() > budget.total()
                    ? Optional.of(new Exceeded(RelayerBudget.Limit.TOTAL, owners.getFirst()))
                    : Optional.empty();
        }
    }

    private record Exceeded(RelayerBudget.Limit limit, Address owner) {}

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
    boolean admits(TransactionPurpose purpose, LockTerms leg, int secrets, int waivers) {
        long gas = MinimumGasLimits.close(List.of(leg), secrets, waivers);
        return admits(purpose, leg, List.of(ownerOf(purpose, leg)), gas);
    }

    /** Like {@link #admits}, for a pending claim. That will most likely be mined, so it is not reported as declined. */
    boolean admitsRepeat(LockTerms leg, int secrets) {
        long gas = MinimumGasLimits.close(List.of(leg), secrets, 0);
        return reserve(TransactionPurpose.CLAIM.of(leg), List.of(leg.recipient()), gas)
                .isEmpty();
    }

    /** A joint lock's senders share its gas, by their legs. */
    boolean admitsLock(JointLock lock, long gas) {
        List<LockTerms> legs = lock.legs();
        return admits(
                TransactionPurpose.LOCK,
                legs.getFirst(),
                legs.stream().map(LockTerms::sender).toList(),
                gas);
    }

    boolean admitsPayout(LockTerms leg, Address owner) {
        return admits(TransactionPurpose.WITHDRAW, leg, List.of(owner), MinimumGasLimits.WITHDRAW);
    }

    /** Whether there is gas left to lock a leg for each of these senders. It reserves nothing. */
    boolean couldLock(List<Address> senders) {
        return new Pass().exceeded(senders, A_LEG_TO_LOCK).isEmpty();
    }

    private boolean admits(TransactionPurpose purpose, LockTerms leg, List<Address> owners, long gas) {
        Optional<Exceeded> exceeded = reserve(purpose.of(leg), owners, gas);
        exceeded.ifPresent(each -> decline(leg.id(), each.owner(), each.limit()));
        return exceeded.isEmpty();
    }

    /** Reserves the gas in equal shares, or returns the limit that it would exceed. */
    private Optional<Exceeded> reserve(String purpose, List<Address> owners, long gas) {
        Pass current = Objects.requireNonNullElseGet(pass, Pass::new);
        pass = current;
        long share = Math.ceilDiv(gas, owners.size());
        Optional<Exceeded> exceeded = current.exceeded(owners, share);
        if (exceeded.isEmpty()) {
            owners.forEach(owner -> current.spent.merge(owner, share, Long::sum));
            current.total += share * owners.size();
            current.ownersByPurpose
                    .computeIfAbsent(purpose, none -> new ArrayList<>())
                    .addAll(owners);
        }
        return exceeded;
    }

    private static Address ownerOf(TransactionPurpose purpose, LockTerms lock) {
        return purpose == TransactionPurpose.CLAIM ? lock.recipient() : lock.sender();
    }

    /** A swap asks again at every poll, so each lock is reported once. */
    private void decline(Bytes32 lock, Address owner, RelayerBudget.Limit limit) {
        if (declined.add(lock)) {
            LOG.info(
                    "{}: the relayer has reached its {} budget, so {} must see to lock {} itself",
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
     * The owner to charge for each leg; the legs of a joint lock share a purpose. Transactions that the queue adds by itself are charged to the relayer's
     * account.
     */
    private List<Address> ownersOf(QueuedTransaction transaction) {
        Map<String, List<Address>> owners = pass == null ? Map.of() : pass.ownersByPurpose;
        return transaction.call().purposes().stream()
                .distinct()
                .flatMap(purpose -> owners.getOrDefault(purpose, List.of(account)).stream())
                .toList();
    }

    private Instant windowStart() {
        return clock.instant().minus(budget.window());
    }
}
