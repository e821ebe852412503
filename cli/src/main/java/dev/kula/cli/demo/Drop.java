package dev.kula.cli.demo;

import dev.kula.agent.Agent;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.Effects;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** An owner whose agent vanishes just before a step. */
record Drop(String owner, Drop.Step step) {
    enum Step {
        ACCEPT,
        LOCK,
        RELEASE,
        CLAIM
    }

    static Drop parse(String text, List<String> owners) {
        int colon = text.lastIndexOf(':');
        String name = text.substring(0, Math.max(colon, 0));
        Step step = Arrays.stream(Step.values())
                .filter(each -> colon > 0 && each.name().equalsIgnoreCase(text.substring(colon + 1)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--drop " + Text.quoted(text)
                        + ": write OWNER:STEP, where STEP is accept, lock, release or claim"));
        // A wants file folds its usernames to upper case.
        String owner = Stream.concat(
                        owners.stream().filter(name::equals), owners.stream().filter(name::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--drop: the market has no owner " + Text.quoted(name)));
        return new Drop(owner, step);
    }

    String describe() {
        return owner + " vanishes before it can " + step.name().toLowerCase(Locale.ROOT);
    }

    /** Between its release and its claim an agent does nothing, so one that is to miss its claim goes at its release. */
    Effects around(Effects effects) {
        return (seat, effect) -> {
            boolean now = switch (step) {
                case ACCEPT -> effect instanceof SeatEffect.SendAcceptance;
                case LOCK -> effect instanceof SeatEffect.Lock;
                case RELEASE, CLAIM -> effect instanceof SeatEffect.SendSecret;
            };
            if (!now || step == Step.CLAIM) {
                effects.run(seat, effect);
            }
            if (now) {
                throw new Agent.Halt(describe());
            }
        };
    }
}
