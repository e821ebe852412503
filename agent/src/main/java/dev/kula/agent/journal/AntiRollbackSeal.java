package dev.kula.agent.journal;

/**
 * Detects that the journal was replaced by an older copy. The seal is a value that is kept outside the journal and
 * cannot be copied with it. The journal records the current value, so a journal that records any other is a copy.
 */
public interface AntiRollbackSeal {
    /** What {@link #read} gives where there is no seal. */
    String NONE = "";

    String read();

    /** Replaces the seal, durably, with a value that it has never had, and returns that. */
    String renew();
}
