package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.LocalNode;
import java.math.BigInteger;
import java.util.Map;
import org.web3j.utils.Numeric;

/** Lets the counterparty show a wallet blocks that it later undoes, short of their finality. */
final class ChainForks {
    static final BigInteger BASE_FEE = BigInteger.valueOf(5_000_000_000L);

    private final LocalNode node;
    private final Counterparty counterparty;
    private final int confirmations;
    private int snapshots;

    ChainForks(LocalNode node, Counterparty counterparty, int confirmations) {
        this.node = node;
        this.counterparty = counterparty;
        this.confirmations = confirmations;
    }

    /** Returns what replaces every block from now on with as many empty ones, and one more. */
    Runnable fork() {
        long from = counterparty.newestBlock(node.chain());
        String snapshot = "0x" + Integer.toHexString(snapshots++);
        node.call("evm_snapshot");
        return () -> {
            long depth = counterparty.newestBlock(node.chain()) - from;
            assertThat(depth).as("no final block is undone").isLessThan(confirmations - 1);
            node.call("evm_revert", snapshot);
            for (long block = 0; block <= depth; block++) {
                node.call("anvil_setNextBlockBaseFeePerGas", Numeric.encodeQuantity(BASE_FEE));
                node.mine();
            }
        };
    }

    void giveWallet(BigInteger wei) {
        node.call(
                "eth_sendTransaction",
                Map.of(
                        "from", counterparty.signer.address().toString(),
                        "to", HonestWallet.ADDRESS.toString(),
                        "value", Numeric.encodeQuantity(wei)));
        node.mine();
    }
}
