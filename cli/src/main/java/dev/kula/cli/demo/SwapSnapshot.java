package dev.kula.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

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

    /** A direct swap has no deadline but the time by which it must be sent. */
    Instant deadlineOf(Leg leg) {
        JointLayout joint = proposal.joint();
        return joint != null && proposal.isDirect() ? joint.lockBy() : proposal.deadlineOf(leg);
    }

    /** The joint lock that holds the leg, if one does. */
    Optional<JointLayout.Group> jointLockOf(Leg leg) {
        int number = proposal.legs().indexOf(leg);
        return proposal.jointGroups().stream()
                .filter(lock -> lock.legs().contains(number))
                .findFirst();
    }

    /** Those without whom the leg's lock is not made. */
    List<Address> mustLock(Leg leg) {
        return jointLockOf(leg)
                .map(lock -> lock.legs().stream().map(proposal.legs()::get))
                .orElseGet(() -> Stream.of(leg))
                .map(each -> proposal.ownerOf(each.from()))
                .toList();
    }

    /** Those without whom the leg's lock is not refunded before its deadline. */
    List<Address> mustWaive(Leg leg) {
        return jointLockOf(leg)
                .map(JointLayout.Group::crossingRecipients)
                .orElseGet(() -> List.of(proposal.ownerOf(leg.to())));
    }

    List<Leg> legsThatAre(LockState wanted) {
        return locks.entrySet().stream()
                .filter(lock -> lock.getValue() == wanted)
                .map(lock -> proposal.legs().get(lock.getKey()))
                .toList();
    }
}
