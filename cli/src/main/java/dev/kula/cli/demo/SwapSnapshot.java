package dev.kula.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * A swap as the coordinator's API shows it.
 *
 * @param locks the state of each leg that is no relay, by leg number
 */
record SwapSnapshot(Bytes32 id, String state, Proposal proposal, boolean isAborting, Map<Integer, LockState> locks) {
    private static final Set<String> ENDINGS = Set.of("settled", "refunded", "aborted", "broken");

    static SwapSnapshot of(JsonNode view) {
        Map<Integer, LockState> locks = new TreeMap<>();
        for (JsonNode leg : view.path("legs")) {
            if (leg.hasNonNull("state")) {
                locks.put(
                        leg.path("leg").asInt(),
                        LockState.valueOf(leg.path("state").asText().toUpperCase(Locale.ROOT)));
            }
        }
        return new SwapSnapshot(
                Bytes32.parse(view.path("id").asText()),
                view.path("state").asText(),
                Json.read(view.path("proposal").toString(), Proposal.class),
                view.hasNonNull("reason"),
                locks);
    }

    boolean hasEnded() {
        return ENDINGS.contains(state);
    }

    List<Leg> legsThatAre(LockState wanted) {
        return locks.entrySet().stream()
                .filter(lock -> lock.getValue() == wanted)
                .map(lock -> proposal.legs().get(lock.getKey()))
                .toList();
    }
}
