package dev.kula.coordinator;

import dev.kula.protocol.crypto.Bytes32;
import java.net.URI;
import java.util.List;

/** A running coordinator. It holds nobody's funds, and no agent takes its word for anything. */
public final class Coordinator implements AutoCloseable {
    private final CloseableStack resources;
    private final PrimaryElection election;
    private final URI address;

    private Coordinator(CloseableStack resources, PrimaryElection election, URI address) {
        this.resources = resources;
        this.election = election;
        this.address = address;
    }

    /**
     * Opens the database, resumes its live swaps if this coordinator becomes the primary, and returns once requests are
     * served.
     *
     * @throws dev.kula.chain.ChainException if a chain does not answer, or is not the one that the network names
     * @throws dev.kula.coordinator.store.StorageException if the database cannot be opened
     * @throws dev.kula.coordinator.api.CannotListenException if it cannot listen on the address
     */
    public static Coordinator start(CoordinatorSettings settings) {
        var resources = new CloseableStack();
        try {
            var factory = new CoordinatorFactory(settings, resources);
            return new Coordinator(resources, factory.election(), factory.start());
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    /** Where it serves, such as {@code http://127.0.0.1:7420}. */
    public URI address() {
        return address;
    }

    /** Whether this is the coordinator that runs the rounds. One that has its database to itself always is. */
    public boolean isPrimary() {
        return election.services().isPresent();
    }

    /** Runs one round now, and returns the ids of the swaps that it proposed. Only the primary can. */
    public List<Bytes32> runRound() {
        return election.services()
                .orElseThrow(() -> new IllegalStateException("another coordinator runs the rounds"))
                .rounds()
                .run();
    }

    /** Stops. Live swaps resume at the next start, and their agents can finish or refund without the coordinator. */
    @Override
    public void close() {
        resources.close();
    }
}
