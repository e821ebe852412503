package dev.kula.agent.rescue;

import dev.kula.agent.rescue.Finding.Act;
import dev.kula.agent.rescue.Finding.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.Publisher;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends what is due on one chain, and tells when it is done. */
final class Dispatcher {
    private static final int MOST_ATTEMPTS = 3;

    private final Chain chain;
    private final Publisher publisher;
    private final Address payer;
    private final Address withdrawTo;

    /** By the finding as it was when due. */
    private final Map<Finding, Integer> attempts = new LinkedHashMap<>();

    Dispatcher(Chain chain, Publisher publisher, Address payer, Address withdrawTo) {
        this.chain = chain;
        this.publisher = publisher;
        this.payer = payer;
        this.withdrawTo = withdrawTo;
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
    List<Finding> done(Lookout.Sighting seen) {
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

    /** Returns where each act stands afterward. An act is repeated only once all that was sent is final. */
    List<Finding> send(List<Finding> due, Map<Bytes32, List<Secret>> secrets) {
        if (due.isEmpty()
                || chain.balance(payer, ChainAsset.nativeOf(chain.config().id()))
                                .signum()
                        == 0) {
            return due.stream().map(each -> each.with(Status.NO_GAS)).toList();
        }
        boolean wasIdle = publisher.isIdle();
        List<Finding> now = due.stream()
                .filter(each -> !attempts.containsKey(each) || (wasIdle && !isSpent(each)))
                .toList();
        List<Finding> after = due.stream()
                .map(each -> each.with(wasIdle && isSpent(each) ? Status.FAILED : Status.SENT))
                .toList();
        // Claims go first: they have a deadline.
        locks(now, Act.CLAIM)
                .collect(Collectors.groupingBy(Terms::hashlock, LinkedHashMap::new, Collectors.toList()))
                .forEach((hashlock, locks) -> publisher.claim(locks, Objects.requireNonNull(secrets.get(hashlock))));
        publisher.refund(locks(now, Act.REFUND)
                .map(lock -> new Refund(lock, Optional.empty()))
                .toList());
        locks(now, Act.WITHDRAW).forEach(lock -> publisher.withdraw(lock, withdrawTo));
        // The publisher passes over a repeat that comes too soon, and that is no attempt.
        if (!publisher.isIdle()) {
            now.forEach(each -> attempts.merge(each, 1, Integer::sum));
        }
        return after;
    }

    /** A claim is worth trying until its deadline. */
    private boolean isSpent(Finding due) {
        return due.act() != Act.CLAIM && attempts.getOrDefault(due, 0) >= MOST_ATTEMPTS;
    }

    private static Stream<Terms> locks(List<Finding> findings, Act act) {
        return findings.stream().filter(each -> each.act() == act).map(Finding::terms);
    }
}
