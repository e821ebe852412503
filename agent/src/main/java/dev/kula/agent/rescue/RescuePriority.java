package dev.kula.agent.rescue;

/** How sure a rescuer is that a lock is worth its gas. Anyone can lock anything to an address. */
enum RescuePriority {
    /** The user or the journal names the lock, or an owner made it and will get it back. */
    VOUCHED,
    /**
     * The lock holds a listed asset. Either it is worth more than its gas, or it has no price and is in an owner's live
     * swap.
     */
    LISTED,
    /** The lock holds an unlisted asset, and is among the first few such locks in an owner's live swap. */
    UNLISTED,
    /** It gets only gas that nothing else needs. */
    JUNK
}
