package dev.kula.cli.demo;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An owner whose agent vanishes just before a step. */
record SimulatedAgentDropout(String owner, SimulatedAgentDropout.DropoutStep step) {
    enum DropoutStep {
        ACCEPT,
        LOCK,
        RELEASE,
        CLAIM
    }

    static List<SimulatedAgentDropout> parseAll(List<String> texts, List<String> owners) {
        List<SimulatedAgentDropout> all =
                texts.stream().map(text -> parse(text, owners)).toList();
        if (all.stream().map(SimulatedAgentDropout::owner).distinct().count() < all.size()) {
            throw new BadInputException("--drop names an owner twice, and an agent vanishes only once");
        }
        return all;
    }

    private static SimulatedAgentDropout parse(String text, List<String> owners) {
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
}
