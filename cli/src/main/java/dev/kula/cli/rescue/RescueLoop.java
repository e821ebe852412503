package dev.kula.cli.rescue;

import dev.kula.agent.rescue.LockRescuer;
import dev.kula.agent.rescue.RescueAction;
import dev.kula.agent.rescue.RescueReport;
import dev.kula.agent.rescue.RescueRequest;
import dev.kula.agent.rescue.RescueRules;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs a rescuer's rounds on a wallet's network. */
final class RescueLoop {
    private final LockRescuer rescuer;
    private final Duration pause;
    private final RescueFindingFormatter wording;
    private final CommandOutput output;
    private final Set<ChainId> toldOfPruning = new HashSet<>();
    private RescueReport last = new RescueReport(List.of(), Map.of(), Map.of(), true);

    /** Unless this only looks, the caller must hold the journal's lock, or this and an agent would use the same nonces. */
    RescueLoop(WalletContext wallet, RescueRequest request, boolean onlyLooks, CommandOutput output) {
        NetworkConfig network = wallet.network();
        List<EvmChain> chains = EvmChain.connectToWhatAnswers(network, Clock.systemUTC());
        Map<ChainId, TransactionPublisher> publishers = new HashMap<>();
        if (!onlyLooks) {
            // The journal's queue is not used, since it may hold a lock, or a claim whose secrets are not yet public.
            chains.forEach(chain ->
                    publishers.put(chain.config().id(), chain.publisher(wallet.signer(), TransactionStore.NOWHERE)));
        }
        this.rescuer =
                new LockRescuer(network, new Chains(chains), publishers, request, Clock.systemUTC(), new RescueRules());
        this.pause = Duration.ofMillis(network.chains().stream()
                .mapToLong(ChainConfig::pollMillis)
                .min()
                .orElseThrow());
        this.wording = new RescueFindingFormatter(network.catalog(), request);
        this.output = output;
    }

    RescueFindingFormatter wording() {
        return wording;
    }

    /** Runs a round. If {@code tell} is set, it prints what has changed since the last one. */
    RescueReport next(boolean tell) {
        RescueReport round = rescuer.runOnce();
        if (tell) {
            Set<RescueAction> told = Set.copyOf(last.actions());
            round.actions().stream()
                    .filter(finding -> !told.contains(finding))
                    .forEach(finding -> output.err().println(wording.line(finding)));
            round.failedChains().forEach((chain, cause) -> {
                if (!last.failedChains().containsKey(chain)) {
                    output.warn(cause);
                }
            });
            round.unsearched().forEach((chain, blocks) -> {
                if (blocks.isPruned() && toldOfPruning.add(chain)) {
                    output.warn(RescueFindingFormatter.unsearched(chain, blocks));
                }
            });
        }
        last = round;
        return round;
    }

    /** Waits for the next round, and returns false if interrupted. */
    boolean rest() {
        try {
            Thread.sleep(pause);
            return true;
        } catch (InterruptedException asked) {
            return false;
        }
    }
}
