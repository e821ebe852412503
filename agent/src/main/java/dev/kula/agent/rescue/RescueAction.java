package dev.kula.agent.rescue;

import dev.kula.protocol.lock.LockTerms;

/** What one lock needs, and how far that has got. */
public record RescueAction(LockTerms terms, Act act, Status status) {

    /** What brings a lock's funds home. */
    public enum Act {
        CLAIM,
        REFUND,
        WITHDRAW
    }

    /** Where an act stands. */
    public enum Status {
        /** A claim needs secrets that are not public yet, or a refund needs its deadline. */
        WAITING,
        /** The contract would take it now. Outside a dry run, it waits for its turn. */
        DUE,
        SENT,
        /** It is in a block. */
        DONE,
        /** The deadline passed with the lock unclaimed. */
        MISSED,
        /** It may be junk, and its allowance is spent or there is no gas to spare. */
        SKIPPED,
        /** The account that pays for gas holds too little on that chain. */
        NO_GAS,
        /** It was sent several times, to no effect. */
        FAILED,
        /** Only the owner's key can withdraw. */
        NEEDS_OWNER;

        /** Whether it is told once, after which the act is forgotten. */
        public boolean isLast() {
            return this == DONE || this == MISSED;
        }
    }

    RescueAction with(Status next) {
        return new RescueAction(terms, act, next);
    }
}
