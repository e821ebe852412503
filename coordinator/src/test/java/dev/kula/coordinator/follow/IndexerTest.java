package dev.kula.coordinator.follow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.coordinator.store.Databases;
import dev.kula.coordinator.store.LockChange;
import dev.kula.coordinator.store.Storage;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.Node;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.Network;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexerTest {

    @Test
    void aLockThatAReorganisationDropsLeavesTheIndexAndOneMadeWhileDownEntersIt(@TempDir Path folder) {
        try (Devnet devnet = Devnet.start();
                Storage storage = Databases.open(new DatabaseAddress.File(folder.resolve("kula.db")))) {
            Network network = devnet.network().withChains(chain -> chain.withFinality(new Finality.Confirmations(3)));
            EvmChain chain = EvmChain.connect(network, InstantSource.system()).getFirst();
            Signer sender = Signer.random(new Random(1));
            ChainAsset ether = ChainAsset.nativeOf(Devnet.FIRST);
            devnet.mint(sender.address(), new Amount(ether, BigInteger.TEN.pow(18)));
            var terms = new Terms(
                    sender.address(),
                    devnet.accounts().getFirst(),
                    new Amount(ether, BigInteger.TEN),
                    Bytes32.keccak256("hashlock"),
                    Instant.ofEpochSecond(1L << 35),
                    0);
            Runnable lock = () -> {
                chain.publisher(sender, TransactionStore.NOWHERE).lock(terms, terms.hashlock());
                await().until(() ->
                        chain.read(List.of(terms.id()), chain.heads()).of(terms).latest() == LockState.LOCKED);
            };
            storage.locks().startAt(Devnet.FIRST, chain.heads().finalized().number());
            var indexer = new Indexer(chain, storage.locks());

            lock.run();
            indexer.indexTo(chain.heads());
            assertThat(storage.locks().of(List.of(terms.id())))
                    .map(LockChange::state)
                    .containsExactly(LockState.LOCKED);

            Node node = devnet.node(Devnet.FIRST);
            node.call("anvil_reorg", 1, List.of());
            indexer.indexTo(chain.heads());
            assertThat(storage.locks().of(List.of(terms.id()))).isEmpty();

            lock.run();
            IntStream.range(0, 5).forEach(block -> node.mine());
            new Indexer(chain, storage.locks()).indexTo(chain.heads());
            assertThat(storage.locks().of(List.of(terms.id())))
                    .map(LockChange::state)
                    .containsExactly(LockState.LOCKED);
        }
    }
}
