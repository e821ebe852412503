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
 * Elects one of the coordinators on a database as the primary, which runs the rounds, settles the swaps and follows the
 * chains. A lock in the database decides the election.
 */
final class PrimaryElection {
    private static final Logger LOG = LoggerFactory.getLogger(PrimaryElection.class);

    private final Storage storage;
    private final MessageRouter router;
    private final Function<PrimaryLease, PrimaryServices> buildServices;
    private volatile @Nullable PrimaryServices services;

    PrimaryElection(Storage storage, MessageRouter router, Function<PrimaryLease, PrimaryServices> buildServices) {
        this.storage = storage;
        this.router = router;
        this.buildServices = buildServices;
    }

    /** Renews the lease, or takes it if it is free. Call it from one thread, several times a second. */
    void poll() {
        PrimaryServices held = services;
        if (held == null) {
            storage.takePrimaryLease().ifPresent(this::begin);
        } else if (!held.lease().renew()) {
            services = null;
            router.stopBeingPrimary();
            LOG.warn("this coordinator is no longer the primary, since its session with the database ended");
        }
    }

    /** Empty unless this coordinator is the primary. */
    Optional<PrimaryServices> services() {
        return Optional.ofNullable(services);
    }

    private void begin(PrimaryLease lease) {
        PrimaryServices next;
        try {
            next = buildServices.apply(lease);
        } catch (RuntimeException | Error e) {
            lease.resign();
            throw e;
        }
        services = next;
        router.becomePrimary(next.directory(), next.settlement());
        if (storage.isShared()) {
            LOG.info("this coordinator is now the primary, and runs the rounds");
        }
    }
}
