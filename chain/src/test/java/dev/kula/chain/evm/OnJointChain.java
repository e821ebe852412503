package dev.kula.chain.evm;

import static org.awaitility.Awaitility.await;

import dev.kula.chain.EventFilter;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Gives a test class a real chain with a JointHtlc, and each test a ring of three new wallets and a relayer. */
abstract class OnJointChain {
    static final BigInteger ETHER = BigInteger.TEN.pow(18);
    static final BigInteger UNITS = BigInteger.valueOf(100);
    static final Random RANDOM = new Random(14);

    static Devnet devnet;
    static LocalNode node;
    static ChainAsset token;
    static Address contract;

    final Signer alice = Signer.random(RANDOM);
    final Signer bob = Signer.random(RANDOM);
    final Signer carol = Signer.random(RANDOM);
    final List<Secret> secrets = List.of(Secret.random(RANDOM), Secret.random(RANDOM));
    final Bytes32 hashlock = Plan.hashlockOf(secrets.stream().map(Secret::hash).toList());
    final Instant lockBy = Instant.ofEpochSecond(node.timestamp() + 600);
    final Instant deadline = lockBy.plusSeconds(600);
    Instant now = Instant.ofEpochSecond(node.timestamp());
    final EvmChain chain = connect(devnet.network().chains().getFirst());
    final TransactionPublisher relayer = publisher(Signer.random(RANDOM), ETHER);

    @BeforeAll
    static void start() {
        devnet = Devnet.start(DevnetOptions.DEFAULT.withJointLocks(true));
        node = devnet.node(Devnet.FIRST);
        token = devnet.deployErc20WithPermit(Devnet.FIRST, "TOKEN", 0);
        contract = devnet.network().jointContract(Devnet.FIRST).orElseThrow();
    }

    @AfterAll
    static void stop() {
        devnet.close();
    }

    final EvmChain connect(ChainConfig config) {
        return EvmChain.connectToRead(devnet.network().only(config), () -> now).getFirst();
    }

    final TransactionPublisher publisher(Signer signer, BigInteger wei) {
        node.fund(signer.address(), wei);
        return chain.publisher(signer, TransactionStore.NOWHERE);
    }

    /** Waits until all that the publisher has sent is final, and may be asked for again. */
    void finish(TransactionPublisher publisher) {
        await().pollInterval(Duration.ofMillis(10)).until(() -> {
            publisher.tend();
            return publisher.isIdle();
        });
        now = now.plusSeconds(60);
    }

    /** The legs go round the ring, from Alice to Bob to Carol. */
    List<JointLock.Transfer> transfers(int legs) {
        List<Signer> ring = List.of(alice, bob, carol);
        return IntStream.range(0, legs)
                .mapToObj(leg -> new JointLock.Transfer(
                        ring.get(leg % 3).address(), ring.get((leg + 1) % 3).address(), new Amount(token, UNITS), leg))
                .toList();
    }

    JointLock lockOf(int legs) {
        return lockOf(legs, deadline);
    }

    JointLock lockOf(int legs, Instant until) {
        List<Address> crossing = List.of(alice.address(), carol.address());
        return new JointLock(contract, Bytes32.random(RANDOM), transfers(legs), hashlock, lockBy, until, crossing);
    }

    JointLock directSwapOf(int legs) {
        return new JointLock(
                contract, Bytes32.random(RANDOM), transfers(legs), Bytes32.ZERO, lockBy, Instant.EPOCH, List.of());
    }

    /** Funds every sender with just what it sends, and has it sign with a permit. */
    SignedJointLock sign(JointLock lock) {
        List<LockSignature> signatures = new ArrayList<>();
        for (Signer sender : List.of(alice, bob, carol)) {
            long legs = lock.legs().stream()
                    .filter(leg -> leg.sender().equals(sender.address()))
                    .count();
            var total = new Amount(token, UNITS.multiply(BigInteger.valueOf(legs)));
            if (legs > 0) {
                devnet.mint(sender.address(), total);
                signatures.add(LockSignature.of(lock, sender)
                        .with(List.of(chain.permit(sender, total, lockBy).orElseThrow())));
            }
        }
        return SignedJointLock.ifComplete(lock, signatures).orElseThrow();
    }

    JointLock make(JointLock lock) {
        SignedJointLock signed = sign(lock);
        relayer.lock(signed, ((JointLockTrial.Passed) chain.tryLock(signed)).gas());
        finish(relayer);
        return lock;
    }

    LockState state(JointLock lock) {
        return chain.states(List.of(lock.id()), chain.latest()).getFirst();
    }

    List<LockEvent> events(EventFilter filter) {
        return chain.events(filter, 0, chain.latest().number());
    }

    long held(Signer owner) {
        return chain.balance(owner.address(), token).longValueExact();
    }
}
