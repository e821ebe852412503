package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainId;
import java.util.List;
import java.util.Map;

/**
 * One look at every chain.
 *
 * @param silent why each chain that failed did so; its locks are not among the findings
 * @param isIdle whether everything sent to the other chains is final
 */
public record Round(List<Finding> findings, Map<ChainId, String> silent, boolean isIdle) {

    public boolean has(Finding.Status... statuses) {
        return findings.stream().map(Finding::status).anyMatch(List.of(statuses)::contains);
    }
}
