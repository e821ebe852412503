package dev.kula.coordinator.settle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.protocol.core.DefaultBlockParameterName;

class RelayerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void aRequestThatIsOlderThanTheClaimsBlockSendsNoSecondClaim(int confirmations, @TempDir Path folder)
            throws IOException {
        var random = new Random(1);
        Signer payer = Signer.random(random);
        Secret secret = Secret.random(random);
        var ether = new Amount(ChainAsset.nativeOf(Devnet.FIRST), BigInteger.TEN.pow(18));
        try (Devnet devnet = Devnet.start();
                Storage storage = Storage.open(
                        new DatabaseAddress.File(folder.resolve("db")),
                        devnet.network().market())) {
            devnet.mint(payer.address(), ether, ether);
            // With so short a block time, the queue would repeat the claim at once.
            NetworkConfig network = devnet.network()
                    .withChains(each -> each.withFinality(new Finality.Confirmations(confirmations))
                            .withBlockTime(Duration.ofMillis(1)));
            Clock clock = Clock.systemUTC();
            EvmChain chain = EvmChain.connectToRead(network, clock).getFirst();
            var meter = new RelayerGasMeter(RelayerBudget.DEFAULT, chain, payer.address(), storage, clock, limit -> {});
            TransactionPublisher publisher = chain.publisher(payer, meter);
            var relayer = new Relayer(
                    chain, publisher, meter, new OwedPayoutPusher(chain, publisher, meter, clock), () -> {});
            var lock = new LockTerms(
                    payer.address(),
                    Signer.random(random).address(),
                    ether,
                    Plan.hashlockOf(List.of(secret.hash())),
                    chain.latest().time().plusSeconds(3600),
                    0);
            publisher.lock(lock, Bytes32.ZERO);
            awaitState(chain, lock, LockState.LOCKED);

            for (int request = 0; request < 5; request++) {
                relayer.claim(Bytes32.ZERO, new SwapEffect.ClaimLegs(Devnet.FIRST, List.of(lock), List.of(secret)));
                relayer.publish();
                awaitState(chain, lock, LockState.CLAIMED);
            }

            assertThat(devnet.node(Devnet.FIRST)
                            .web3j()
                            .ethGetTransactionCount(payer.address().toString(), DefaultBlockParameterName.PENDING)
                            .send()
                            .getTransactionCount())
                    .isEqualTo(2);
        }
    }

    private static void awaitState(EvmChain chain, LockTerms lock, LockState state) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> chain.states(List.of(lock.id()), chain.latest()).contains(state));
    }
}
