package dev.kula.agent.journal;

/**
 * A value that is kept outside the journal and cannot be copied with it. The journal records the newest one, so a journal
 * that records another is an older copy.
 */
public interface AntiRollbackSeal {
    /** What {@link #read} gives where there is no seal. */
    String NONE = "";

    String read();

    /** Replaces the seal, durably, with a value that it has never had, and returns that. */
    String renew();
}
