package dev.kula.agent.rescue;

import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a wallet's journal tells a rescuer that the chains cannot.
 *
 * @param locks the locks of its live seats, which are known to be real and need no search
 * @param secrets by hashlock, for seats that have released and hold every secret; no chain may show them yet
 * @param waivers checked waivers for its outgoing locks
 */
public record JournaledLocksAndSecrets(
        List<LockTerms> locks, Map<Bytes32, List<Secret>> secrets, List<RefundWaiver> waivers) {
    public static final JournaledLocksAndSecrets NONE = of(List.of());

    /**
     * Collects these from the live seats. It leaves out the secret of a seat that has not released, since that seat may
     * have waived.
     */
    public static JournaledLocksAndSecrets of(List<SeatState> liveSeats) {
        List<LockTerms> locks = new ArrayList<>();
        Map<Bytes32, List<Secret>> secrets = new HashMap<>();
        List<RefundWaiver> waivers = new ArrayList<>();
        for (SeatState seat : liveSeats) {
            if (seat instanceof SeatState.Planned planned) {
                // No gas is kept for the incoming locks of an inner seat or one that gave up, so they must not rank as
                // payments.
                locks.addAll(seat.isInner() || seat instanceof SeatState.GaveUp ? planned.outgoing() : planned.locks());
            }
            if (seat instanceof SeatState.Exposed exposed) {
                exposed.allSecrets().ifPresent(all -> secrets.put(exposed.plan().hashlock(), all));
                waivers.addAll(exposed.waivers().all());
            } else if (seat instanceof SeatState.GaveUp gaveUp) {
                waivers.addAll(gaveUp.waivers().all());
            }
        }
        return new JournaledLocksAndSecrets(List.copyOf(locks), Map.copyOf(secrets), List.copyOf(waivers));
    }
}
