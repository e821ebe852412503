package dev.kula.devnet;

import static dev.kula.devnet.Devnet.FIRST;
import static dev.kula.devnet.Devnet.SECOND;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TEN;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.web3j.protocol.core.DefaultBlockParameter;

class DevnetTest {
    @AutoClose
    private static final Devnet DEVNET = Devnet.start(DevnetOptions.DEFAULT.withJointLocks(true));

    private static final Random RANDOM = new Random(1);

    @Test
    void deploysTheSameCodeOnTwoChains() {
        List<ChainConfig> chains = DEVNET.network().chains();

        assertThat(chains).extracting(ChainConfig::id).containsExactly(FIRST, SECOND);
        assertThat(chains.getFirst().codeHash()).isEqualTo(chains.getLast().codeHash());
        for (ChainConfig chain : chains) {
            LocalNode node = DEVNET.node(chain.id());
            var deployedAt = DefaultBlockParameter.valueOf(BigInteger.valueOf(chain.deployedAt()));
            var proof = node.web3j().ethGetProof(chain.htlc().toString(), List.of(), deployedAt.getValue());
            assertThat(node.ask(proof).getProof().getCodeHash())
                    .isEqualTo(chain.codeHash().toString());
            assertThat(node.ask(node.web3j().ethChainId()).getChainId())
                    .isEqualTo(chain.id().number());
            assertThat(chain.rpc().getFirst()).hasHost("127.0.0.1");
        }
    }

    @Test
    void deploysTheSameJointHtlcOnTwoChains() {
        List<ChainConfig> chains = DEVNET.network().chains();
        Bytes32 codeHash = Objects.requireNonNull(chains.getFirst().joint()).codeHash();

        for (ChainConfig chain : chains) {
            JointContract joint = Objects.requireNonNull(chain.joint());
            LocalNode node = DEVNET.node(chain.id());
            var deployedAt = DefaultBlockParameter.valueOf(BigInteger.valueOf(joint.deployedAt()));
            var proof = node.web3j().ethGetProof(joint.address().toString(), List.of(), deployedAt.getValue());
            assertThat(node.ask(proof).getProof().getCodeHash())
                    .isEqualTo(joint.codeHash().toString())
                    .isEqualTo(codeHash.toString());
        }
        assertThat(Devnet.made(DEVNET.network())).isTrue();
    }

    @Test
    void aStandingApprovalNeedsNoKeyAndLeavesItsOwnerNoEther() throws Exception {
        Address owner = someone();
        String joint = DEVNET.network().jointContract(FIRST).orElseThrow().toString();
        ChainAsset coin = DEVNET.deployErc20(FIRST, "X", 6);
        ChainAsset share = DEVNET.deployErc1155(FIRST);
        ChainAsset ether = ChainAsset.nativeOf(FIRST);

        DEVNET.approveJoint(owner, coin);
        DEVNET.approveJoint(owner, share);

        DevnetWallet reader = DevnetWallet.funded(DEVNET, DEVNET.node(FIRST), RANDOM);
        assertThat(reader.erc20(coin).allowance(owner.toString(), joint).send().bitCount())
                .isEqualTo(256);
        assertThat(reader.erc1155(share)
                        .isApprovedForAll(owner.toString(), joint)
                        .send())
                .isTrue();
        assertThat(DevnetWallet.balance(DEVNET, owner, ether)).isZero();
        assertThatThrownBy(() -> DEVNET.approveJoint(owner, ether)).hasMessage("ether cannot be approved");
    }

    @Test
    void mintingAddsExactlyTheAmount() throws Exception {
        Address owner = someone();
        List<ChainAsset> assets = List.of(
                ChainAsset.nativeOf(SECOND),
                DEVNET.deployErc20(FIRST, "X", 6),
                DEVNET.deployErc1155(SECOND).withTokenId(TEN));

        for (ChainAsset asset : assets) {
            DEVNET.mint(owner, new Amount(asset, TEN), new Amount(asset, ZERO));
            DEVNET.mint(owner, new Amount(asset, ONE));
            assertThat(DevnetWallet.balance(DEVNET, owner, asset)).isEqualTo(11);
        }
    }

    @Test
    void mintsALargeCollectionInAFewTransactions() throws Exception {
        ChainAsset items = DEVNET.deployErc721(FIRST, "ITEM");
        List<Address> owners = Stream.generate(DevnetTest::someone).limit(114).toList();
        Map<Address, List<Amount>> holdings = new HashMap<>();
        for (int item = 0; item < 874; item++) {
            holdings.computeIfAbsent(owners.get(item % 114), owner -> new ArrayList<>())
                    .add(new Amount(items.withTokenId(BigInteger.valueOf(item)), ONE));
        }

        DEVNET.mint(holdings);

        var collection = DevnetWallet.funded(DEVNET, DEVNET.node(FIRST), RANDOM).erc721(items);
        for (Address owner : owners) {
            assertThat(collection.balanceOf(owner.toString()).send())
                    .isEqualTo(holdings.get(owner).size());
        }
    }

    @Test
    void refusesWhatCannotBeMinted() {
        ChainAsset art = DEVNET.deployErc721(FIRST, "ART");
        DEVNET.mint(someone(), new Amount(art, ONE));

        assertThatThrownBy(() -> DEVNET.mint(someone(), new Amount(art, TEN))).hasMessageContaining("only one of");
        assertThatThrownBy(() -> DEVNET.mint(someone(), new Amount(art, ONE)))
                .isInstanceOf(DevnetException.class)
                .hasMessageContaining("cannot mint " + art.type());
        assertThatThrownBy(() -> DEVNET.deployErc1155(new ChainId(1))).hasMessageContaining("not eip155:1");
    }

    @Test
    void clocksMoveForwardOnlyAndRunOn() {
        long tomorrow = DEVNET.node(FIRST).timestamp() + 86_400;

        DEVNET.advanceTo(tomorrow);
        DEVNET.advanceTo(tomorrow - 1000);

        for (ChainId chain : List.of(FIRST, SECOND)) {
            assertThat(DEVNET.node(chain).timestamp()).isBetween(tomorrow, tomorrow + 60);
            await().until(() -> DEVNET.node(chain).timestamp() > tomorrow);
        }
    }

    @Test
    void sampleAssetsGoToTheWellKnownAccountsUnderTheirSymbols() throws Exception {
        AssetCatalog catalog = SampleAssets.install(DEVNET).catalog();
        Address third = DEVNET.accounts().get(2);

        assertThat(third).hasToString("0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC");
        List<String> held = new ArrayList<>();
        for (String symbol : List.of("ETH", "ETH2", "USDC", "DAI", "ART#2", "ART#3", "SHARE")) {
            ChainAsset asset = catalog.resolve(symbol);
            held.add(catalog.format(new Amount(asset, DevnetWallet.balance(DEVNET, third, asset))));
        }
        assertThat(held)
                .containsExactly(
                        "10000 ETH", "10000 ETH2", "1000000 USDC", "1000000 DAI", "1 ART#2", "0 ART#3", "1000 SHARE");
        DevnetWallet reader = DevnetWallet.funded(DEVNET, DEVNET.node(FIRST), RANDOM);
        assertThat(reader.erc20WithPermit(catalog.resolve("DAI"))
                        .nonces(third.toString())
                        .send())
                .isZero();
    }

    private static Address someone() {
        return Signer.random(RANDOM).address();
    }
}
