package dev.kula.agent.rescue;

import dev.kula.agent.rescue.Finding.Act;
import dev.kula.agent.rescue.Finding.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.Publisher;
import dev.kula.chain.Purpose;
import dev.kula.chain.queue.GasLimits;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.lock.Waiver;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends what is due on one chain, and tells when it is done. */
final class Dispatcher {
    private static final int MOST_ATTEMPTS = 3;
    private static final int JUNK_AT_A_TIME = 8;

    private final Chain chain;
    private final Publisher publisher;
    private final Errand errand;
    private final RescueRules rules;

    /** By the finding as it was when due. */
    private final Map<Finding, Integer> attempts = new LinkedHashMap<>();

    /** An act that the contract would take now. */
    record Due(Finding finding, Priority priority) {}

    /** What still waits for its secrets: how many locks that are vouched for, and how many other live swaps. */
    record ClaimsToCome(int vouched, int swaps) {
        int all() {
            return vouched + swaps;
        }
    }

    Dispatcher(Chain chain, Publisher publisher, Errand errand, RescueRules rules) {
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
    List<Finding> done(LockLogScanner.Sighting seen) {
        LockState state = seen.reading().latest();
        List<Finding> done = new ArrayList<>();
        for (Act act : Act.values()) {
            var due = new Finding(seen.terms(), act, Status.DUE);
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
     * Returns where each act stands afterward. A lower priority waits while a claim of a higher one is due, and leaves the
     * gas of those that are still to come.
     *
     * @param due in the order in which the acts deserve gas
     */
    List<Finding> send(List<Due> due, ClaimsToCome toCome, Map<Bytes32, List<Secret>> secrets) {
        BigInteger balance =
                chain.balance(errand.payer(), ChainAsset.nativeOf(chain.config().id()));
        if (balance.signum() == 0) {
            return due.stream().map(each -> each.finding().with(Status.NO_GAS)).toList();
        }
        boolean wasIdle = publisher.isIdle();
        List<Finding> after = new ArrayList<>();
        List<Due> doubtful = due.stream()
                .filter(each -> rules.waitsForRealClaims(each.priority()))
                .toList();
        List<Due> real = due.stream()
                .filter(each -> !rules.waitsForRealClaims(each.priority()))
                .toList();
        after.addAll(dispatch(affordable(real, balance, toCome, after), wasIdle, secrets));
        if (doubtful.isEmpty()) {
            return after;
        }
        // Junk leaves half of the wallet's gas reserve for the real claims of another day.
        boolean hasGasForJunk = balance.compareTo(chain.config().gasReserve().shiftRight(1)) > 0
                && publisher.canPayForClaims(toCome.all() + JUNK_AT_A_TIME);
        List<Finding> wanted = new ArrayList<>();
        for (Due each : doubtful) {
            if (hasGasForJunk || each.priority() != Priority.JUNK || isOnItsWay(each.finding())) {
                wanted.add(each.finding());
            } else {
                after.add(each.finding().with(Status.SKIPPED));
            }
        }
        boolean mayGo = real.stream().noneMatch(each -> each.finding().act() == Act.CLAIM)
                && (toCome.all() == 0 || publisher.canPayForClaims(toCome.all() + 1));
        List<Finding> now = wanted.stream()
                .filter(each -> mayGo && !isSpent(each))
                .limit(hasGasForJunk ? JUNK_AT_A_TIME : 1)
                .toList();
        after.addAll(dispatch(now, wasIdle, secrets));
        wanted.stream()
                .filter(each -> !now.contains(each))
                .forEach(each -> after.add(
                        each.with(isOnItsWay(each) ? Status.SENT : isSpent(each) ? Status.FAILED : Status.DUE)));
        return after;
    }

    /**
     * The acts that can go without taking the gas of a claim that ranks higher. The others are added to {@code held}.
     * Another swap's claim is left its gas with no margin for fees, or its decoys could hold back a real payment.
     */
    private List<Finding> affordable(List<Due> real, BigInteger balance, ClaimsToCome toCome, List<Finding> held) {
        long vouched = toCome.vouched()
                + real.stream()
                        .filter(each -> each.priority() == Priority.VOUCHED
                                && each.finding().act() == Act.CLAIM)
                        .count();
        if (vouched + toCome.swaps() == 0 || real.stream().allMatch(each -> each.priority() == Priority.VOUCHED)) {
            return real.stream().map(Due::finding).toList();
        }
        BigInteger aClaim =
                chain.gasToSettle(0, 1).divide(GasLimits.CLAIM_FEE_MARGIN).max(BigInteger.ONE);
        long claims = balance.divide(aClaim)
                        .min(BigInteger.valueOf(Integer.MAX_VALUE))
                        .longValueExact()
                - vouched * GasLimits.CLAIM_FEE_MARGIN.longValueExact();
        List<Finding> going = new ArrayList<>();
        for (Due each : real) {
            if (each.priority() == Priority.VOUCHED) {
                going.add(each.finding());
            } else if (each.priority() == Priority.MAIN ? vouched == 0 || claims > 0 : claims > toCome.swaps()) {
                going.add(each.finding());
                claims--;
            } else {
                held.add(each.finding().with(isOnItsWay(each.finding()) ? Status.SENT : Status.NO_GAS));
            }
        }
        return going;
    }

    private boolean isOnItsWay(Finding due) {
        return publisher.isPending(purposeOf(due.act()), due.terms());
    }

    /** A claim is asked for at every round. Another act is repeated only once all that was sent is final. */
    private List<Finding> dispatch(List<Finding> due, boolean wasIdle, Map<Bytes32, List<Secret>> secrets) {
        List<Finding> after = new ArrayList<>();
        // Claims go first: they have a deadline.
        locks(due, Act.CLAIM)
                .collect(Collectors.groupingBy(Terms::hashlock, LinkedHashMap::new, Collectors.toList()))
                .forEach((hashlock, locks) -> publisher.claim(locks, Objects.requireNonNull(secrets.get(hashlock))));
        List<Finding> now = due.stream()
                .filter(each -> attempts.getOrDefault(each, 0) == 0 || (wasIdle && !isSpent(each)))
                .toList();
        List<Waiver> waivers = errand.journal().waivers();
        publisher.refund(locks(now, Act.REFUND)
                .map(lock -> new Refund(
                        lock,
                        waivers.stream()
                                .filter(each -> each.lock().equals(lock.id()))
                                .findFirst()))
                .toList());
        locks(now, Act.WITHDRAW).forEach(lock -> publisher.withdraw(lock, errand.withdrawTo()));
        for (Finding each : due) {
            // The publisher passes over an act that comes too soon or that it cannot pay for, and that is no attempt.
            boolean isOnItsWay = isOnItsWay(each);
            if (isOnItsWay && now.contains(each)) {
                attempts.merge(each, 1, Integer::sum);
            }
            after.add(each.with(isOnItsWay ? Status.SENT : statusUnsent(each)));
        }
        return after;
    }

    private Status statusUnsent(Finding due) {
        if (isSpent(due)) {
            return Status.FAILED;
        }
        return publisher.isIdle() && !attempts.containsKey(due) ? Status.NO_GAS : Status.DUE;
    }

    private static Purpose purposeOf(Act act) {
        return switch (act) {
            case CLAIM -> Purpose.CLAIM;
            case REFUND -> Purpose.REFUND;
            case WITHDRAW -> Purpose.WITHDRAW;
        };
    }

    /** A claim is worth trying until its deadline. */
    private boolean isSpent(Finding due) {
        return due.act() != Act.CLAIM && attempts.getOrDefault(due, 0) >= MOST_ATTEMPTS;
    }

    private static Stream<Terms> locks(List<Finding> findings, Act act) {
        return findings.stream().filter(each -> each.act() == act).map(Finding::terms);
    }
}
