package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import java.util.Optional;

/** What a signed joint lock would do if it were sent now. Trying it shows a node no secret. */
public sealed interface JointLockTrial {
    /** It would succeed, given this gas limit. */
    record Passed(long gas) implements JointLockTrial {}

    /**
     * It would revert.
     *
     * @param cause printable words
     * @param sender the sender whose funds, approval or signature is lacking, if the fault is clearly a sender's
     */
    record Reverted(String cause, Optional<Address> sender) implements JointLockTrial {}
}
