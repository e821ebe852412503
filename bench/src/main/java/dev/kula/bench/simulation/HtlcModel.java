package dev.kula.bench.simulation;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The Htlc's rules. It is open so that tests can break one; a suite that runs on it and on a real node keeps it true. */
class HtlcModel {
    /** What every account starts with, of every asset. */
    static final BigInteger ENDOWMENT = BigInteger.TEN.pow(18);

    /** The contract's storage and logs after some block. It never changes, so old blocks can be read and restored. */
    record Storage(Map<Terms, LockState> locks, Map<Bytes32, List<Secret>> revealed) {
        static final Storage EMPTY = new Storage(Map.of(), Map.of());

        LockState stateOf(Terms terms) {
            return locks.getOrDefault(terms, LockState.NONE);
        }

        BigInteger balance(Address owner, ChainAsset asset) {
            BigInteger balance = ENDOWMENT;
            for (Map.Entry<Terms, LockState> lock : locks.entrySet()) {
                Terms terms = lock.getKey();
                BigInteger units =
                        terms.amount().asset().equals(asset) ? terms.amount().units() : BigInteger.ZERO;
                if (terms.sender().equals(owner) && lock.getValue() != LockState.REFUNDED) {
                    balance = balance.subtract(units);
                }
                if (terms.recipient().equals(owner) && lock.getValue() == LockState.CLAIMED) {
                    balance = balance.add(units);
                }
            }
            return balance;
        }

        private Storage with(Terms terms, LockState state) {
            Map<Terms, LockState> next = new LinkedHashMap<>(locks);
            next.put(terms, state);
            return new Storage(next, revealed);
        }

        private Storage revealing(Bytes32 hashlock, List<Secret> secrets) {
            Map<Bytes32, List<Secret>> next = new HashMap<>(revealed);
            next.put(hashlock, secrets);
            return new Storage(locks, next);
        }
    }

    /** Rule 4. */
    boolean takesClaim(Terms terms, Instant time) {
        return time.isBefore(terms.deadline());
    }

    /** Rule 4. */
    boolean takesRefundWithNoWaiver(Terms terms, Instant time) {
        return !time.isBefore(terms.deadline());
    }

    /** Rule 5. */
    boolean logsSecrets() {
        return true;
    }

    Storage run(Storage before, Address caller, Action action, Instant time, Address htlc) {
        return switch (action) {
            case Action.Lock(Terms terms) ->
                mayLock(before, caller, terms, time) ? before.with(terms, LockState.LOCKED) : before;
            case Action.Claim(List<Terms> locks, List<Secret> secrets) -> claim(before, locks, secrets, time);
            case Action.TakeBack(List<Refund> refunds) -> refund(before, refunds, time, htlc);
            case Action.Nothing nothing -> before;
        };
    }

    private static boolean mayLock(Storage storage, Address caller, Terms terms, Instant time) {
        return caller.equals(terms.sender())
                && storage.stateOf(terms) == LockState.NONE
                && time.isBefore(terms.deadline())
                && storage.balance(caller, terms.amount().asset())
                                .compareTo(terms.amount().units())
                        >= 0;
    }

    private Storage claim(Storage before, List<Terms> locks, List<Secret> secrets, Instant time) {
        Bytes32 hashlock = Plan.hashlockOf(secrets.stream().map(Secret::hash).toList());
        if (!locks.stream().allMatch(terms -> terms.hashlock().equals(hashlock))) {
            return before;
        }
        Storage storage = before;
        for (Terms terms : locks) {
            if (storage.stateOf(terms) == LockState.LOCKED && takesClaim(terms, time)) {
                storage =
                        (logsSecrets() ? storage.revealing(hashlock, secrets) : storage).with(terms, LockState.CLAIMED);
            }
        }
        return storage;
    }

    private Storage refund(Storage before, List<Refund> refunds, Instant time, Address htlc) {
        Storage storage = before;
        for (Refund refund : refunds) {
            Terms terms = refund.terms();
            if (storage.stateOf(terms) == LockState.LOCKED
                    && (takesRefundWithNoWaiver(terms, time)
                            || refund.waiver()
                                    .filter(waiver -> waiver.isValidFor(terms, htlc))
                                    .isPresent())) {
                storage = storage.with(terms, LockState.REFUNDED);
            }
        }
        return storage;
    }
}
