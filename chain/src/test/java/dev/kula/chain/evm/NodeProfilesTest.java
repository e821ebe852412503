package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.TransactionPublisher.FinalMoney;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.Finality;
import dev.kula.testnodes.ArbitrumNodeProfile;
import dev.kula.testnodes.BesuNodeProfile;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.OpStackNodeProfile;
import dev.kula.testnodes.RpcAnswer;
import java.math.BigInteger;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.utils.Numeric;

/** Each profile refuses what its client refuses. A swap that settled through one that did not would show nothing. */
class NodeProfilesTest extends BehindNodeProfiles {
    private static final long FEE = 10_000_000_000L;

    private final Signer sender = Signer.random(RANDOM);
    private final String address = sender.address().toString();

    private FailoverNodePool nodes(NodeProfile profile) {
        var network = network(proxy(profile).rpc());
        return new FailoverNodePool(network.chains().getFirst(), network, CLOCK);
    }

    private void send(FailoverNodePool nodes, long nonce, long gas, long tip, long fee) {
        var transaction = RawTransaction.createTransaction(
                node.chain().number(),
                BigInteger.valueOf(nonce),
                BigInteger.valueOf(gas),
                address,
                BigInteger.ZERO,
                "0x",
                BigInteger.valueOf(tip),
                BigInteger.valueOf(fee));
        String raw = TransactionSigning.sign(transaction, sender);
        nodes.ask(client -> client.ethSendRawTransaction(raw));
    }

    @Test
    void gethsPoolCountsWhatWaitsAndWantsBothFeesRaised() {
        FailoverNodePool geth = nodes(new GethNodeProfile());
        node.fund(sender.address(), BigInteger.valueOf(30_000 * FEE));
        send(geth, 0, 21_000, 100, FEE);

        assertThatThrownBy(() -> send(geth, 0, 21_000, 100, FEE)).hasMessageEndingWith("already known");
        assertThatThrownBy(() -> send(geth, 1, 21_000, 100, FEE)).hasMessageContaining("queued cost");
        assertThatThrownBy(() -> send(geth, 0, 21_000, 109, FEE * 12 / 10)).hasMessageEndingWith("underpriced");
        send(geth, 0, 21_000, 110, FEE * 11 / 10);
        node.mine();
        assertThatThrownBy(() -> send(geth, 0, 21_000, 1, FEE)).hasMessageContaining("nonce too low: next nonce 1");
    }

    @Test
    void gethKeeps128States() {
        FailoverNodePool geth = nodes(new GethNodeProfile());
        mine(128);
        long head = geth.latest().number();

        geth.ask(client -> client.ethGetBalance(address, new DefaultBlockParameterNumber(head - 127)));
        assertThatThrownBy(() ->
                        geth.ask(client -> client.ethGetBalance(address, new DefaultBlockParameterNumber(head - 128))))
                .hasMessageContaining("historical state");
    }

    @Test
    void aGiftIsNotTakenForFinalMoneyWhereTheFinalStateIsPruned() {
        var network = network(proxy(new GethNodeProfile()).rpc())
                .withChains(chain -> chain.withFinality(new Finality.Confirmations(130)));
        BigInteger own = BigInteger.valueOf(FEE);
        node.fund(sender.address(), own);
        mine(130);
        var publisher = EvmChain.connectToRead(network, CLOCK).getFirst().publisher(sender, TransactionStore.NOWHERE);
        publisher.finalMoney();

        mine(1);
        node.fund(sender.address(), BigInteger.TEN.pow(18));
        mine(1);

        assertThat(publisher.finalMoney()).isEqualTo(new FinalMoney(own, own, false));
    }

    @Test
    void besuHasItsOwnWords() {
        FailoverNodePool besu = nodes(new BesuNodeProfile());
        assertThatThrownBy(() -> send(besu, 0, 21_000, 1, FEE))
                .hasMessageEndingWith("Upfront cost exceeds account balance");

        node.fund(sender.address(), BigInteger.valueOf(21_000 * FEE));
        send(besu, 0, 21_000, 1, FEE);
        assertThatThrownBy(() -> send(besu, 0, 21_000, 1, FEE)).hasMessageEndingWith("Known transaction");
    }

    @Test
    void arbitrumRefusesAPlainTransferUnlessItsLimitIsEstimated() {
        FailoverNodePool arbitrum = nodes(new ArbitrumNodeProfile());
        node.fund(sender.address(), BigInteger.TEN.pow(18));
        assertThatThrownBy(() -> send(arbitrum, 0, 21_000, 1, FEE)).hasMessageEndingWith("intrinsic gas too low");

        var transfer = Transaction.createEthCallTransaction(address, address, "0x");
        BigInteger gas = arbitrum.ask(client -> client.ethEstimateGas(transfer)).getAmountUsed();
        send(arbitrum, 0, gas.longValueExact(), 1, FEE);
    }

    @Test
    void anOpChainWantsTheFeeThatItsOracleBounds() {
        FailoverNodePool op = nodes(new OpStackNodeProfile());
        node.fund(sender.address(), BigInteger.valueOf(21_000 * FEE));
        assertThatThrownBy(() -> send(op, 0, 21_000, 1, FEE)).hasMessageContaining("insufficient funds");

        String data = Hash.sha3String("getL1FeeUpperBound(uint256)").substring(0, 10) + "%064x".formatted(45);
        var call = Transaction.createEthCallTransaction(address, "0x420000000000000000000000000000000000000F", data);
        String bound = op.ask(client -> client.ethCall(call, DefaultBlockParameterName.LATEST))
                .getValue();
        node.fund(sender.address(), Numeric.toBigInt(bound));
        send(op, 0, 21_000, 1, FEE);
        assertThat(Numeric.toBigInt(bound)).isEqualTo(160_000_000_000_000L);
    }

    @Test
    void aChargeThatTheNodeWillNotQuoteIsNotTakenForTheLastOne() {
        var refuses = new AtomicBoolean();
        var op = new OpStackNodeProfile();
        var oracle = new FeeOracle(
                nodes((call, behind) -> refuses.get() && call.method().equals("eth_call")
                        ? RpcAnswer.error(-32603, "internal error")
                        : op.answer(call, behind)),
                CLOCK,
                Duration.ofHours(1));
        refuses.set(true);
        oracle.measureDataChargeIfStale();
        refuses.set(false);
        oracle.measureDataChargeIfStale();
        assertThat(oracle.dataCharge().wei()).isPositive();

        refuses.set(true);
        assertThatThrownBy(oracle::measureDataCharge).hasMessageEndingWith("internal error");
    }
}
