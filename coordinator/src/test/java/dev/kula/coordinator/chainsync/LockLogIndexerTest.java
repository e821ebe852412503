package dev.kula.coordinator.chainsync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.search.LockSearch;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.coordinator.store.EmptyDatabases;
import dev.kula.coordinator.store.LockStateChange;
import dev.kula.coordinator.store.Storage;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.FreeTierNodeProfile;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProxy;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockLogIndexerTest {
    private static final Random RANDOM = new Random(1);
    private static final ChainAsset ETHER = ChainAsset.nativeOf(Devnet.FIRST);

    private final Devnet devnet = Devnet.start();
    private final LocalNode node = devnet.node(Devnet.FIRST);
    private final EvmChain direct = connect(node.rpc(), 3);
    private final Signer sender = Signer.random(RANDOM);
    private Storage storage;

    @BeforeEach
    void open(@TempDir Path folder) {
        storage = EmptyDatabases.open(new DatabaseAddress.File(folder.resolve("kula.db")));
        devnet.mint(sender.address(), new Amount(ETHER, BigInteger.TEN.pow(18)));
        storage.locks().startAt(Devnet.FIRST, direct.heads().finalized().number());
    }

    @AfterEach
    void close() {
        storage.close();
        devnet.close();
    }

    private EvmChain connect(URI rpc, int confirmations) {
        NetworkConfig network = devnet.network()
                .withChains(chain -> chain.id().equals(Devnet.FIRST)
                        ? chain.withRpc(List.of(rpc)).withFinality(new Finality.Confirmations(confirmations))
                        : chain);
        return EvmChain.connectToRead(network, InstantSource.system()).getFirst();
    }

    private LockTerms lock(int leg) {
        var terms = new LockTerms(
                sender.address(),
                devnet.accounts().getFirst(),
                new Amount(ETHER, BigInteger.TEN),
                Bytes32.keccak256("hashlock"),
                Instant.ofEpochSecond(1L << 35),
                leg);
        direct.publisher(sender, TransactionStore.NOWHERE).lock(terms, terms.hashlock());
        await().until(() ->
                direct.read(List.of(terms.id()), direct.heads()).of(terms).latest() == LockState.LOCKED);
        return terms;
    }

    private List<LockState> indexed(LockTerms terms) {
        return storage.locks().of(List.of(terms.id())).stream()
                .map(LockStateChange::state)
                .toList();
    }

    @Test
    void aLockThatAReorganisationDropsLeavesTheIndexAndOneMadeWhileDownEntersIt() {
        var indexer = new LockLogIndexer(direct, storage.locks(), made -> {});

        LockTerms terms = lock(0);
        indexer.indexTo(direct.heads());
        assertThat(indexed(terms)).containsExactly(LockState.LOCKED);

        node.call("anvil_reorg", 1, List.of());
        indexer.indexTo(direct.heads());
        assertThat(indexed(terms)).isEmpty();

        lock(0);
        node.call("anvil_mine", 5);
        new LockLogIndexer(direct, storage.locks(), made -> {}).indexTo(direct.heads());
        assertThat(indexed(terms)).containsExactly(LockState.LOCKED);
    }

    @Test
    void prunedBlocksAreSkippedUpToTheOldestThatIsKept() {
        LockTerms lost = lock(0);
        node.call("anvil_mine", 20);
        LockTerms kept = lock(1);
        var geth = new GethNodeProfile();
        geth.pruneHistoryBefore(new LockSearch(new Chains(List.of(direct)))
                .named(kept.id())
                .getFirst()
                .lastChange()
                .block());
        node.call("anvil_mine", 20);

        try (var proxy = new NodeProxy(node.rpc(), geth)) {
            EvmChain chain = connect(proxy.rpc(), 3);
            var indexer = new LockLogIndexer(chain, storage.locks(), made -> {});
            assertThat(indexer.indexTo(chain.heads())).isFalse();
            assertThat(indexer.indexTo(chain.heads())).isTrue();
        }

        assertThat(indexed(lost)).isEmpty();
        assertThat(indexed(kept)).containsExactly(LockState.LOCKED);
    }

    @Test
    void onNarrowPagesABacklogTakesSeveralCallsAndANewBlockFewQueries() {
        node.call("anvil_mine", 250);
        LockTerms notFinal = lock(0);
        node.call("anvil_mine", 60);

        try (var proxy = new NodeProxy(node.rpc(), FreeTierNodeProfile.withoutRateLimit())) {
            EvmChain chain = connect(proxy.rpc("coordinator", FreeTierNodeProfile.PASSWORD), 120);
            var indexer = new LockLogIndexer(chain, storage.locks(), made -> {});
            assertThat(indexer.indexTo(chain.heads())).isFalse();
            await().until(() -> indexer.indexTo(chain.heads()));

            int asked = proxy.timesAsked("eth_getLogs");
            node.mine();
            indexer.indexTo(chain.heads());
            assertThat(proxy.timesAsked("eth_getLogs") - asked).isLessThan(10);
        }

        assertThat(indexed(notFinal)).containsExactly(LockState.LOCKED);
    }
}
