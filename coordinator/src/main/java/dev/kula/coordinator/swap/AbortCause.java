package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Why a swap was called off.
 *
 * @param seats the seats at which it stopped, by their fault or not. They are suspended briefly, so that the next round
 *     does not propose the same swap.
 * @param noShows the seats against which there is evidence. More may be named while the locks are refunded.
 */
public record AbortCause(String reason, List<Integer> seats, List<NoShow> noShows) {
    private static final int LONGEST_QUOTE = 300;

    public AbortCause {
        seats = List.copyOf(seats);
        noShows = List.copyOf(noShows);
    }

    /** Adds those of the no-shows whose seats are not named yet. */
    AbortCause naming(List<NoShow> more) {
        Map<Integer, NoShow> bySeat = new LinkedHashMap<>();
        Stream.concat(noShows.stream(), more.stream()).forEach(noShow -> bySeat.putIfAbsent(noShow.seat(), noShow));
        return new AbortCause(reason, seats, List.copyOf(bySeat.values()));
    }

    static AbortCause mislabelled(Plan plan, LockTerms lock) {
        int seat = plan.proposal().seatOf(plan.proposal().legs().get(lock.leg()).from());
        String evidence = "the log of lock " + lock.id() + " names another swap, so its recipient cannot count it";
        return of(
                List.of(seat), "locked under another swap's id", List.of(new NoShow(seat, NoShow.Duty.LOCK, evidence)));
    }

    /** The agent's text reaches logs and terminals, so it is truncated and its control characters are removed. */
    static AbortCause declined(MessageToCoordinator.Decline decline) {
        String words = decline.reason();
        String quote =
                words.substring(0, Math.min(words.length(), LONGEST_QUOTE)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
        return of(List.of(decline.seat()), "declined: " + quote, List.of());
    }

    /** Every seat gives up once the leader can no longer release, so the first one to do so is not blamed. */
    static AbortCause gaveUp(int seat, Proposal proposal, Instant now, NetworkConfig network) {
        return StepTimeouts.isRunningOut(proposal, now, network)
                ? new AbortCause("time ran out", List.of(), List.of())
                : of(List.of(seat), "gave up", List.of());
    }

    /**
     * A step timed out. Without evidence against a seat, the reason says only what the coordinator saw, since the fault
     * may be its own.
     */
    static AbortCause late(List<Integer> seats, NoShow.Duty step, List<NoShow> noShows) {
        if (!noShows.isEmpty()) {
            List<Integer> named = noShows.stream().map(NoShow::seat).distinct().toList();
            return of(named, "did not " + step + " in time", List.of()).naming(noShows);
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
