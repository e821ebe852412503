package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.List;

/** What can happen to a seat. Each {@code now} is the later of the wall clock and the chains' clocks. */
public sealed interface SeatEvent {
    /** The plan arrived, and passed every check. */
    record PlanPassed(Plan plan) implements SeatEvent {}

    /** The plan is valid, but the seat can no longer take part, for example because its offer was cancelled. */
    record PlanOvertaken(Plan plan) implements SeatEvent {}

    /** The plan is invalid. Its lock ids may be another seat's, so not even a waiver is safe to sign. */
    record PlanRefused(String reason) implements SeatEvent {}

    /** The coordinator says that every leg is locked. */
    record AllLocked() implements SeatEvent {}

    /** Secrets came from the coordinator or a claim's log. They are not yet checked. */
    record SecretsHeard(List<Secret> secrets, Instant now) implements SeatEvent {}

    /** Waivers arrived with valid signatures for the seat's outgoing legs. */
    record WaiversHeard(List<RefundWaiver> waivers, Instant now) implements SeatEvent {}

    /** The coordinator, or the owner, wants the swap stopped. */
    record AbortAsked() implements SeatEvent {}

    /** The connection is back, and the coordinator may have missed the seat's last message. */
    record Reconnected(Instant now) implements SeatEvent {}

    /** The agent is about to stop, so the seat cannot leave its claim to the relayer. */
    record Stopping() implements SeatEvent {}

    /** The journal is a restored copy. The seat may have released or waived after the copy was made. */
    record Restored() implements SeatEvent {}

    /** The agent's own nodes were read. */
    record Observed(LockReadings readings, ReleasePreconditions facts, Instant now) implements SeatEvent {}
}
