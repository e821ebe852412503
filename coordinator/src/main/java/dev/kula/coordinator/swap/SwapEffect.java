package dev.kula.coordinator.swap;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.message.MessageToAgent;
import java.util.List;

/** An action to take once the new state is stored. An effect that is lost is requested again after a later event. */
public sealed interface SwapEffect {

    /** A message for an owner's agent, if it is connected. */
    record Send(Address owner, MessageToAgent message) implements SwapEffect {}

    /**
     * Tries a joint lock or a direct swap, answers with {@link SwapEvent.LockTried}, and has the relayer send it if the
     * trial passed and the swap is still locking.
     */
    record MakeLock(SignedJointLock lock) implements SwapEffect {}

    /** Claims one chain's legs in a batch. */
    record ClaimLegs(ChainId chain, List<LockTerms> locks, List<Secret> secrets) implements SwapEffect {}

    /** Returns a leg to its sender. */
    record RefundLeg(RefundRequest refund) implements SwapEffect {}

    /** Pays a leg of a closed joint lock to its owner, if whoever closed the lock left it owed. */
    record PayIfOwed(LockTerms leg, Address owner) implements SwapEffect {}

    /** Searches for the log of the claim of this lock, to answer with {@link SwapEvent.Revealed}. */
    record FindSecrets(LockTerms claimed) implements SwapEffect {}

    /** Leaves an owner out of the next rounds, without blame. The state's {@link AbortCause} names the no-shows. */
    record SuspendOwner(Address owner, String cause) implements SwapEffect {}
}
