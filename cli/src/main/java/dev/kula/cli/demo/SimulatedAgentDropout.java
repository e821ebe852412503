package dev.kula.cli.demo;

import dev.kula.agent.Agent;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Bytes32;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An owner whose agent vanishes just before a step. */
record SimulatedAgentDropout(String owner, SimulatedAgentDropout.DropoutStep step) {
    enum DropoutStep {
        ACCEPT,
        LOCK,
        RELEASE,
        CLAIM
    }

    static SimulatedAgentDropout parse(String text, List<String> owners) {
        int colon = text.lastIndexOf(':');
        String name = text.substring(0, Math.max(colon, 0));
        DropoutStep step = Arrays.stream(DropoutStep.values())
                .filter(each -> colon > 0 && each.name().equalsIgnoreCase(text.substring(colon + 1)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--drop " + DisplayText.quoted(text)
                        + ": write OWNER:STEP, where STEP is accept, lock, release or claim"));
        // A wants file folds its usernames to upper case.
        String owner = Stream.concat(
                        owners.stream().filter(name::equals), owners.stream().filter(name::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException("--drop: the market has no owner " + DisplayText.quoted(name)));
        return new SimulatedAgentDropout(owner, step);
    }

    String describe() {
        return owner + " vanishes before it can " + step.name().toLowerCase(Locale.ROOT);
    }

    String describeAfterSigning() {
        return owner + " vanishes once it has signed, with nothing to release or claim";
    }

    /**
     * Between its release and its claim an agent does nothing, so one that is to miss its claim stops acting right after its
     * release. An inner seat neither releases nor claims, so for both steps it stops right after it signs. It stays
     * connected, since hanging up could lose the secret or the signature on its way.
     *
     * @param isInnerIn whether the owner has only inner seats in a swap
     * @param releasedIn completes with the swap in which it sent its last message, and which can settle without it
     */
    SeatEffectRunner around(
            SeatEffectRunner effects, Predicate<Bytes32> isInnerIn, CompletableFuture<Bytes32> releasedIn) {
        return (seat, effect) -> {
            if (releasedIn.isDone()) {
                return;
            }
            boolean stopsBefore = switch (step) {
                case ACCEPT -> effect instanceof SeatEffect.SendAcceptance;
                case LOCK ->
                    effect instanceof SeatEffect.Lock
                            || effect instanceof SeatEffect.ApproveJointLock
                            || effect instanceof SeatEffect.SendSignature;
                case RELEASE -> effect instanceof SeatEffect.SendSecret;
                case CLAIM -> false;
            };
            if (stopsBefore) {
                throw new Agent.Halt(describe());
            }
            effects.run(seat, effect);
            boolean wasLast = effect instanceof SeatEffect.SendSecret
                    || (effect instanceof SeatEffect.SendSignature && isInnerIn.test(seat.swap()));
            if (wasLast && (step == DropoutStep.RELEASE || step == DropoutStep.CLAIM)) {
                releasedIn.complete(seat.swap());
            }
        };
    }
}
