package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.chain.JointLockTrial;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.JointPlanner;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A ring, by default of three over two chains, driven through the machine. Seat 0 leads, and leg n is paid by seat n. */
public final class SwapFixture {
    public static final Instant START = Instant.ofEpochSecond(1_800_000_000);
    public static final ChainId ONE = new ChainId(1);
    static final ChainId TWO = new ChainId(2);
    public static final StepTimeouts WINDOWS =
            new StepTimeouts(Duration.ofSeconds(10), Duration.ofSeconds(60), Duration.ofSeconds(20));

    private final Random random;
    public final SwapStateMachine machine;
    private final List<Signer> signers;
    final List<Secret> secrets;
    public final Proposal plain;
    public final Plan plan;
    public final Bytes32 id;
    public SwapState state;
    List<SwapEffect> effects;
    Instant now = START;

    public SwapFixture() {
        this(1);
    }

    public SwapFixture(long seed) {
        this(seed, Stream.of(ONE, TWO, ONE).map(ChainAsset::nativeOf).toList());
    }

    /** Three inner seats on one chain. */
    public static SwapFixture direct() {
        return new SwapFixture(
                1, Stream.of(ONE, ONE, ONE).map(SwapFixture::token).toList());
    }

    /** Legs 0 and 1 share a lock on one chain, and legs 2 and 3 on the other. Seats 0 and 2 cross. */
    public static SwapFixture joint() {
        return new SwapFixture(
                1, Stream.of(ONE, ONE, TWO, TWO).map(SwapFixture::token).toList());
    }

    public static ChainAsset token(ChainId chain) {
        return ChainAsset.erc20(chain, Address.parse("0x" + "11".repeat(20)));
    }

    /** The ring has a seat for each asset, and joint locks wherever the assets allow them. */
    public SwapFixture(long seed, List<ChainAsset> assets) {
        int seats = assets.size();
        random = new Random(seed);
        signers = Stream.generate(() -> Signer.random(random)).limit(seats).toList();
        secrets = Stream.generate(() -> Secret.random(random)).limit(seats).toList();
        var network = new NetworkConfig(
                1,
                Bytes32.random(random),
                NetworkConfig.LOCAL_COORDINATOR,
                Duration.ofSeconds(30),
                List.of(chain(ONE), chain(TWO)),
                List.of());
        machine = new SwapStateMachine(network, WINDOWS);
        List<Bytes32> offers =
                Stream.generate(() -> Bytes32.random(random)).limit(seats).toList();
        List<Leg> legs = IntStream.range(0, seats)
                .mapToObj(n -> new Leg(offers.get(n), offers.get((n + 1) % seats), assets.get(n), BigInteger.TEN))
                .toList();
        plain = WINDOWS.ladder(START, network.reactionTime())
                .propose(
                        network.market(),
                        Bytes32.random(random),
                        legs,
                        offers.getFirst(),
                        offer -> owner(offers.indexOf(offer)));
        Proposal proposal = JointPlanner.plan(plain, network, WINDOWS.lockBy(plain, START), leg -> true)
                .orElse(plain);
        id = proposal.id();
        plan = new Plan(
                proposal,
                IntStream.range(0, seats)
                        .mapToObj(
                                n -> ProposalAcceptance.of(id, n, secrets.get(n).hash(), signer(n)))
                        .toList());
        take(machine.propose(proposal, START));
    }

    private ChainConfig chain(ChainId chain) {
        return new ChainConfig(
                        chain,
                        List.of(URI.create("http://127.0.0.1:1")),
                        Signer.random(random).address(),
                        Bytes32.random(random),
                        0,
                        new Finality.Confirmations(2),
                        Duration.ofSeconds(1),
                        100,
                        BigInteger.ZERO,
                        BigInteger.ONE)
                .withJoint(new JointContract(Address.parse("0x" + "22".repeat(20)), Bytes32.ZERO, 0));
    }

    public SwapFixture locking() {
        IntStream.range(0, signers.size()).forEach(this::accept);
        return this;
    }

    public SwapFixture releasing() {
        return locking().see("L".repeat(signers.size()));
    }

    public SwapFixture claiming() {
        return releasing().release(1).release(2).release(0);
    }

    /** Seat 1 never locked, and the lock window has run out. */
    public SwapFixture aborting() {
        return locking().after(60).see("L-L");
    }

    SwapFixture after(long seconds) {
        now = now.plusSeconds(seconds);
        return this;
    }

    SwapFixture at(Instant time) {
        now = time;
        return this;
    }

    public SwapFixture accept(int seat) {
        return hear(seat, new MessageToCoordinator.Accept(plan.acceptances().get(seat)));
    }

    public SwapFixture decline(int seat) {
        return hear(seat, new MessageToCoordinator.Decline(id, seat, "no funds"));
    }

    public SwapFixture release(int seat) {
        return hear(seat, new MessageToCoordinator.Release(id, seat, secrets.get(seat)));
    }

    public SwapFixture giveUp(int seat) {
        return hear(
                seat,
                new MessageToCoordinator.GiveUp(
                        id, seat, List.of(waiver(Math.floorMod(seat - 1, signers.size()), seat))));
    }

    SwapFixture sign(int... seats) {
        for (int seat : seats) {
            hear(seat, new MessageToCoordinator.Sign(id, seat, signature(seat)));
        }
        return this;
    }

    public LockSignature signature(int seat) {
        return LockSignature.of(lock(seat).joint().orElseThrow(), signer(seat));
    }

    /** A trial of the seat's joint lock fails for its funds. */
    SwapFixture cannotTake(int seat) {
        var trial = new JointLockTrial.Reverted("no allowance", Optional.of(owner(seat)));
        return on(new SwapEvent.LockTried(lock(seat).id(), trial, now));
    }

    SwapFixture trialPasses(int seat) {
        return on(new SwapEvent.LockTried(lock(seat).id(), new JointLockTrial.Passed(1), now));
    }

    /** The no-shows, each as its seat and step. */
    List<String> named() {
        return Stream.ofNullable(state.cause())
                .flatMap(cause -> cause.noShows().stream())
                .map(noShow -> noShow.seat() + " " + noShow.step())
                .toList();
    }

    SwapFixture greet(int seat) {
        return on(new SwapEvent.OwnerConnected(owner(seat)));
    }

    SwapFixture hear(int owner, MessageToCoordinator.FromSeat message) {
        return on(new SwapEvent.MessageReceived(owner(owner), message, now));
    }

    /** A letter a leg: Locked, Claimed or Refunded, in lower case while not final; - for none, ? for unread. */
    public SwapFixture see(String legs) {
        Map<Bytes32, LockReading> readings = new HashMap<>();
        for (int leg = 0; leg < legs.length(); leg++) {
            char clusterMessage = legs.charAt(leg);
            if (clusterMessage != '?') {
                LockState latest = List.of(LockState.NONE, LockState.LOCKED, LockState.CLAIMED, LockState.REFUNDED)
                        .get("-LCR".indexOf(Character.toUpperCase(clusterMessage)));
                LockState before =
                        latest == LockState.LOCKED || lock(leg).isDirect() ? LockState.NONE : LockState.LOCKED;
                readings.put(
                        lock(leg).id(),
                        new LockReading(latest, now, Character.isLowerCase(clusterMessage) ? before : latest, now));
            }
        }
        return on(new SwapEvent.Observed(new LockReadings(readings), now));
    }

    SwapFixture on(SwapEvent event) {
        take(machine.step(state, event));
        return this;
    }

    private void take(SwapTransition step) {
        state = step.state();
        effects = step.effects();
    }

    Signer signer(int seat) {
        return signers.get(seat);
    }

    public Address owner(int seat) {
        return signer(seat).address();
    }

    public LockTerms lock(int leg) {
        return plan.locks().get(leg);
    }

    RefundWaiver waiver(int leg, int signer) {
        return RefundWaiver.of(lock(leg), machine.network().htlc(lock(leg).chain()), signer(signer));
    }

    /** What the last event had sent to a seat's owner. */
    List<MessageToAgent> toldTo(int seat) {
        return effects(SwapEffect.Send.class).stream()
                .filter(send -> send.owner().equals(owner(seat)))
                .map(SwapEffect.Send::message)
                .toList();
    }

    <T extends SwapEffect> List<T> effects(Class<T> kind) {
        return effects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    void assertEveryoneWasTold(MessageToAgent message) {
        IntStream.range(0, signers.size())
                .forEach(seat -> assertThat(toldTo(seat)).contains(message));
    }

    void assertCalledOff(String reason, Integer... absent) {
        assertEveryoneWasTold(new MessageToAgent.Abort(id, reason));
        assertThat(effects(SwapEffect.SuspendOwner.class))
                .map(SwapEffect.SuspendOwner::owner)
                .isEqualTo(Stream.of(absent).map(this::owner).toList());
    }

    void assertRefused(int seat, String words) {
        assertThat(toldTo(seat))
                .singleElement()
                .isInstanceOfSatisfying(
                        MessageToAgent.Problem.class,
                        problem -> assertThat(problem.detail()).contains(words));
    }
}
