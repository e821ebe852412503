package dev.kula.agent.rescue;

import dev.kula.protocol.lock.LockTerms;

/** The transaction that one lock needs, and its status. */
public record RescueAction(LockTerms terms, Act act, Status status) {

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
        /** Only the owner's key can withdraw. */
        NEEDS_OWNER;

        /** Whether this status is final. It is reported once, and then the action is forgotten. */
        public boolean isLast() {
            return this == DONE || this == MISSED;
        }
    }

    RescueAction with(Status next) {
        return new RescueAction(terms, act, next);
    }
}
