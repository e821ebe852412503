package dev.kula.coordinator.explorer;

import dev.kula.coordinator.swap.Accepting;
import dev.kula.coordinator.swap.Releasing;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.swap.Acceptance;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Who holds a swap up at the two steps that leave no mark on a chain. */
public final class Awaited {
    private Awaited() {}

    /** The seats that have yet to accept or to release. The leader's turn to release comes after every follower's. */
    public static List<Integer> seatsOf(SwapState swap) {
        return switch (swap) {
            case Accepting accepting ->
                allBut(accepting.acceptances().stream().map(Acceptance::seat).toList(), swap);
            case Releasing releasing -> {
                List<Integer> holding = allBut(releasing.released().bySeat().keySet(), swap);
                List<Integer> followers = holding.stream()
                        .filter(seat -> seat != swap.proposal().leader())
                        .toList();
                yield followers.isEmpty() ? holding : followers;
            }
            default -> List.of();
        };
    }

    private static List<Integer> allBut(Collection<Integer> done, SwapState swap) {
        return IntStream.range(0, swap.proposal().seats().size())
                .boxed()
                .filter(seat -> !done.contains(seat))
                .toList();
    }
}
