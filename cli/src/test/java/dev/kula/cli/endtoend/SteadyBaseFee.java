package dev.kula.cli.endtoend;

import dev.kula.devnet.LocalNode;
import java.math.BigInteger;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.web3j.utils.Numeric;

/** Keeps a chain's base fee from falling with each empty block. */
final class SteadyBaseFee implements AutoCloseable {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final LocalNode node;
    private final BigInteger fee;

    SteadyBaseFee(LocalNode node, BigInteger fee) {
        this.node = node;
        this.fee = fee;
        apply();
        var unused = timer.scheduleWithFixedDelay(() -> setNext(fee), 0, 20, TimeUnit.MILLISECONDS);
    }

    /** Mines a block at the fee. */
    void apply() {
        setNext(fee);
        node.mine();
    }

    private void setNext(BigInteger wei) {
        node.call("anvil_setNextBlockBaseFeePerGas", Numeric.encodeQuantity(wei));
    }

    @Override
    public void close() {
        timer.close();
    }
}
