package dev.kula.coordinator.settle;

import dev.kula.coordinator.swap.Effect;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Refund;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Hands each effect to whoever carries it out, without waiting.
 *
 * @param relayers none where the coordinator has no key to pay with
 */
public record Effects(Agents agents, Map<ChainId, Relayer> relayers, SecretSearches searches, Bench bench) {

    void run(Bytes32 swap, List<Effect> effects) {
        for (Effect effect : effects) {
            switch (effect) {
                case Effect.Send send -> agents.send(send.owner(), send.message());
                case Effect.ClaimLegs claim -> relayer(claim.chain()).ifPresent(relayer -> relayer.claim(swap, claim));
                case Effect.RefundLeg(Refund refund) ->
                    relayer(refund.terms().chain()).ifPresent(relayer -> relayer.refund(refund));
                case Effect.FindSecrets find -> searches.add(swap, find.claimed());
                case Effect.SitOut sitOut -> bench.add(sitOut.owner());
            }
        }
    }

    private Optional<Relayer> relayer(ChainId chain) {
        return Optional.ofNullable(relayers.get(chain));
    }
}
