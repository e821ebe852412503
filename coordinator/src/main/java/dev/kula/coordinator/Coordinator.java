package dev.kula.coordinator;

import dev.kula.coordinator.round.Rounds;
import dev.kula.protocol.crypto.Bytes32;
import java.net.URI;
import java.util.List;

/** A running coordinator. It holds nobody's funds, and no agent takes its word for anything. */
public final class Coordinator implements AutoCloseable {
    private final Parts parts;
    private final Rounds rounds;
    private final URI address;

    private Coordinator(Parts parts, Rounds rounds, URI address) {
        this.parts = parts;
        this.rounds = rounds;
        this.address = address;
    }

    /**
     * Opens the database, resumes its live swaps, and returns once requests are served.
     *
     * @throws dev.kula.chain.ChainException if a chain does not answer, or is not the one that the network names
     * @throws dev.kula.coordinator.store.StorageException if the database cannot be opened
     * @throws java.io.UncheckedIOException if the address cannot be had
     */
    public static Coordinator start(Settings settings) {
        var parts = new Parts();
        try {
            var wiring = new Wiring(settings, parts);
            Rounds rounds = wiring.rounds();
            URI address = wiring.listen();
            wiring.startLoops(rounds);
            return new Coordinator(parts, rounds, address);
        } catch (RuntimeException e) {
            parts.close();
            throw e;
        }
    }

    /** Where it serves, such as {@code http://127.0.0.1:7420}. */
    public URI address() {
        return address;
    }

    /** Runs one round now, and returns the ids of the swaps that it proposed. */
    public List<Bytes32> runRound() {
        return rounds.run();
    }

    /** Stops. Live swaps go on at the next start, and their agents can finish or refund without it. */
    @Override
    public void close() {
        parts.close();
    }
}
