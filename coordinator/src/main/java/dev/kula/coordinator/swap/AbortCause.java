package dev.kula.coordinator.swap;

import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Why a swap was called off.
 *
 * @param seats the seats at which it stopped, by their fault or not. They are suspended briefly, so that the next round
 *     does not propose the same swap.
 * @param noShows those seats against which there is evidence
 */
public record AbortCause(String reason, List<Integer> seats, List<NoShow> noShows) {
    private static final int LONGEST_QUOTE = 300;

    public AbortCause {
        seats = List.copyOf(seats);
        noShows = List.copyOf(noShows);
    }

    /** The agent's text reaches logs and terminals, so it is truncated and its control characters are removed. */
    static AbortCause declined(MessageToCoordinator.Decline decline) {
        String words = decline.reason();
        String quote =
                words.substring(0, Math.min(words.length(), LONGEST_QUOTE)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
        return of(List.of(decline.seat()), "declined: " + quote, List.of());
    }

    /** Every seat gives up once the leader can no longer release, so the first one to do so is not blamed. */
    static AbortCause gaveUp(
            MessageToCoordinator.GiveUp giveUp, Proposal proposal, Instant now, NetworkConfig network) {
        return StepTimeouts.isRunningOut(proposal, now, network)
                ? new AbortCause("time ran out", List.of(), List.of())
                : of(List.of(giveUp.seat()), "gave up", List.of());
    }

    /**
     * A step timed out. Without evidence against a seat, the reason says only what the coordinator saw, since the fault
     * may be its own.
     */
    static AbortCause late(List<Integer> seats, NoShow.Duty step, List<NoShow> noShows) {
        if (!noShows.isEmpty()) {
            return of(noShows.stream().map(NoShow::seat).toList(), "did not " + step + " in time", noShows);
        }
        String unseen = seats.isEmpty() ? "every lock final" : nameOf(seats) + " " + step;
        return new AbortCause("the coordinator did not see " + unseen + " in time", seats, noShows);
    }

    private static AbortCause of(List<Integer> seats, String deed, List<NoShow> noShows) {
        return new AbortCause(nameOf(seats) + " " + deed, seats, noShows);
    }

    private static String nameOf(List<Integer> seats) {
        return (seats.size() == 1 ? "seat " : "seats ")
                + seats.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
}
