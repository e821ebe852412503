package dev.kula.chain.evm;

import dev.kula.chain.TransactionPublisher;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** Puts two faulty nodes in front of the chain, and gives the test a clock that moves only when told to. */
abstract class BehindFaultyNodes extends OnManuallyMinedChain {
    static final BigInteger GWEI = BigInteger.TEN.pow(9);
    private static final Random RANDOM = new Random(11);

    final FaultyNode first = new FaultyNode(node.rpc());
    final FaultyNode second = new FaultyNode(node.rpc());
    final Signer sender = Signer.random(RANDOM);
    final List<Secret> secrets = List.of(Secret.random(RANDOM), Secret.random(RANDOM));
    volatile Instant now = Instant.ofEpochSecond(node.timestamp());

    @AfterEach
    void closeNodes() {
        first.close();
        second.close();
    }

    /** The first chain alone, said to have a block a second, with a ceiling of 100 gwei. */
    static NetworkConfig network(String finality, int reactionSeconds, FaultyNode... nodes) {
        NetworkConfig real = devnet.network();
        ChainConfig chain = real.chains()
                .getFirst()
                .withRpc(Stream.of(nodes).map(FaultyNode::rpc).toList())
                .withFinality(Finality.parse(finality))
                .withBlockTime(Duration.ofSeconds(1))
                .withMaxFeePerGas(GWEI.multiply(BigInteger.valueOf(100)));
        return real.only(chain).withReactionTime(Duration.ofSeconds(reactionSeconds));
    }

    EvmChain connect(NetworkConfig network) {
        return EvmChain.connectToRead(network, () -> now).getFirst();
    }

    /** Funds the sender, and has it ask for a lock of ether. */
    LockTerms lock(TransactionPublisher publisher) {
        ChainAsset ether = ChainAsset.nativeOf(Devnet.FIRST);
        devnet.mint(sender.address(), new Amount(ether, BigInteger.TEN.pow(18)));
        var terms = new LockTerms(
                sender.address(),
                Signer.random(RANDOM).address(),
                new Amount(ether, BigInteger.TEN),
                Plan.hashlockOf(secrets.stream().map(Secret::hash).toList()),
                now.plusSeconds(3000),
                0);
        publisher.lock(terms, Bytes32.random(RANDOM));
        return terms;
    }

    static LockReading read(EvmChain chain, LockTerms terms) {
        return chain.read(List.of(terms.id()), chain.heads()).of(terms);
    }

    /** Moves the clock and the chain on together. */
    void pass(int seconds) {
        now = now.plusSeconds(seconds);
        node.advanceTo(now.getEpochSecond());
    }
}
