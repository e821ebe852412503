package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainId;
import java.util.List;
import java.util.Map;

/**
 * The result of one pass over every chain.
 *
 * @param actions what each lock needs
 * @param failedChains why each chain that failed did so; its locks are not among the actions
 * @param unsearched the chains whose oldest logs have not been read, so that a lock made there would be missed
 * @param isIdle whether every claim and refund on the other chains is final, and all that was read has been acted on
 */
public record RescueReport(
        List<RescueAction> actions,
        Map<ChainId, String> failedChains,
        Map<ChainId, Unsearched> unsearched,
        boolean isIdle) {
    /**
     * The blocks below {@code before} are not searched yet. Later passes will reach them, unless the nodes have pruned
     * them.
     */
    public record Unsearched(long before, boolean isPruned) {}

    public boolean isStillSearching() {
        return unsearched.values().stream().anyMatch(blocks -> !blocks.isPruned());
    }

    public boolean isWaitingInSwap() {
        return actions.stream().anyMatch(RescueAction::isWaitingInSwap);
    }

    public boolean has(RescueAction.Status... statuses) {
        return actions.stream().map(RescueAction::status).anyMatch(List.of(statuses)::contains);
    }
}
