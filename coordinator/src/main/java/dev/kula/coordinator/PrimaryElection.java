package dev.kula.coordinator;

import dev.kula.coordinator.cluster.MessageRouter;
import dev.kula.coordinator.store.PrimaryLease;
import dev.kula.coordinator.store.Storage;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Of the coordinators on one database, one at a time chairs: it runs the rounds, settles the swaps and follows the
 * chains. The database decides which.
 */
final class PrimaryElection {
    private static final Logger LOG = LoggerFactory.getLogger(PrimaryElection.class);

    private final Storage storage;
    private final MessageRouter switchboard;
    private final Function<PrimaryLease, PrimaryServices> furnish;
    private volatile @Nullable PrimaryServices office;

    PrimaryElection(Storage storage, MessageRouter switchboard, Function<PrimaryLease, PrimaryServices> furnish) {
        this.storage = storage;
        this.switchboard = switchboard;
        this.furnish = furnish;
    }

    /** Keeps the chair, or takes it if it is free. Call it from one thread, several times a second. */
    void attend() {
        PrimaryServices held = office;
        if (held == null) {
            storage.takeChair().ifPresent(this::begin);
        } else if (!held.lease().renew()) {
            office = null;
            switchboard.leaveChair();
            LOG.warn("this coordinator has lost the chair, since its session with the database ended");
        }
    }

    /** Empty unless this coordinator chairs. */
    Optional<PrimaryServices> office() {
        return Optional.ofNullable(office);
    }

    private void begin(PrimaryLease lease) {
        PrimaryServices next;
        try {
            next = furnish.apply(lease);
        } catch (RuntimeException | Error e) {
            lease.resign();
            throw e;
        }
        office = next;
        switchboard.takeChair(next.roster(), next.settlement());
        if (storage.isShared()) {
            LOG.info("this coordinator has taken the chair, and runs the rounds");
        }
    }
}
