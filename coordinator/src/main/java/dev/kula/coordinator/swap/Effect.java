package dev.kula.coordinator.swap;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.message.ToAgent;
import java.util.List;

/** What to do once the new state is stored. An effect that is lost comes again with a later event. */
public sealed interface Effect {

    /** A message for an owner's agent, if it is connected. */
    record Send(Address owner, ToAgent message) implements Effect {}

    /** Claims one chain's legs in a batch. */
    record ClaimLegs(ChainId chain, List<Terms> locks, List<Secret> secrets) implements Effect {}

    /** Returns a leg to its sender. */
    record RefundLeg(Refund refund) implements Effect {}

    /** Searches for the log of the claim of this lock, to answer with {@link SwapEvent.Revealed}. */
    record FindSecrets(Terms claimed) implements Effect {}

    /** Leaves an owner out of the next rounds, without blame. The state's {@link Cause} names the no-shows. */
    record SitOut(Address owner) implements Effect {}
}
