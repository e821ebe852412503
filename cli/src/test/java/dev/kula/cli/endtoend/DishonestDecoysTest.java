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
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.Finality;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The counterparty locks decoys to a wallet whose agent is gone, so that whatever stands in misses the real payment. */
class DishonestDecoysTest extends AgainstDishonestCoordinator {
    private static final Address FAKE_NFT = Address.parse("0x0000000000000000000000000000000000012345");

    @ParameterizedTest
    @ValueSource(strings = {"rescue", "watch"})
    void aReceiptThatIsTooLargeToReadDoesNotStopTheClaim(String who) throws IOException {
        int logs = 18_000;
        LocalNode second = market.devnet.node(Devnet.SECOND);
        wallet = walletInNewMarket(market.network.withChains(chain ->
                chain.id().equals(Devnet.SECOND) ? chain.withFinality(new Finality.Confirmations(64)) : chain));
        second.call("anvil_mine", 64);
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilLocked();
        second.call("anvil_mine", 64);
        swap.obtainSecret();
        agent.close();
        standIn(who);
        LockTerms real = swap.incoming().getFirst();

        // ownerOf answers its caller. Any other call emits empty logs, and is passed on to the Htlc.
        Address htlc = market.network.htlc(Devnet.SECOND);
        second.call(
                "anvil_setCode",
                FAKE_NFT.toString(),
                "0x3660241415600f57335f5260205ff35b61%04x5b5f5fa0600190038060135750365f5f375f5f365f5f73%s5af100"
                        .formatted(logs, htlc.toString().substring(2)));
        advanceTo(swap.outgoing().getFirst().deadline().minusSeconds(120));
        var forged = new LockTerms(
                HonestWallet.ADDRESS,
                counterparty.signer.address(),
                new Amount(new ChainAsset(Devnet.SECOND, AssetKind.ERC721, FAKE_NFT, BigInteger.ONE), BigInteger.ONE),
                swap.id(),
                real.deadline().plusSeconds(600),
                0);
        AbiEncoder received = new AbiEncoder()
                .add(HonestWallet.ADDRESS)
                .add(HonestWallet.ADDRESS)
                .add(1)
                .add(128)
                .add(320);
        send(
                second,
                FAKE_NFT,
                "0x150b7a02" + hex(received) + hex(forged.encode().add(swap.id())));
        assertThat(happens(Duration.ofSeconds(60), () -> counterparty.stateOf(forged) == LockState.LOCKED))
                .isTrue();
        long forgedIn = counterparty.newestBlock(Devnet.SECOND);

        swap.counterpartyClaims();

        assertClaims(real);
        assertThat(counterparty.newestBlock(Devnet.SECOND) - forgedIn)
                .as("claimed before the forgery is final")
                .isLessThan(64);
    }

    @ParameterizedTest
    @ValueSource(strings = {"watch", "restored"})
    void locksThatExpireAtOnceDoNotUseUpTheAllowance(String who) throws IOException {
        LocalNode second = market.devnet.node(Devnet.SECOND);
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        byte[] copy = Files.readAllBytes(wallet.journal);
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();
        agent.close();
        LockTerms real = swap.incoming().getFirst();
        Instant expiry = now().plusSeconds(900);
        List<LockTerms> decoys = IntStream.range(0, 64)
                .mapToObj(leg -> new LockTerms(
                        real.sender(), real.recipient(), amount("3001 USDC"), real.hashlock(), expiry, 100 + leg))
                .toList();
        decoys.forEach(lock -> counterparty.lock(lock, swap.id()));
        if (who.equals("restored")) {
            Files.deleteIfExists(Path.of(wallet.journal + "-wal"));
            Files.deleteIfExists(Path.of(wallet.journal + "-shm"));
            Files.write(wallet.journal, copy);
        }
        standIn(who);

        // The secrets come out on the other chain during the last block in which the decoys live.
        advanceTo(expiry.minusSeconds(12));
        second.call("evm_setIntervalMining", 0);
        second.call("evm_setAutomine", false);
        swap.counterpartyClaims();
        happens(Duration.ofSeconds(5), () -> false);
        second.advanceTo(expiry.getEpochSecond());
        second.call("evm_setIntervalMining", 1);
        second.call("evm_setAutomine", true);
        decoys.forEach(lock -> counterparty.refund(lock, List.of()));
        assertClaims(real);
    }

    @Test
    void cheapMembersOfAListedCollectionDoNotUseUpTheAllowance() throws IOException {
        LocalNode second = market.devnet.node(Devnet.SECOND);
        ChainAsset items = market.devnet.deployErc1155(Devnet.SECOND);
        var sword = new Amount(items.withTokenId(BigInteger.valueOf(7)), BigInteger.ONE);
        ChainAsset pebble = items.withTokenId(BigInteger.ONE);
        market.devnet.mint(counterparty.signer.address(), sword, new Amount(pebble, BigInteger.valueOf(128)));
        List<AssetListing> listed = new ArrayList<>(market.network.assets());
        listed.add(AssetListing.collection("ITEM", items, null));
        wallet = walletInNewMarket(market.network.withAssets(listed));
        Bytes32 offer = wallet.offer("1 ETH", "1 ITEM#7");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = draft(offer, Role.FOLLOWER)
                .gives(amount("1 ETH"), 1)
                .gets(sword, 1)
                .build();
        assertThat(swap.proposeAndPlan() && swap.walletLocks()).as(this::logs).isTrue();
        LockTerms real = swap.incoming().getFirst();
        lock1155(second, real, swap.id());
        happens(Duration.ofSeconds(20), () -> counterparty.stateOf(real) == LockState.LOCKED);
        swap.obtainSecret();
        agent.close();
        for (int leg = 0; leg < 64; leg++) {
            lock1155(
                    second,
                    new LockTerms(
                            real.sender(),
                            real.recipient(),
                            new Amount(pebble, BigInteger.TWO),
                            real.hashlock(),
                            real.deadline(),
                            100 + leg),
                    swap.id());
        }
        standIn("watch");
        swap.counterpartyClaims();
        assertClaims(real);
    }

    @Test
    void listedDustDoesNotSpendTheGasOfAClaimThatTheJournalNames() throws IOException {
        LocalNode first = market.devnet.node(Devnet.FIRST);
        Bytes32 small = wallet.offer("100 USDC", "100 DAI");
        Bytes32 large = wallet.offer("3000 USDC", "3000 DAI");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap earlier = swap(small, Role.FOLLOWER, "100 USDC", "100 DAI").untilReleased();
        assertPaid(earlier);
        // Set before the proposal, so the agent itself finds this to be enough.
        first.call("anvil_setNextBlockBaseFeePerGas", "0x7");
        setBalance("0.002 ETH");
        ScriptedSwap swap = swap(large, Role.FOLLOWER, "3000 USDC", "3000 DAI").untilReleased();
        agent.close();
        wallet.startRescue();
        LockTerms real = swap.incoming().getFirst();
        Bytes32 settled = earlier.incoming().getFirst().hashlock();
        List<LockTerms> dust = IntStream.range(0, 128)
                .mapToObj(leg -> new LockTerms(
                        real.sender(),
                        real.recipient(),
                        amount(leg < 64 ? "1 SHARE" : "3 SHARE"),
                        settled,
                        real.deadline(),
                        100 + leg))
                .toList();
        dust.forEach(lock -> lock1155(first, lock, swap.id()));
        assertThat(happens(
                        KulaProcess.PATIENCE,
                        () -> wallet.log().contains(dust.getLast().id().toString())))
                .isTrue();
        // Time for the rescuer to spend the gas, if it is going to.
        happens(Duration.ofSeconds(15), () -> wallet.log().contains("send it gas"));

        swap.counterpartyClaims();

        assertClaims(real);
    }

    private void standIn(String who) {
        switch (who) {
            case "watch" -> wallet.startWatchtower().says("waits for a claim");
            case "rescue" -> wallet.startRescue().says("waits for a claim");
            default -> wallet.startAgent().says("the journal is a copy");
        }
    }

    private void assertClaims(LockTerms real) {
        assertThat(happens(KulaProcess.PATIENCE, () -> counterparty.stateOf(real) == LockState.CLAIMED))
                .as(this::logs)
                .isTrue();
    }

    private void lock1155(LocalNode node, LockTerms terms, Bytes32 label) {
        ChainAsset asset = terms.amount().asset();
        send(
                node,
                asset.contract(),
                "0xf242432a"
                        + hex(new AbiEncoder()
                                .add(terms.sender())
                                .add(market.network.htlc(asset.chain()))
                                .add(asset.tokenId())
                                .add(terms.amount().units())
                                .add(160)
                                .add(320))
                        + hex(terms.encode().add(label)));
    }

    private void send(LocalNode node, Address to, String data) {
        node.call(
                "eth_sendTransaction",
                Map.of(
                        "from",
                        counterparty.signer.address().toString(),
                        "to",
                        to.toString(),
                        "data",
                        data,
                        "gas",
                        to.equals(FAKE_NFT) ? "0x7a1200" : "0x61a80"));
    }
}
