package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.WrongChainException;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EvmChainTest {
    private static final Random RANDOM = new Random(7);
    private static Devnet devnet;

    private final Signer sender = Signer.random(RANDOM);
    private final Signer recipient = Signer.random(RANDOM);
    private final List<Secret> secrets = List.of(Secret.random(RANDOM), Secret.random(RANDOM));
    private final Bytes32 swap = Bytes32.random(RANDOM);
    private final EvmChain chain = connect(devnet.network());
    private final Chains chains = new Chains(List.of(chain));
    private final TransactionPublisher publisher = chain.publisher(sender, TransactionStore.NOWHERE);

    @BeforeAll
    static void start() {
        devnet = Devnet.start();
    }

    @AfterAll
    static void stop() {
        devnet.close();
    }

    private static EvmChain connect(NetworkConfig network) {
        return EvmChain.connectToRead(network, Clock.systemUTC()).getFirst();
    }

    private LockTerms locked(AssetKind kind) {
        ChainAsset ether = ChainAsset.nativeOf(Devnet.FIRST);
        ChainAsset asset = switch (kind) {
            case NATIVE -> ether;
            case ERC20 -> devnet.deployErc20(Devnet.FIRST, "T", 6);
            case ERC721 -> devnet.deployErc721(Devnet.FIRST, "N").withTokenId(BigInteger.TWO);
            case ERC1155 -> devnet.deployErc1155(Devnet.FIRST).withTokenId(BigInteger.TWO);
        };
        var amount = new Amount(asset, kind == AssetKind.ERC721 ? BigInteger.ONE : BigInteger.TEN);
        devnet.mint(sender.address(), amount, new Amount(ether, BigInteger.TEN.pow(18)));
        Bytes32 hashlock = Plan.hashlockOf(secrets.stream().map(Secret::hash).toList());
        var terms = new LockTerms(
                sender.address(),
                recipient.address(),
                amount,
                hashlock,
                chain.heads().latest().time().plusSeconds(600),
                3);
        publisher.lock(terms, swap);
        publisher.lock(terms, swap);
        awaitState(terms, LockState.LOCKED);
        return terms;
    }

    private void awaitState(LockTerms terms, LockState state) {
        await().pollInterval(Duration.ofMillis(20)).until(() -> {
            publisher.tend();
            return publisher.isIdle() && chains.read(List.of(terms)).of(terms).finalState() == state;
        });
    }

    @ParameterizedTest
    @EnumSource(AssetKind.class)
    void everyKindLocksOnceAndIsClaimedForItsRecipient(AssetKind kind) {
        LockTerms terms = locked(kind);
        publisher.claim(List.of(terms), secrets);
        awaitState(terms, LockState.CLAIMED);

        ChainAsset asset = terms.amount().asset();
        assertThat(chain.balance(recipient.address(), asset))
                .isEqualTo(terms.amount().units());
        assertThat(chains.revealed(List.of(terms), chains.read(List.of(terms)))).contains(secrets);
        var nodes = new FailoverNodePool(chain.config(), devnet.network(), Clock.systemUTC());
        assertThat(new EvmAccount(chain, nodes, new FeeOracle(nodes, Clock.systemUTC(), Duration.ZERO), sender)
                        .progress()
                        .mined())
                .isEqualTo(kind == AssetKind.ERC20 ? 3 : 2);
        if (kind.hasTokenId()) {
            assertThat(chain.everReceived(recipient.address(), asset.withTokenId(BigInteger.ZERO)))
                    .containsExactly(asset);
            assertThat(chain.everMoved(
                            asset.withTokenId(BigInteger.ZERO),
                            0,
                            chain.heads().latest().number()))
                    .contains(asset);
        }
    }

    @Test
    void noAllowanceOutlivesItsLock() {
        LockTerms terms = locked(AssetKind.ERC20);

        assertThat(chain.askToken(
                        terms.amount().asset().contract(),
                        TokenContractCalls.allowance(
                                sender.address(), chain.config().htlc())))
                .isZero();
    }

    @Test
    void aWaiverRefundsAtOnceAndEveryIdFindsTheLock() {
        LockTerms terms = locked(AssetKind.ERC1155);
        publisher.refund(List.of(new RefundRequest(
                terms, List.of(RefundWaiver.of(terms, chain.config().htlc(), recipient)))));
        awaitState(terms, LockState.REFUNDED);

        LockSearch search = new LockSearch(chains);
        LockHistory found = search.of(recipient.address()).getFirst();
        assertThat(found.terms()).isEqualTo(terms);
        assertThat(found.wasWaived()).isTrue();
        assertThat(search.of(sender.address())).containsExactly(found);
        for (Bytes32 id : List.of(
                swap,
                terms.id(),
                terms.hashlock(),
                found.locked().origin().transaction(),
                found.lastChange().transaction())) {
            assertThat(search.named(id)).containsExactly(found);
        }
    }

    @Test
    void aLockIsFinalOnlyAtTheConfiguredDepth() {
        Chains deep = new Chains(List.of(
                connect(devnet.network().withChains(each -> each.withFinality(new Finality.Confirmations(40))))));
        LockTerms terms = locked(AssetKind.NATIVE);
        assertThat(deep.read(List.of(terms)).of(terms))
                .returns(LockState.LOCKED, LockReading::latest)
                .returns(false, LockReading::isFinallyLocked);

        IntStream.range(0, 40).forEach(block -> devnet.node(Devnet.FIRST).mine());
        assertThat(deep.read(List.of(terms)).of(terms).isFinallyLocked()).isTrue();
    }

    @Test
    void anAddressThatIsNoTokenHoldsNothing() {
        assertThat(chain.balance(sender.address(), ChainAsset.erc20(Devnet.FIRST, recipient.address())))
                .isZero();
        assertThat(chain.balance(
                        sender.address(),
                        ChainAsset.erc20(Devnet.FIRST, chain.config().htlc())))
                .isZero();
    }

    @Test
    void aNodeOfAnotherChainOrContractIsRefusedAtOnce() {
        NetworkConfig network = devnet.network();
        List<URI> second = network.chains().getLast().rpc();
        assertThatThrownBy(() -> connect(network.withChains(each -> each.withRpc(second))))
                .isInstanceOf(WrongChainException.class)
                .hasMessageContaining("serves chain 31338");

        String otherCode = Json.write(network).replace(chain.config().codeHash().toString(), swap.toString());
        assertThatThrownBy(() -> connect(Json.read(otherCode, NetworkConfig.class)))
                .isInstanceOf(WrongChainException.class)
                .hasMessageContaining("is not the Htlc");
    }
}
