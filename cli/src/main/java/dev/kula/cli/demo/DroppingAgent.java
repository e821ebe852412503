package dev.kula.cli.demo;

import dev.kula.agent.Agent;
import dev.kula.agent.AgentListener;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.Proposal;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes one owner's agent vanish at its step, and remembers how far it got. */
final class DroppingAgent implements AgentListener {
    private final SimulatedAgentDropout dropout;
    /** The swaps in which the owner has only inner seats. */
    private final Set<Bytes32> innerIn = ConcurrentHashMap.newKeySet();

    private volatile boolean hasHalted;
    /** The swap in which it has sent all that the others need, and which can therefore settle without it. */
    private volatile @Nullable Bytes32 finishedIn;

    DroppingAgent(SimulatedAgentDropout dropout) {
        this.dropout = dropout;
    }

    @Override
    public void seatStored(SeatState seat) {
        Proposal proposal = seat.proposal();
        if (proposal.seatsOf(proposal.seats().get(seat.seat()).owner()).stream().allMatch(proposal::isInner)) {
            innerIn.add(seat.id().swap());
        }
    }

    /**
     * Between its release and its claim an agent does nothing, so one that is to miss its claim stops acting right after its
     * release. An inner seat neither releases nor claims, so for both steps it stops right after it signs. It stays
     * connected, since hanging up could lose the secret or the signature on its way.
     */
    SeatEffectRunner around(SeatEffectRunner effects) {
        return (seat, effect) -> {
            if (finishedIn != null) {
                return;
            }
            if (stopsBefore(effect)) {
                hasHalted = true;
                throw new Agent.Halt(describe());
            }
            effects.run(seat, effect);
            if (stopsAfter(effect, seat.swap())) {
                finishedIn = seat.swap();
            }
        };
    }

    private boolean stopsBefore(SeatEffect effect) {
        return switch (dropout.step()) {
            case ACCEPT -> effect instanceof SeatEffect.SendAcceptance;
            case LOCK ->
                effect instanceof SeatEffect.Lock
                        || effect instanceof SeatEffect.ApproveJointLock
                        || effect instanceof SeatEffect.SendSignature;
            case RELEASE -> effect instanceof SeatEffect.SendSecret;
            case CLAIM -> false;
        };
    }

    private boolean stopsAfter(SeatEffect effect, Bytes32 swap) {
        // An agent that was to stop at an earlier step has halted before either of these.
        return effect instanceof SeatEffect.SendSecret
                || (effect instanceof SeatEffect.SendSignature && innerIn.contains(swap));
    }

    boolean isGone() {
        return hasHalted || finishedIn != null;
    }

    /** Whether the swap would wait for the owner in vain, if the owner is in it. */
    boolean isMissingFrom(SwapSnapshot swap) {
        return isGone() && (swap.isAborting() || !swap.id().equals(finishedIn));
    }

    String describe() {
        Bytes32 swap = finishedIn;
        return dropout.owner()
                + (swap != null && innerIn.contains(swap)
                        ? " vanishes once it has signed, with nothing to release or claim"
                        : " vanishes before it can " + dropout.step().name().toLowerCase(Locale.ROOT));
    }
}
