package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.lock.LockTerms;

/**
 * The transaction that one leg needs, and its status.
 *
 * @param to who gets the funds
 */
public record RescueAction(LockTerms terms, Act act, Address to, Status status) {

    /** The kind of transaction that recovers a lock's funds. */
    public enum Act {
        CLAIM,
        REFUND,
        WITHDRAW
    }

    /** How far the action has got. */
    public enum Status {
        /** A claim needs secrets that are not public yet, or a refund needs its deadline. */
        WAITING,
        /** The contract would accept it now. Unless this is a dry run, it is waiting for its turn. */
        DUE,
        SENT,
        /** It is in a block. */
        DONE,
        /** The deadline passed with the lock unclaimed. */
        MISSED,
        /** The lock may be junk, and its quota is used up or there is no gas to spare. */
        SKIPPED,
        /** The account that pays for gas holds too little on that chain. */
        NO_GAS,
        /** It was sent several times, to no effect. */
        FAILED,
        /** Only the owner's key can withdraw from the Htlc. */
        NEEDS_OWNER;

        /** Whether this status is final. It is reported once, and then the action is forgotten. */
        public boolean isLast() {
            return this == DONE || this == MISSED;
        }
    }

    static RescueAction of(LockLogScanner.FoundLock seen, Act act, Status status, RescueRequest request) {
        Address to = switch (act) {
            case CLAIM -> seen.terms().recipient();
            case REFUND -> seen.terms().sender();
            case WITHDRAW -> seen.payee().equals(request.payer()) ? request.withdrawTo() : seen.payee();
        };
        return new RescueAction(seen.terms(), act, to, status);
    }

    /** Whether a swap's funds wait for secrets or a deadline. A bond waits for weeks, and nobody else can take it. */
    public boolean isWaitingInSwap() {
        return status == Status.WAITING && !Bond.isBond(terms);
    }

    RescueAction with(Status next) {
        return new RescueAction(terms, act, to, next);
    }
}
