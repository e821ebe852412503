package dev.kula.coordinator.settle;

import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.RefundRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Hands each effect to whoever carries it out, without waiting.
 *
 * @param relayers none where the coordinator has no key to pay with
 */
public record SwapEffectRunner(
        AgentMessenger agents, Map<ChainId, Relayer> relayers, PendingSecretSearches searches, OwnerSuspensions bench) {

    void run(Bytes32 swap, List<SwapEffect> effects) {
        for (SwapEffect effect : effects) {
            switch (effect) {
                case SwapEffect.Send send -> agents.send(send.owner(), send.message());
                case SwapEffect.ClaimLegs claim ->
                    relayer(claim.chain()).ifPresent(relayer -> relayer.claim(swap, claim));
                case SwapEffect.RefundLeg(RefundRequest refund) ->
                    relayer(refund.terms().chain()).ifPresent(relayer -> relayer.refund(refund));
                case SwapEffect.FindSecrets find -> searches.add(swap, find.claimed());
                case SwapEffect.SuspendOwner sitOut -> bench.add(sitOut.owner());
            }
        }
    }

    private Optional<Relayer> relayer(ChainId chain) {
        return Optional.ofNullable(relayers.get(chain));
    }
}
