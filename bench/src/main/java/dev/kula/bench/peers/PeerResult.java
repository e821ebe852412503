package dev.kula.bench.peers;

import java.time.Duration;

/**
 * What a peer found.
 *
 * @param solveCall the time inside the peer's own solve call, without building its model
 */
public record PeerResult(long value, boolean optimal, Duration solveCall) {}
