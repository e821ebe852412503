package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;
import java.util.Map;

/**
 * What a seat must know before it releases, beyond the states of its locks. These cost more to read, so the agent reads
 * them only for a seat that is otherwise ready.
 *
 * @param labels the swap that each incoming lock's final {@code Locked} log names, by lock id, as far as it was found
 * @param canPayForClaim whether the wallet could pay for the seat's claim, after all else that it has signed or must claim
 */
public record ReleasePreconditions(Map<Bytes32, Bytes32> labels, boolean canPayForClaim) {
    public static final ReleasePreconditions UNKNOWN = new ReleasePreconditions(Map.of(), false);
}
