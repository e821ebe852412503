package dev.kula.coordinator;

import dev.kula.protocol.crypto.Bytes32;
import java.net.URI;
import java.util.List;

/** A running coordinator. It holds nobody's funds, and no agent takes its word for anything. */
public final class Coordinator implements AutoCloseable {
    private final CloseableStack parts;
    private final PrimaryElection chair;
    private final URI address;

    private Coordinator(CloseableStack parts, PrimaryElection chair, URI address) {
        this.parts = parts;
        this.chair = chair;
        this.address = address;
    }

    /**
     * Opens the database, resumes its live swaps unless another coordinator chairs, and returns once requests are served.
     *
     * @throws dev.kula.chain.ChainException if a chain does not answer, or is not the one that the network names
     * @throws dev.kula.coordinator.store.StorageException if the database cannot be opened
     * @throws java.io.UncheckedIOException if the address cannot be had
     */
    public static Coordinator start(CoordinatorSettings settings) {
        var parts = new CloseableStack();
        try {
            var wiring = new CoordinatorFactory(settings, parts);
            return new Coordinator(parts, wiring.chair(), wiring.start());
        } catch (RuntimeException e) {
            parts.close();
            throw e;
        }
    }

    /** Where it serves, such as {@code http://127.0.0.1:7420}. */
    public URI address() {
        return address;
    }

    /** Whether this is the coordinator that runs the rounds. One that has its database to itself always is. */
    public boolean isChair() {
        return chair.office().isPresent();
    }

    /** Runs one round now, and returns the ids of the swaps that it proposed. Only the chair can. */
    public List<Bytes32> runRound() {
        return chair.office()
                .orElseThrow(() -> new IllegalStateException("another coordinator runs the rounds"))
                .rounds()
                .run();
    }

    /** Stops. Live swaps go on at the next start, and their agents can finish or refund without it. */
    @Override
    public void close() {
        parts.close();
    }
}
