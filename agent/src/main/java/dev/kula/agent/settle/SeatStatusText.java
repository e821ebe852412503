package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Describes a seat's state to the user, and what stopping its agent would put at risk. */
public final class SeatStatusText {
    private SeatStatusText() {}

    public static String progress(SeatState seat) {
        return switch (seat) {
            case SeatState.Accepted accepted -> seat.isLeader() ? "accepted, as leader" : "accepted";
            case SeatState.Locking locking -> "locking";
            case SeatState.Joined joined ->
                joined.calledOff()
                        ? "called off; its signature counts until it is used or lapses"
                        : "signing, as an inner seat";
            case SeatState.Released released -> "released its secret";
            case SeatState.Uncertain uncertain -> "gave up; it waives once the chains show that to be safe";
            case SeatState.GaveUp gaveUp -> "gave up, and waived its incoming legs";
            case SeatState.Closed closed ->
                switch (closed.outcome()) {
                    case SETTLED -> "settled";
                    case REFUNDED -> "refunded";
                    case ABORTED -> "aborted with nothing locked";
                    case UNPAID -> "paid, but its incoming legs were not claimed in time";
                };
        };
    }

    /** What to say once an inner seat's signature has left. The wallet's other live seats may still need their agent. */
    public static String ofSigned(boolean isOnlySeat) {
        return isOnlySeat
                ? "signed. You may go offline: the swap now pays you, or leaves you your funds. Run the agent later, to fetch anything that the relayer left unsent"
                : "signed, and this seat needs nothing more. Keep the agent running for the wallet's other seats";
    }

    /**
     * Describes the risk of stopping now. The text quotes symbols from the network file, so escape it before showing
     * it.
     */
    public static String ofStopping(SeatState seat, AssetCatalog catalog) {
        return seat.id() + ": "
                + switch (seat) {
                    case SeatState.Exposed exposed ->
                        "AT RISK. The secret " + (exposed instanceof SeatState.Released ? "is" : "may be")
                                + " out, so others can take " + amounts(exposed.outgoing(), catalog)
                                + ". Start the agent again now, or run kula rescue --wait with the same journal, and"
                                + " leave it running: the claim of " + amounts(exposed.incoming(), catalog)
                                + " is not final, and must be mined before "
                                + exposed.incoming().getFirst().deadline() + "."
                                + (exposed.isLeader()
                                        ? " kula watch cannot stand in: it does not have the secrets."
                                        : "");
                    case SeatState.Joined joined ->
                        "nothing is at risk: " + amounts(joined.outgoing(), catalog)
                                + " can be taken only together with the payment of "
                                + amounts(joined.incoming(), catalog)
                                + ". Run the agent later, to record the outcome and to fetch anything that the relayer left unsent.";
                    case SeatState.Planned planned ->
                        "nobody can take " + amounts(planned.outgoing(), catalog)
                                + ", but it may stay locked until "
                                + planned.outgoing().stream()
                                        .map(LockTerms::deadline)
                                        .max(Comparator.naturalOrder())
                                        .orElseThrow()
                                + ". The agent, or kula rescue, then takes it back.";
                    default -> "nothing is locked.";
                };
    }

    private static String amounts(List<LockTerms> locks, AssetCatalog catalog) {
        return locks.stream().map(lock -> catalog.format(lock.amount())).collect(Collectors.joining(" and "));
    }
}
