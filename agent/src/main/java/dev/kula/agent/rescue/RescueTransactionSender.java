package dev.kula.agent.rescue;

import dev.kula.agent.rescue.RescueAction.Act;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends what is due on one chain, and tells when it is done. */
final class RescueTransactionSender {
    private static final int MOST_ATTEMPTS = 3;
    private static final int JUNK_AT_A_TIME = 8;

    private final Chain chain;
    private final TransactionPublisher publisher;
    private final RescueRequest errand;
    private final RescueRules rules;
    private final SwapGasReserves shares = new SwapGasReserves();

    /** By the finding as it was when due. */
    private final Map<RescueAction, Integer> attempts = new LinkedHashMap<>();

    /** An act that the contract would take now. */
    record Due(RescueAction finding, RescuePriority priority) {
        /** Everything else can wait: a refund has no deadline, and another claim may be of junk. */
        boolean isVouchedClaim() {
            return priority == RescuePriority.VOUCHED && finding.act() == Act.CLAIM;
        }
    }

    /** What still waits for its secrets: how many locks that are vouched for, and which live swaps. */
    record ClaimsToCome(int vouched, Set<Bytes32> swaps) {}

    RescueTransactionSender(Chain chain, TransactionPublisher publisher, RescueRequest errand, RescueRules rules) {
        this.chain = chain;
        this.publisher = publisher;
        this.errand = errand;
        this.rules = rules;
    }

    void tend() {
        publisher.tend();
    }

    boolean isIdle() {
        return publisher.isIdle();
    }

    /** Gives what has failed its attempts again. */
    void renew() {
        attempts.replaceAll((due, count) -> 0);
    }

    /** Forgets the acts on a lock that has closed, and returns those that took effect. */
    List<RescueAction> done(LockLogScanner.FoundLock seen) {
        LockState state = seen.reading().latest();
        List<RescueAction> done = new ArrayList<>();
        for (Act act : Act.values()) {
            var due = new RescueAction(seen.terms(), act, Status.DUE);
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
     * Returns where each act stands afterward. Every other act leaves the gas of the claims that are vouched for, and the
     * shares of the swaps that wait.
     *
     * @param due in the order in which the acts deserve gas
     */
    List<RescueAction> send(List<Due> due, ClaimsToCome toCome, Map<Bytes32, List<Secret>> secrets) {
        BigInteger balance =
                chain.balance(errand.payer(), ChainAsset.nativeOf(chain.config().id()));
        if (balance.signum() == 0) {
            return due.stream().map(each -> each.finding().with(Status.NO_GAS)).toList();
        }
        boolean wasIdle = publisher.isIdle();
        long room = claimsWithinReach(due, toCome, balance);
        List<RescueAction> after = new ArrayList<>();
        List<RescueAction> vouched = new ArrayList<>();
        List<RescueAction> listed = new ArrayList<>();
        List<Due> doubtful = new ArrayList<>();
        for (Due each : due.stream()
                .sorted(Comparator.comparing(one -> one.finding().act() != Act.CLAIM))
                .toList()) {
            if (rules.waitsForRealClaims(each.priority())) {
                doubtful.add(each);
            } else if (each.isVouchedClaim()) {
                vouched.add(each.finding());
            } else if (room-- > 0) {
                listed.add(each.finding());
            } else {
                after.add(each.finding().with(isOnItsWay(each.finding()) ? Status.SENT : Status.NO_GAS));
            }
        }
        after.addAll(dispatch(vouched, wasIdle, secrets));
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

    /** Junk leaves half of the wallet's gas reserve for the real claims of another day, whatever a round of it burns. */
    private boolean hasGasForJunk(long room, BigInteger balance) {
        BigInteger floor = chain.config().gasReserve().shiftRight(1).add(chain.gasToSettle(0, JUNK_AT_A_TIME));
        return room >= JUNK_AT_A_TIME && balance.compareTo(floor) > 0;
    }

    /**
     * The doubtful acts that go in this round. The others are added to {@code left}. The contract does not limit the gas
     * that a token burns in a withdrawal, so one goes alone, and only while no claim is to come.
     */
    private List<RescueAction> choose(
            List<Due> doubtful, long room, boolean hasGasForJunk, boolean isNothingToCome, List<RescueAction> left) {
        long places = Math.min(room, hasGasForJunk ? JUNK_AT_A_TIME : 1);
        List<RescueAction> going = new ArrayList<>();
        for (Due each : doubtful) {
            RescueAction finding = each.finding();
            boolean isWithdrawal = finding.act() == Act.WITHDRAW;
            boolean deservesGas = isWithdrawal
                    ? hasGasForJunk && isNothingToCome
                    : hasGasForJunk || each.priority() != RescuePriority.JUNK;
            if (deservesGas && !isSpent(finding) && places > 0 && (!isWithdrawal || going.isEmpty())) {
                going.add(finding);
                places = isWithdrawal ? 0 : places - 1;
            } else if (isOnItsWay(finding)) {
                left.add(finding.with(Status.SENT));
            } else {
                left.add(finding.with(isSpent(finding) ? Status.FAILED : deservesGas ? Status.DUE : Status.SKIPPED));
            }
        }
        return going;
    }

    /** How many other acts than vouched claims the payer can afford, each at a claim's full gas limit and today's bid. */
    private long claimsWithinReach(List<Due> due, ClaimsToCome toCome, BigInteger balance) {
        long vouched =
                toCome.vouched() + due.stream().filter(Due::isVouchedClaim).count();
        BigInteger setAside = shares.update(
                toCome.swaps(),
                locks(due.stream().map(Due::finding).toList(), Act.CLAIM)
                        .map(LockTerms::hashlock)
                        .collect(Collectors.toSet()),
                balance);
        if ((vouched == 0 && setAside.signum() == 0) || due.stream().allMatch(Due::isVouchedClaim)) {
            return Integer.MAX_VALUE;
        }
        BigInteger withMargin = chain.gasToSettle(0, 1);
        BigInteger free = balance.subtract(setAside.max(withMargin.multiply(BigInteger.valueOf(vouched))));
        // Rounded up, since one claim costs a small part of its limit.
        return free.signum() <= 0
                ? 0
                : free.multiply(MinimumGasLimits.CLAIM_FEE_MARGIN)
                                .divide(withMargin.max(BigInteger.ONE))
                                .min(BigInteger.valueOf(Integer.MAX_VALUE))
                                .longValueExact()
                        + 1;
    }

    private boolean isOnItsWay(RescueAction due) {
        return publisher.isPending(purposeOf(due.act()), due.terms());
    }

    /** A claim is asked for at every round. Another act is repeated only once all that was sent is final. */
    private List<RescueAction> dispatch(List<RescueAction> due, boolean wasIdle, Map<Bytes32, List<Secret>> secrets) {
        List<RescueAction> after = new ArrayList<>();
        // Claims go first: they have a deadline.
        locks(due, Act.CLAIM)
                .collect(Collectors.groupingBy(LockTerms::hashlock, LinkedHashMap::new, Collectors.toList()))
                .forEach((hashlock, locks) -> publisher.claim(locks, Objects.requireNonNull(secrets.get(hashlock))));
        List<RescueAction> now = due.stream()
                .filter(each -> attempts.getOrDefault(each, 0) == 0 || (wasIdle && !isSpent(each)))
                .toList();
        List<RefundWaiver> waivers = errand.journal().waivers();
        publisher.refund(locks(now, Act.REFUND)
                .map(lock -> new RefundRequest(
                        lock,
                        waivers.stream()
                                .filter(each -> each.lock().equals(lock.id()))
                                .findFirst()))
                .toList());
        locks(now, Act.WITHDRAW).forEach(lock -> publisher.withdraw(lock, errand.withdrawTo()));
        for (RescueAction each : due) {
            // The publisher passes over an act that comes too soon or that it cannot pay for, and that is no attempt.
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

    /** A claim is worth trying until its deadline. */
    private boolean isSpent(RescueAction due) {
        return due.act() != Act.CLAIM && attempts.getOrDefault(due, 0) >= MOST_ATTEMPTS;
    }

    private static Stream<LockTerms> locks(List<RescueAction> findings, Act act) {
        return findings.stream().filter(each -> each.act() == act).map(RescueAction::terms);
    }
}
