package dev.kula.coordinator.settle;

import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Hands each effect to the component that carries it out, without waiting.
 *
 * @param relayers empty if the coordinator has no key to pay with
 */
public record SwapEffectRunner(
        AgentMessenger agents,
        Map<ChainId, Relayer> relayers,
        Map<ChainId, JointLockSender> lockSenders,
        PendingSecretSearches searches,
        OwnerSuspensions suspensions) {

    void run(Bytes32 swap, List<SwapEffect> effects) {
        for (SwapEffect effect : effects) {
            switch (effect) {
                case SwapEffect.Send send -> agents.send(send.owner(), send.message());
                case SwapEffect.ClaimLegs claim ->
                    relayer(claim.chain()).ifPresent(relayer -> relayer.claim(swap, claim));
                case SwapEffect.RefundLeg(RefundRequest refund) ->
                    relayer(refund.terms().chain()).ifPresent(relayer -> relayer.refund(refund));
                case SwapEffect.MakeLock(SignedJointLock signed) ->
                    Objects.requireNonNull(lockSenders.get(signed.lock().chain()))
                            .add(signed);
                case SwapEffect.PayIfOwed payout ->
                    relayer(payout.leg().chain()).ifPresent(relayer -> relayer.payIfOwed(payout));
                case SwapEffect.FindSecrets find -> searches.add(swap, find.claimed());
                case SwapEffect.SuspendOwner suspend -> suspensions.add(suspend.owner(), suspend.cause());
            }
        }
    }

    private Optional<Relayer> relayer(ChainId chain) {
        return Optional.ofNullable(relayers.get(chain));
    }
}
