package dev.kula.agent.rescue;

/** How sure a rescuer is that a lock is worth its gas. Anyone can lock anything to an address. */
enum Priority {
    /** The user or the journal names it, or an owner made it. */
    VOUCHED,
    /** It holds a listed asset, and is either in one of the owners' swaps or worth more than its gas. */
    LISTED,
    /** It holds an unlisted asset, and is among the first few of those in one of the owners' swaps. */
    UNLISTED,
    /** It gets only gas that nothing else needs. */
    JUNK
}
