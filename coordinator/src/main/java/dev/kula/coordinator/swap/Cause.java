package dev.kula.coordinator.swap;

import dev.kula.protocol.message.ToCoordinator;
import java.util.List;
import java.util.stream.Collectors;

/** Why a swap was called off, and the seats that held it up. */
public record Cause(String reason, List<Integer> seats) {
    private static final int LONGEST_QUOTE = 300;

    public Cause {
        seats = List.copyOf(seats);
    }

    /** The agent's words reach logs and terminals, so they are cut short and lose their control characters. */
    static Cause declined(ToCoordinator.Decline decline) {
        String words = decline.reason();
        String quote =
                words.substring(0, Math.min(words.length(), LONGEST_QUOTE)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
        return of(List.of(decline.seat()), "declined: " + quote);
    }

    static Cause gaveUp(ToCoordinator.GiveUp giveUp) {
        return of(List.of(giveUp.seat()), "gave up");
    }

    static Cause late(List<Integer> seats, String verb) {
        return seats.isEmpty()
                ? new Cause("the coordinator did not see every lock final in time", seats)
                : of(seats, "did not " + verb + " in time");
    }

    private static Cause of(List<Integer> seats, String deed) {
        String numbers = seats.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return new Cause((seats.size() == 1 ? "seat " : "seats ") + numbers + " " + deed, seats);
    }
}
