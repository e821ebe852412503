package dev.kula.coordinator;

import dev.kula.protocol.crypto.Bytes32;
import java.net.URI;
import java.util.List;

/** A running coordinator. */
public final class Coordinator implements AutoCloseable {
    private Coordinator() {}

    public static Coordinator start(Settings settings) {
        throw new UnsupportedOperationException("the service is not built yet");
    }

    public URI address() {
        throw new UnsupportedOperationException("the service is not built yet");
    }

    /** Runs one round now, and returns the ids of the swaps that it proposed. */
    public List<Bytes32> runRound() {
        throw new UnsupportedOperationException("the service is not built yet");
    }

    @Override
    public void close() {}
}
