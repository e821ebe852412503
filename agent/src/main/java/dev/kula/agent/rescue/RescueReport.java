package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainId;
import java.util.List;
import java.util.Map;

/**
 * One look at every chain.
 *
 * @param silent why each chain that failed did so; its locks are not among the findings
 * @param unsearched the chains whose oldest logs have not been read, so that a lock made there would be missed
 * @param isIdle whether every claim and refund on the other chains is final, and all that was read has been acted on
 */
public record RescueReport(
        List<RescueAction> findings, Map<ChainId, String> silent, Map<ChainId, Unsearched> unsearched, boolean isIdle) {
    /** The blocks before one. Unless the nodes have pruned them, later rounds will reach them. */
    public record Unsearched(long before, boolean isPruned) {}

    public boolean isStillSearching() {
        return unsearched.values().stream().anyMatch(blocks -> !blocks.isPruned());
    }

    public boolean has(RescueAction.Status... statuses) {
        return findings.stream().map(RescueAction::status).anyMatch(List.of(statuses)::contains);
    }
}
