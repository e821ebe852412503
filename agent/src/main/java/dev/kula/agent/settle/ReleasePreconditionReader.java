package dev.kula.agent.settle;

import dev.kula.agent.seat.ReleasePreconditions;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReadings;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the {@link ReleasePreconditions} of seats that are otherwise ready to release. */
final class ReleasePreconditionReader {
    private static final Logger LOG = LoggerFactory.getLogger(ReleasePreconditionReader.class);

    private final Chains chains;
    private final LiveSeatCommitments commitments;
    private final Map<SeatId, LockLabelSearch> searches = new HashMap<>();
    private final Map<SeatId, String> lastWarning = new HashMap<>();

    ReleasePreconditionReader(Chains chains, LiveSeatCommitments commitments) {
        this.chains = chains;
        this.commitments = commitments;
    }

    ReleasePreconditions check(SeatState.Locking seat, LockReadings readings, Collection<SeatState> live) {
        SeatId id = seat.id();
        try {
            Map<Bytes32, Bytes32> labels = searches.computeIfAbsent(
                            id, unseen -> new LockLabelSearch(chains, seat.incoming()))
                    .advance(readings);
            if (labels.values().stream().anyMatch(label -> !label.equals(id.swap()))) {
                warn(id, "an incoming lock was made for another swap");
            }
            boolean canPay = commitments.canPayForClaim(seat, live);
            if (!canPay) {
                warn(id, "the wallet has too little gas to be sure of its claim");
            }
            return new ReleasePreconditions(labels, canPay);
        } catch (ChainException e) {
            warn(id, String.valueOf(e.getMessage()));
            return ReleasePreconditions.UNKNOWN;
        }
    }

    void forget(SeatId seat) {
        searches.remove(seat);
        lastWarning.remove(seat);
    }

    private void warn(SeatId seat, String reason) {
        if (!reason.equals(lastWarning.put(seat, reason))) {
            LOG.warn("{}: will not release: {}", seat, reason);
        }
    }
}
