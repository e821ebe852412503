package dev.kula.agent;

import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStatusText;
import dev.kula.protocol.network.AssetCatalog;
import java.util.ArrayList;
import java.util.List;

/** Says what is at stake when an agent stops. The warnings quote symbols, so escape them. */
public final class StoppingWarnings {
    private StoppingWarnings() {}

    /** Empty if nothing is at stake. */
    public static List<String> of(List<SeatState> liveSeats, boolean isRecovering, AssetCatalog catalog) {
        List<String> warnings = new ArrayList<>();
        liveSeats.forEach(seat -> warnings.add("stopping in mid-swap: " + SeatStatusText.ofStopping(seat, catalog)));
        if (isRecovering) {
            warnings.add("stopping while the wallet may have locks that its restored journal does not know;"
                    + " start the agent again now, or run kula rescue --wait");
        }
        return warnings;
    }
}
