package dev.kula.cli.endtoend;

import dev.kula.contracts.DevErc1155;
import dev.kula.contracts.DevErc20;
import dev.kula.contracts.DevErc721;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.web3j.crypto.Credentials;
import org.web3j.tx.RawTransactionManager;
import org.web3j.tx.TransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;

/** An anvil node as it starts with no options: it has no contract, and mines only on demand. */
record BareNode(LocalNode node) implements AutoCloseable {
    static BareNode start(long chain) {
        LocalNode node = LocalNode.start(new ChainId(chain), Duration.ofMinutes(10), 0);
        node.call("evm_setAutomine", true);
        return new BareNode(node);
    }

    URI rpc() {
        return node.rpc();
    }

    /** Deploys an ERC-20, and gives each of these accounts 1,000 whole tokens. */
    String erc20(String symbol, int decimals, int... accounts) throws Exception {
        DevErc20 token = DevErc20.deploy(
                        node.web3j(), sender(), new DefaultGasProvider(), symbol, BigInteger.valueOf(decimals))
                .send();
        for (int account : accounts) {
            token.mint(
                            List.of(LocalMarket.account(account).address().toString()),
                            List.of(BigInteger.TEN.pow(decimals + 3)))
                    .send();
        }
        return Address.parse(token.getContractAddress()).toString();
    }

    String erc721(String symbol) throws Exception {
        return DevErc721.deploy(node.web3j(), sender(), new DefaultGasProvider(), symbol)
                .send()
                .getContractAddress();
    }

    String erc1155() throws Exception {
        return DevErc1155.deploy(node.web3j(), sender(), new DefaultGasProvider())
                .send()
                .getContractAddress();
    }

    /** Each chain has a deployer of its own, so that no two tokens share an address. */
    private TransactionManager sender() {
        var key = Credentials.create(
                Bytes32.keccak256("issuer on " + node.chain()).toString());
        node.fund(Address.parse(key.getAddress()), BigInteger.TEN.pow(20));
        return new RawTransactionManager(node.web3j(), key, node.chain().number(), 1000, 20);
    }

    @Override
    public void close() {
        node.close();
    }
}
