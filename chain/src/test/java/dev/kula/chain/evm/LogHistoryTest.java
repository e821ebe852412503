package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.MissingHistoryException;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.testnodes.BesuNodeProfile;
import dev.kula.testnodes.FreeTierNodeProfile;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.RpcAnswer;
import dev.kula.testnodes.RpcCall;
import java.math.BigInteger;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Searching logs on nodes that limit a query, or have pruned their history. */
class LogHistoryTest extends BehindNodeProfiles {
    private static final EventFilter ALL = new EventFilter.Everything();

    private final Signer alice = Signer.random(RANDOM);
    private final Signer bob = Signer.random(RANDOM);
    private final List<String> warnings = new ArrayList<>();

    /** A node with 6,000 blocks and no logs. anvil would take twenty seconds to mine as many. */
    private URI longEmptyChain() {
        String height = "0x" + Integer.toHexString(6000);
        return proxy((call, real) -> {
                    RpcAnswer answer =
                            real.forward(new RpcCall("eth_getBlockByNumber", Json.tree(List.of("latest", false)), ""));
                    ObjectNode body = (ObjectNode) answer.body();
                    switch (call.method()) {
                        case "eth_getBlockByNumber" ->
                            body.withObjectProperty("result").put("number", height);
                        case "eth_blockNumber" -> body.put("result", height);
                        case "eth_getLogs" -> body.putArray("result");
                        default -> answer = real.forward(call);
                    }
                    return answer;
                })
                .rpc();
    }

    private static long head() {
        return connect(node.rpc()).heads().latest().number();
    }

    private static LockTerms lock(Signer sender, Signer recipient, Bytes32 hashlock, int leg) {
        ChainAsset ether = ChainAsset.nativeOf(Devnet.FIRST);
        node.fund(sender.address(), BigInteger.TEN.pow(18));
        var terms = new LockTerms(
                sender.address(),
                recipient.address(),
                new Amount(ether, BigInteger.TEN),
                hashlock,
                Instant.ofEpochSecond(1L << 35),
                leg);
        connect(node.rpc()).publisher(sender, TransactionStore.NOWHERE).lock(terms, Bytes32.random(RANDOM));
        node.mine();
        return terms;
    }

    private static ChainAsset mint(Address owner, ChainAsset collection, int id) {
        ChainAsset token = collection.withTokenId(BigInteger.valueOf(id));
        devnet.mint(owner, new Amount(token, BigInteger.ONE));
        return token;
    }

    private LockSearch search(EvmChain chain) {
        return new LockSearch(new Chains(List.of(chain)), warnings::add);
    }

    @Test
    void aStatedLimitIsLearntFromOneRefusal() {
        NodeProxy proxy = proxy(longEmptyChain(), FreeTierNodeProfile.withoutRateLimit());
        EvmChain chain = connect(proxy.rpc("agent", FreeTierNodeProfile.PASSWORD));

        chain.events(ALL, 1, 100);
        chain.events(ALL, 101, 200);

        assertThat(chain.widestLogQuery()).isEqualTo(10);
        assertThat(proxy.timesAsked("eth_getLogs")).isEqualTo(21);
    }

    @Test
    void aLimitThatIsNotStatedIsFoundByHalving() {
        EvmChain chain = connect(proxy(longEmptyChain(), new BesuNodeProfile()).rpc());

        chain.events(ALL, 1, 5100);

        assertThat(chain.widestLogQuery()).isEqualTo(2550);
    }

    @Test
    void pagesWidenAgainOnceTheNodeAllowsIt() {
        var isLimited = new AtomicBoolean(true);
        FreeTierNodeProfile plan = FreeTierNodeProfile.withoutRateLimit();
        NodeProxy proxy =
                proxy(longEmptyChain(), (call, real) -> isLimited.get() ? plan.answer(call, real) : real.forward(call));
        EvmChain chain = connect(proxy.rpc("agent", FreeTierNodeProfile.PASSWORD));
        chain.events(ALL, 1, 20);

        isLimited.set(false);
        chain.events(ALL, 1, 5000);

        assertThat(chain.widestLogQuery()).isGreaterThan(1000);
    }

    @Test
    void prunedLogsAreMissingUnlessAnotherNodeKeepsThem() {
        var geth = new GethNodeProfile();
        mine(10);
        geth.pruneHistoryBefore(5);
        EvmChain chain = connect(proxy(geth).rpc());

        assertThatThrownBy(() -> chain.events(ALL, 4, 10)).isInstanceOf(MissingHistoryException.class);
        assertThat(chain.widestLogQuery()).isEqualTo(PagedLogSearch.WIDEST);
        assertThat(connect(proxy(geth).rpc(), node.rpc()).events(ALL, 4, 10)).isEmpty();
    }

    @Test
    void aSearchGivesWhatAPrunedNodeKeepsAndWarnsOnce() {
        lock(alice, bob, Bytes32.random(RANDOM), 0);
        LockTerms kept = lock(alice, bob, Bytes32.random(RANDOM), 0);
        long oldest = head();
        mine(30);
        var geth = new GethNodeProfile();
        geth.pruneHistoryBefore(oldest);
        LockSearch search = search(connect(proxy(geth).rpc()));

        assertThat(search.of(bob.address())).map(LockHistory::terms).containsExactly(kept);
        assertThat(search.under(kept.hashlock())).hasSize(1);
        assertThat(warnings).singleElement().asString().contains("keep no logs before block " + oldest);
    }

    @Test
    void onNarrowPagesASearchEndsSoonAfterAWholeSwap() {
        mine(400);
        Bytes32 hashlock = Bytes32.random(RANDOM);
        LockTerms first = lock(alice, bob, hashlock, 1);
        mine(220);
        LockTerms second = lock(bob, alice, hashlock, 0);
        NodeProxy proxy = proxy(FreeTierNodeProfile.withoutRateLimit());
        LockSearch search = search(connect(proxy.rpc("agent", FreeTierNodeProfile.PASSWORD)));

        assertThat(search.under(hashlock)).map(LockHistory::terms).containsExactly(first, second);
        assertThat(proxy.timesAsked("eth_getLogs")).isLessThan(80);
        assertThat(warnings).isEmpty();
    }

    @Test
    void onNarrowPagesASearchForNothingSaysWhereItStopped() {
        NodeProxy proxy = proxy(longEmptyChain(), FreeTierNodeProfile.withoutRateLimit());
        LockSearch search = search(connect(proxy.rpc("agent", FreeTierNodeProfile.PASSWORD)));

        assertThat(search.named(Bytes32.random(RANDOM))).isEmpty();
        assertThat(warnings).singleElement().asString().contains("allow only 10 blocks a log query");
    }

    @Test
    void anOwnersNftsAreSoughtOnlyUntilAllAreFound() {
        ChainAsset art = devnet.deployErc721(Devnet.FIRST, "ART");
        mine(200);
        ChainAsset token = mint(alice.address(), art, 7);
        NodeProxy proxy = proxy(new GethNodeProfile());
        EvmChain chain = connect(proxy.rpc());

        assertThat(chain.everReceived(bob.address(), art)).isEmpty();
        assertThat(chain.everReceived(alice.address(), art)).containsExactly(token);
        assertThat(proxy.timesAsked("eth_getLogs")).isOne();
    }

    @Test
    void aCollectionIsSearchedBackToItsContractOrToTheEndOfHistory() {
        mine(100);
        ChainAsset shares = devnet.deployErc1155(Devnet.FIRST);
        ChainAsset older = mint(alice.address(), shares, 1);
        ChainAsset newer = mint(alice.address(), shares, 2);
        var geth = new GethNodeProfile();
        NodeProxy proxy = proxy(geth);
        EvmChain chain = connect(proxy.rpc());

        assertThat(chain.everMoved(shares, 0, head())).containsExactly(older, newer);
        assertThat(proxy.timesAsked("eth_getLogs")).isOne();

        geth.pruneHistoryBefore(head());
        assertThat(chain.everMoved(shares, 0, head())).containsExactly(newer);
        assertThat(chain.everReceived(alice.address(), shares)).containsExactly(newer);
    }
}
