package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Hash;

/** One block holds more of the Htlc's logs than the node gives in one answer. None of them concerns the wallet. */
class DishonestLogsTest extends AgainstDishonestCoordinator {
    private static final int MOST_RESULTS = 200;
    private static final Address LOOP = Address.parse("0x" + "11".repeat(20));
    private static final Address FAKE_NFT = Address.parse("0x" + "22".repeat(20));
    private static final String LOCK = Hash.sha3String(
                    "lock((address,address,uint8,address,uint256,uint256,bytes32,uint64,uint16),bytes32)")
            .substring(0, 10);
    private static final NodeProfile CAPS_RESULTS = (call, node) -> {
        RpcAnswer answer = node.forward(call);
        return call.method().equals("eth_getLogs")
                        && answer.body().path("result").size() > MOST_RESULTS
                ? RpcAnswer.error(-32005, "query returned more than " + MOST_RESULTS + " results")
                : answer;
    };

    @ParameterizedTest
    @ValueSource(strings = {"rescue", "watch"})
    void aBlockWhoseLogsCannotBeReadDoesNotHideLaterClaims(String who) throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        try (var proxy = new NodeProxy(node.rpc(), CAPS_RESULTS)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.FIRST) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            Bytes32 offer = wallet.offer("10 ETH", "30000 USDC");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap =
                    swap(offer, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
            agent.close();
            (who.equals("rescue") ? wallet.startRescue() : wallet.startWatchtower()).says("USDC");

            fillOneBlockWithLocks(node);
            swap.counterpartyClaims();
            assertThat(happens(KulaProcess.PATIENCE, () -> counterparty.seesAll(swap.incoming(), LockState.CLAIMED)))
                    .as(this::logs)
                    .isTrue();
        }
    }

    /** Forged locks delay the proof that the wallet made the lock of its unlisted NFT. */
    @Test
    void aLockThatIsProvenLateStillLeadsToTheSecrets() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        var nft = new Amount(
                market.devnet.deployErc721(Devnet.FIRST, "RARE").withTokenId(BigInteger.ONE), BigInteger.ONE);
        market.devnet.mint(HonestWallet.ADDRESS, nft);
        try (var proxy = new NodeProxy(node.rpc(), CAPS_RESULTS)) {
            wallet = walletInNewMarket(market.network.withChains(
                    chain -> chain.id().equals(Devnet.FIRST) ? chain.withRpc(List.of(proxy.rpc())) : chain));
            Bytes32 offer = wallet.offer(nft.asset().toString(), "30000 USDC");
            KulaProcess agent = wallet.startAgent();
            ScriptedSwap swap = draft(offer, Role.FOLLOWER)
                    .gives(nft, 1)
                    .gets(amount("30000 USDC"), 1)
                    .build()
                    .untilReleased();
            agent.close();
            wallet.loseJournal();

            forge(node, swap.outgoing().getFirst(), 40);
            fillOneBlockWithLocks(node);
            swap.counterpartyClaims();
            node.mine();
            wallet.startRescue().says("USDC");

            happens(Duration.ofSeconds(25), () -> counterparty.seesAll(swap.incoming(), LockState.CLAIMED));
            advanceTo(deadlineOf(swap));
            assertPaid(swap);
        }
    }

    private void forge(LocalNode node, LockTerms real, int count) {
        // ownerOf answers its caller. Any other call is passed on to the Htlc.
        node.call(
                "anvil_setCode",
                FAKE_NFT.toString(),
                "0x3660241415600f57335f5260205ff35b365f5f375f5f365f5f73%s5af100".formatted(htlc()));
        var token =
                new Amount(new ChainAsset(Devnet.FIRST, AssetKind.ERC721, FAKE_NFT, BigInteger.ONE), BigInteger.ONE);
        AbiEncoder received = new AbiEncoder()
                .add(real.sender())
                .add(real.sender())
                .add(1)
                .add(128)
                .add(320);
        for (int leg = 0; leg < count; leg++) {
            var forged = new LockTerms(real.sender(), real.recipient(), token, real.hashlock(), real.deadline(), leg);
            send(
                    node,
                    FAKE_NFT,
                    "0x150b7a02" + hex(received) + hex(forged.encode().add(real.hashlock())));
            assertThat(counterparty.stateOf(forged)).isEqualTo(LockState.LOCKED);
        }
    }

    private void fillOneBlockWithLocks(LocalNode node) {
        // It passes its call on to the Htlc with one wei, once for each leg number.
        node.call(
                "anvil_setCode",
                LOOP.toString(),
                "0x365f5f3761%04x5b80610104525f5f365f600173%s5af150600190038060075700"
                        .formatted(MOST_RESULTS + 1, htlc()));
        node.fund(LOOP, BigInteger.TEN.pow(18));
        var lock = new LockTerms(
                LOOP,
                counterparty.signer.address(),
                amount("0.000000000000000001 ETH"),
                Bytes32.keccak256("any"),
                now().plus(REACTION_TIME),
                1);
        send(node, LOOP, LOCK + hex(lock.encode()) + "00".repeat(32));
        assertThat(counterparty.stateOf(lock)).isEqualTo(LockState.LOCKED);
    }

    private void send(LocalNode node, Address to, String data) {
        String from = counterparty.signer.address().toString();
        node.call("eth_sendTransaction", Map.of("from", from, "to", to.toString(), "gas", "0xf42400", "data", data));
        node.mine();
    }

    private String htlc() {
        return market.network.htlc(Devnet.FIRST).toString().substring(2);
    }
}
