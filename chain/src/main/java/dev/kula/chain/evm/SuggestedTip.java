package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.protocol.Web3j;

/**
 * The tip that a chain's nodes suggest. The queue raises a tip that is too low, so an old suggestion is better than a
 * claim that waits for a new one.
 */
final class SuggestedTip {
    private static final Logger LOG = LoggerFactory.getLogger(SuggestedTip.class);
    static final BigInteger FALLBACK_TIP = BigInteger.valueOf(1_000_000_000);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

    private final FailoverNodePool nodes;
    private volatile @Nullable BigInteger last;
    private CompletableFuture<BigInteger> request = CompletableFuture.completedFuture(FALLBACK_TIP);
    private CompletableFuture<BigInteger> answerOrLast = request;

    SuggestedTip(FailoverNodePool nodes) {
        this.nodes = nodes;
    }

    /** Only the first call waits as long as a node may take, since the fallback is far too high for some chains. */
    BigInteger get() {
        BigInteger known = last;
        return known == null ? ask(FALLBACK_TIP) : askInBackground(known).join();
    }

    /** Callers share one request, so that those which hang neither pile up nor cost each caller its own wait. */
    private synchronized CompletableFuture<BigInteger> askInBackground(BigInteger known) {
        if (request.isDone()) {
            request = CompletableFuture.supplyAsync(() -> ask(known), Thread::startVirtualThread);
            answerOrLast = request.copy().completeOnTimeout(known, LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
        }
        return answerOrLast;
    }

    private BigInteger ask(BigInteger otherwise) {
        BigInteger tip = otherwise;
        try {
            tip = nodes.askOptional(Web3j::ethMaxPriorityFeePerGas).getMaxPriorityFeePerGas();
        } catch (ChainException e) {
            LOG.debug("{}: no node suggests a tip: {}", nodes.chain(), e.getMessage());
        }
        last = tip;
        return tip;
    }
}
