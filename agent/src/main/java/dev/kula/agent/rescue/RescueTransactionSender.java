package dev.kula.agent.rescue;

import dev.kula.agent.rescue.RescueAction.Act;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPublisher.FinalMoney;
import dev.kula.chain.TransactionPurpose;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends the rescue transactions that are due on one chain, and reports when they take effect. */
final class RescueTransactionSender {
    private static final int MOST_ATTEMPTS = 3;
    private static final int JUNK_AT_A_TIME = 8;

    private final Chain chain;
    private final TransactionPublisher publisher;
    private final RescueRequest request;
    private final RescueRules rules;
    private final SwapGasReserves reserves = new SwapGasReserves();

    /** The claims that their own swap's reserve pays for. They do not wait for other transactions to become final. */
    private final Set<LockTerms> prepaid = new HashSet<>();

    /** The actions that may be in the queue, other than vouched and prepaid claims. */
    private final Set<RescueAction> lowPriority = new HashSet<>();

    /** How often each action was sent. The key is the action with status {@code DUE}. */
    private final Map<RescueAction, Integer> attempts = new LinkedHashMap<>();

    /** An action that the contract would accept now. */
    record Due(RescueAction action, RescuePriority priority, boolean isInLiveSwap) {
        /** These are the only urgent actions: a refund has no deadline, and any other claim may be for junk. */
        boolean isVouchedClaim() {
            return priority == RescuePriority.VOUCHED && action.act() == Act.CLAIM;
        }
    }

    /** The claims that still wait for secrets: the number of vouched locks, and the hashlocks of the live swaps. */
    record ClaimsToCome(int vouched, Set<Bytes32> swaps) {}

    /**
     * How many more actions the payer can afford, and whether those outside live swaps may be among them.
     *
     * @param kept the wei that they must leave for vouched claims and waiting swaps
     */
    private record Room(long actions, boolean isForAnySwap, BigInteger kept) {
        static final Room UNLIMITED = new Room(Integer.MAX_VALUE, true, BigInteger.ZERO);
    }

    RescueTransactionSender(Chain chain, TransactionPublisher publisher, RescueRequest request, RescueRules rules) {
        this.chain = chain;
        this.publisher = publisher;
        this.request = request;
        this.rules = rules;
    }

    void tend() {
        publisher.tend();
    }

    /** Reads the payer's money ahead of need, since a node may prune a block's state before that block is final. */
    void noteMoney() {
        publisher.finalMoney();
    }

    boolean isIdle() {
        return publisher.isIdle();
    }

    /** Lifts the limit on fees once nothing is queued, since an agent that shares the publisher outlives its rescuer. */
    void keepNothing() {
        keepFromLowPriority(List.of(), BigInteger.ZERO);
    }

    /** Resets the attempt counts, so that failed actions are tried again. */
    void renew() {
        attempts.replaceAll((due, count) -> 0);
    }

    /** Forgets the actions on a lock that has closed, and returns those that took effect. */
    List<RescueAction> done(LockLogScanner.FoundLock seen) {
        LockState state = seen.reading().latest();
        List<RescueAction> done = new ArrayList<>();
        for (Act act : Act.values()) {
            var due = RescueAction.of(seen, act, Status.DUE, request);
            boolean tookEffect = switch (act) {
                case CLAIM -> state == LockState.CLAIMED;
                case REFUND -> state == LockState.REFUNDED;
                case WITHDRAW -> !seen.isOwed();
            };
            boolean isOver = state.isClosed() && (tookEffect || act != Act.WITHDRAW);
            if (isOver && attempts.remove(due) != null && tookEffect) {
                done.add(due.with(Status.DONE));
            }
        }
        return done;
    }

    /**
     * Sends what it can afford, and returns each action's new status. Gas money is kept back for vouched claims and for
     * swaps that still wait for secrets, and no other action may spend it.
     *
     * @param due in the order in which the actions deserve gas
     */
    List<RescueAction> send(List<Due> due, ClaimsToCome toCome, Map<Bytes32, List<Secret>> secrets) {
        BigInteger balance = chain.balance(
                request.payer(), ChainAsset.nativeOf(chain.config().id()));
        if (balance.signum() == 0) {
            return due.stream().map(each -> each.action().with(Status.NO_GAS)).toList();
        }
        boolean wasIdle = publisher.isIdle();
        List<RescueAction> vouched =
                due.stream().filter(Due::isVouchedClaim).map(Due::action).toList();
        List<RescueAction> after = new ArrayList<>(dispatch(vouched, wasIdle, secrets));
        Room reach = claimsWithinReach(due, toCome, balance);
        keepFromLowPriority(due, reach.kept());
        long room = reach.actions();
        Optional<Due> retry = balance.compareTo(reach.kept()) > 0 ? claimToRetry(due) : Optional.empty();
        List<RescueAction> listed = new ArrayList<>();
        List<Due> doubtful = new ArrayList<>();
        for (Due each : due.stream()
                .filter(one -> !one.isVouchedClaim())
                .sorted(Comparator.comparing(one -> one.action().act() != Act.CLAIM))
                .toList()) {
            boolean mayGo = reach.isForAnySwap() || each.isInLiveSwap();
            if (retry.filter(each::equals).isPresent()) {
                listed.add(each.action());
                room--;
            } else if (mayGo && (rules.waitsForRealClaims(each.priority()) || isPushForAnother(each.action()))) {
                doubtful.add(each);
            } else if (prepaid.contains(each.action().terms()) || (mayGo && room-- > 0)) {
                listed.add(each.action());
            } else {
                after.add(each.action().with(isOnItsWay(each.action()) ? Status.SENT : Status.NO_GAS));
            }
        }
        after.addAll(dispatch(listed, wasIdle, secrets));
        if (!doubtful.isEmpty()) {
            boolean isNothingToCome = toCome.vouched() == 0 && toCome.swaps().isEmpty();
            long places = Stream.concat(locks(vouched, Act.CLAIM), locks(listed, Act.CLAIM))
                            .findAny()
                            .isEmpty()
                    ? room
                    : 0;
            after.addAll(dispatch(
                    choose(doubtful, places, hasGasForJunk(room, balance), isNothingToCome, after), wasIdle, secrets));
        }
        return after;
    }

    /**
     * A batch that gave up its nonce counts against the payer's money until that nonce is final, which may be after its
     * deadline. So its claims in live swaps go again without that wait, one at a time.
     */
    private Optional<Due> claimToRetry(List<Due> due) {
        List<Due> sentBefore = due.stream()
                .filter(each -> each.action().act() == Act.CLAIM
                        && each.isInLiveSwap()
                        && each.priority() != RescuePriority.JUNK
                        && !each.isVouchedClaim()
                        && !prepaid.contains(each.action().terms())
                        && attempts.containsKey(each.action()))
                .toList();
        return sentBefore.stream().anyMatch(each -> isOnItsWay(each.action()))
                ? Optional.empty()
                : sentBefore.stream().findFirst();
    }

    /** An action that was affordable when it was sent must not take the kept money later, by raising its fees. */
    private void keepFromLowPriority(List<Due> due, BigInteger kept) {
        lowPriority.removeIf(action -> !isOnItsWay(action));
        for (Due each : due) {
            if (each.isVouchedClaim() || prepaid.contains(each.action().terms())) {
                lowPriority.remove(each.action());
            } else {
                lowPriority.add(each.action());
            }
        }
        Set<String> purposes = lowPriority.stream()
                .map(action -> purposeOf(action.act()).of(action.terms()))
                .collect(Collectors.toCollection(HashSet::new));
        // The legs of a joint lock share one claim.
        due.stream()
                .map(Due::action)
                .filter(action -> !lowPriority.contains(action))
                .forEach(action -> purposes.remove(TransactionPurpose.CLAIM.of(action.terms())));
        publisher.setLowPriority(kept.signum() > 0 ? purposes : Set.of(), kept);
    }

    /** An owed payout is safe where it is, and another owner can make its own burn far more gas than any claim. */
    private boolean isPushForAnother(RescueAction action) {
        return action.act() == Act.WITHDRAW && !action.to().equals(request.withdrawTo());
    }

    /**
     * Junk must leave half of the wallet's gas reserve for future real claims, even if it burns its whole gas limit.
     */
    private boolean hasGasForJunk(long room, BigInteger balance) {
        BigInteger floor = chain.config().gasReserve().shiftRight(1).add(chain.gasToSettle(0, JUNK_AT_A_TIME));
        return room >= JUNK_AT_A_TIME && balance.compareTo(floor) > 0;
    }

    /**
     * Chooses the possibly worthless actions to send in this pass, and adds the rest to {@code left}. A token can burn
     * any amount of gas in a withdrawal, so a withdrawal is sent alone, and only while no claim is expected.
     */
    private List<RescueAction> choose(
            List<Due> doubtful, long room, boolean hasGasForJunk, boolean isNothingToCome, List<RescueAction> left) {
        long places = Math.min(room, hasGasForJunk ? JUNK_AT_A_TIME : 1);
        List<RescueAction> going = new ArrayList<>();
        for (Due each : doubtful) {
            RescueAction action = each.action();
            boolean isWithdrawal = action.act() == Act.WITHDRAW;
            boolean deservesGas = isWithdrawal
                    ? hasGasForJunk && isNothingToCome
                    : hasGasForJunk || each.priority() != RescuePriority.JUNK;
            if (deservesGas && !isSpent(action) && places > 0 && (!isWithdrawal || going.isEmpty())) {
                going.add(action);
                places = isWithdrawal ? 0 : places - 1;
            } else if (isOnItsWay(action)) {
                left.add(action.with(Status.SENT));
            } else {
                left.add(action.with(isSpent(action) ? Status.FAILED : deservesGas ? Status.DUE : Status.SKIPPED));
            }
        }
        return going;
    }

    /**
     * How many actions the payer can afford besides its vouched and prepaid claims, each at a claim's full gas limit
     * and the current bid. Only final money counts, since a transaction stays signed when a gift that paid for it is
     * undone.
     */
    private Room claimsWithinReach(List<Due> due, ClaimsToCome toCome, BigInteger balance) {
        long vouched =
                toCome.vouched() + due.stream().filter(Due::isVouchedClaim).count();
        List<LockTerms> claims =
                locks(due.stream().map(Due::action).toList(), Act.CLAIM).toList();
        Set<Bytes32> dueSwaps = claims.stream().map(LockTerms::hashlock).collect(Collectors.toSet());
        prepaid.retainAll(Set.copyOf(claims));
        if (vouched == 0 && toCome.swaps().isEmpty()) {
            reserves.update(Set.of(), dueSwaps, balance);
            return Room.UNLIMITED;
        }
        FinalMoney money = publisher.finalMoney();
        BigInteger withMargin = chain.gasToSettle(0, 1).max(BigInteger.ONE);
        due.stream()
                .filter(each -> each.isInLiveSwap() && each.action().act() == Act.CLAIM)
                .forEach(each -> reserves.topUp(each.action().terms().hashlock(), withMargin));
        if (vouched == 0) {
            prepay(due, toCome, withMargin);
        }
        BigInteger setAside = reserves.update(toCome.swaps(), dueSwaps, money.balance());
        BigInteger kept = setAside.max(withMargin.multiply(BigInteger.valueOf(vouched)));
        // With no journal, any claim in a live swap may be the real one, so it cannot wait until the money is certain.
        if (vouched > 0 && !money.isCertain()) {
            return new Room(0, true, kept);
        }
        if (vouched == 0 && setAside.signum() == 0) {
            return new Room(Integer.MAX_VALUE, money.isCertain(), kept);
        }
        BigInteger free = money.spare().subtract(kept);
        long unsent = prepaid.stream()
                .filter(lock -> !publisher.isPending(TransactionPurpose.CLAIM, lock))
                .count();
        // Round up, since a claim uses only a small part of its gas limit.
        return new Room(free.signum() <= 0 ? 0 : claimsFor(free, withMargin) + 1 - unsent, money.isCertain(), kept);
    }

    /** Gives the reserve of each swap that has stopped waiting to its first claims. */
    private void prepay(List<Due> due, ClaimsToCome toCome, BigInteger withMargin) {
        Map<Bytes32, Integer> counts = new HashMap<>();
        for (Due each : due) {
            Bytes32 swap = each.action().terms().hashlock();
            if (each.action().act() == Act.CLAIM
                    && each.priority() == RescuePriority.LISTED
                    && !toCome.swaps().contains(swap)
                    && counts.merge(swap, 1, Integer::sum) <= claimsFor(reserves.of(swap), withMargin)) {
                prepaid.add(each.action().terms());
            }
        }
    }

    private static long claimsFor(BigInteger wei, BigInteger withMargin) {
        return wei.multiply(MinimumGasLimits.CLAIM_FEE_MARGIN)
                .divide(withMargin)
                .min(BigInteger.valueOf(Integer.MAX_VALUE))
                .longValueExact();
    }

    private boolean isOnItsWay(RescueAction due) {
        return publisher.isPending(purposeOf(due.act()), due.terms());
    }

    /** Requests claims on every pass. Any other action is repeated only after everything already sent is final. */
    private List<RescueAction> dispatch(List<RescueAction> due, boolean wasIdle, Map<Bytes32, List<Secret>> secrets) {
        List<RescueAction> after = new ArrayList<>();
        // Claims go first: they have a deadline.
        locks(due, Act.CLAIM)
                .collect(Collectors.groupingBy(LockTerms::hashlock, LinkedHashMap::new, Collectors.toList()))
                .forEach((hashlock, locks) -> publisher.claim(locks, Objects.requireNonNull(secrets.get(hashlock))));
        List<RescueAction> now = due.stream()
                .filter(each -> attempts.getOrDefault(each, 0) == 0 || (wasIdle && !isSpent(each)))
                .toList();
        List<RefundWaiver> waivers = request.journal().waivers();
        publisher.refund(locks(now, Act.REFUND)
                .map(lock -> RefundRequest.of(lock, waivers))
                .toList());
        now.stream()
                .filter(each -> each.act() == Act.WITHDRAW)
                .forEach(each -> publisher.withdraw(each.terms(), each.to()));
        for (RescueAction each : due) {
            // The publisher skips an action that is too early or unaffordable, and that does not count as an attempt.
            boolean isOnItsWay = isOnItsWay(each);
            if (isOnItsWay && now.contains(each)) {
                attempts.merge(each, 1, Integer::sum);
            }
            after.add(each.with(isOnItsWay ? Status.SENT : statusUnsent(each)));
        }
        return after;
    }

    private Status statusUnsent(RescueAction due) {
        if (isSpent(due)) {
            return Status.FAILED;
        }
        return publisher.isIdle() && !attempts.containsKey(due) ? Status.NO_GAS : Status.DUE;
    }

    private static TransactionPurpose purposeOf(Act act) {
        return switch (act) {
            case CLAIM -> TransactionPurpose.CLAIM;
            case REFUND -> TransactionPurpose.REFUND;
            case WITHDRAW -> TransactionPurpose.WITHDRAW;
        };
    }

    /** Whether the action has used up its attempts. A claim never has: it is retried until its deadline. */
    private boolean isSpent(RescueAction due) {
        return due.act() != Act.CLAIM && attempts.getOrDefault(due, 0) >= MOST_ATTEMPTS;
    }

    private static Stream<LockTerms> locks(List<RescueAction> actions, Act act) {
        return actions.stream().filter(each -> each.act() == act).map(RescueAction::terms);
    }
}
