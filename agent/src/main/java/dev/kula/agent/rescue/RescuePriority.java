package dev.kula.agent.rescue;

/** How sure a rescuer is that a lock is worth its gas. Anyone can lock anything to an address. */
enum RescuePriority {
    /** The user or the journal names it, or an owner made it and is to get it back. */
    VOUCHED,
    /** It holds a listed asset, and is worth more than its gas or, with no price, is in a live swap of an owner's. */
    LISTED,
    /** It holds an unlisted asset, and is among the first few of those in a live swap of an owner's. */
    UNLISTED,
    /** It gets only gas that nothing else needs. */
    JUNK
}
