package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The dishonest parties, acting together on the chains. They share what they learn, watch the transaction pools, get
 * their transactions into any block, and can undo blocks that are not final. They refund their own locks whenever they
 * can, and claim when it suits them.
 */
final class AttackerCoalition {
    /** Sends what anyone may send. */
    static final Address STRANGER = SwapScenario.address(80);

    private enum Locking {
        AT_ONCE,
        LATE,
        THEN_UNDONE,
        NEVER
    }

    private enum Claiming {
        AT_ONCE,
        AT_THE_LAST_SECOND,
        INTO_A_PAST_BLOCK,
        AFTER_THE_DEADLINE,
        NEVER
    }

    private final SimulatedWorld world;
    private final SeededRandom random;
    private final Set<Address> members;
    private final boolean locksByItself;
    private final Claiming claiming;
    private final boolean jumpsTheGun;
    private final Map<Bytes32, Secret> secretsByHash = new HashMap<>();
    private final Set<RefundWaiver> waivers = new LinkedHashSet<>();
    private final Set<Bytes32> waivedByMembers = new HashSet<>();
    private final Set<Plan> plans = new LinkedHashSet<>();
    private final Map<LockTerms, Locking> toLock = new HashMap<>();

    /** Whether it carries a prepared attack through, without the delays and lies that would spoil it. */
    final boolean isDetermined;

    /** Empty in a market with no joint locks. */
    final Optional<JointLockAttack> joint;

    /** Under an honest coordinator the members run agents, so the coalition does not lock for them. */
    AttackerCoalition(SimulatedWorld world, Set<Address> members, boolean locksByItself) {
        this.world = world;
        this.random = world.random;
        this.members = members;
        this.locksByItself = locksByItself;
        isDetermined = (world.scenario.has(SimulationHazard.FORGED_LAYOUT)
                        || world.scenario.has(SimulationHazard.PROPOSED_AGAIN))
                && random.chance(0.6);
        claiming = random.pick(
                isDetermined ? List.of(Claiming.AT_ONCE, Claiming.AT_THE_LAST_SECOND) : List.of(Claiming.values()));
        jumpsTheGun = random.chance(0.2);
        joint = world.scenario.isJoint() ? Optional.of(new JointLockAttack(world, this)) : Optional.empty();
        world.chains.forEach(chain -> chain.watchPool(action -> {
            if (action instanceof SimulatedCall.Claim claim) {
                claim.secrets().forEach(this::learn);
            } else if (action instanceof SimulatedCall.ClaimJoint claim) {
                claim.secrets().forEach(this::learn);
            }
        }));
    }

    boolean has(Address owner) {
        return members.contains(owner);
    }

    Secret freshSecret() {
        Secret secret = Secret.random(random.generator());
        learn(secret);
        return secret;
    }

    List<Secret> secretsOf(Plan plan) {
        return plan.hashes().stream()
                .flatMap(hash -> Stream.ofNullable(secretsByHash.get(hash)))
                .toList();
    }

    void learn(Secret secret) {
        secretsByHash.put(secret.hash(), secret);
    }

    void learn(Plan plan) {
        if (!plans.add(plan)) {
            return;
        }
        joint.ifPresent(attack -> attack.learn(plan));
        if (locksByItself) {
            plan.locks().stream()
                    .filter(lock -> !lock.isJoint() && has(lock.sender()))
                    .forEach(lock -> toLock.computeIfAbsent(
                            lock,
                            unseen -> isDetermined || random.chance(0.7)
                                    ? Locking.AT_ONCE
                                    : random.pick(List.of(Locking.LATE, Locking.THEN_UNDONE, Locking.NEVER))));
        }
    }

    boolean holdsSignatures() {
        return joint.filter(JointLockAttack::holdsSignatures).isPresent();
    }

    /** A refund with the waivers that it has overheard, and those that its members can sign. */
    RefundRequest refundOf(LockTerms leg) {
        if (waivedByMembers.add(leg.id())) {
            Address htlc = world.chain(leg.chain()).config().htlc();
            leg.mustWaive().stream()
                    .filter(this::has)
                    .forEach(member -> waivers.add(RefundWaiver.of(leg, htlc, SwapScenario.keyOf(member))));
        }
        return RefundRequest.of(leg, waivers);
    }

    void overhear(Object message) {
        joint.ifPresent(attack -> attack.overhear(message));
        switch (message) {
            case MessageToAgent.Planned(Plan plan) -> learn(plan);
            case MessageToAgent.Secrets told -> told.secrets().forEach(this::learn);
            case MessageToCoordinator.Release release -> learn(release.secret());
            case MessageToAgent.Waivers told -> waivers.addAll(told.waivers());
            case MessageToCoordinator.GiveUp giveUp -> waivers.addAll(giveUp.waivers());
            default -> {}
        }
    }

    void tick() {
        for (Plan plan : members.isEmpty() && joint.isEmpty() ? List.<Plan>of() : plans) {
            List<Secret> secrets = secretsOf(plan);
            boolean hasEverySecret = secrets.size() == plan.hashes().size();
            joint.ifPresent(attack -> attack.tick(plan, hasEverySecret ? Optional.of(secrets) : Optional.empty()));
            for (LockTerms lock : plan.locks()) {
                if (lock.isJoint()) {
                    continue;
                }
                SimulatedChain chain = world.chain(lock.chain());
                if (has(lock.sender())) {
                    pay(lock, chain, plan, hasEverySecret);
                }
                if (has(lock.recipient())
                        && hasEverySecret
                        && chain.tip().storage().stateOf(lock) == LockState.LOCKED) {
                    claimIfDue(lock, lock.recipient(), new SimulatedCall.Claim(List.of(lock), secrets));
                }
            }
        }
    }

    private void pay(LockTerms lock, SimulatedChain chain, Plan plan, boolean hasEverySecret) {
        Locking habit = toLock.getOrDefault(lock, Locking.NEVER);
        LockState state = chain.tip().storage().stateOf(lock);
        boolean theOthersHaveLocked =
                plan.locks().stream().allMatch(each -> has(each.sender()) || world.stateOf(each) != LockState.NONE);
        if (state == LockState.NONE
                && switch (habit) {
                    case AT_ONCE -> true;
                    case LATE -> random.chance(0.04);
                    case THEN_UNDONE -> theOthersHaveLocked;
                    case NEVER -> false;
                }) {
            send(chain, lock.sender(), new SimulatedCall.Lock(lock, plan.id()));
            toLock.put(lock, habit == Locking.THEN_UNDONE ? habit : Locking.NEVER);
        } else if (state == LockState.LOCKED && habit == Locking.THEN_UNDONE) {
            // The lock stays visible for as long as a reorganisation can still undo it.
            if (chain.block(chain.height() - 1L).storage().stateOf(lock) == LockState.LOCKED) {
                toLock.put(lock, Locking.NEVER);
                world.faults.reorganise(chain);
            }
        } else if (state == LockState.LOCKED) {
            RefundRequest refund = RefundRequest.of(lock, waivers);
            if ((hasEverySecret && (jumpsTheGun || refund.isWaived())) || secondsUntil(lock.deadline(), chain) <= 1) {
                send(chain, lock.sender(), new SimulatedCall.Refund(List.of(refund)));
            }
        }
    }

    void claimIfDue(LockTerms lock, Address caller, SimulatedCall claim) {
        SimulatedChain chain = world.chain(lock.chain());
        long left = secondsUntil(lock.deadline(), chain);
        boolean due = switch (claiming) {
            case AT_ONCE -> left > 1;
            case AT_THE_LAST_SECOND -> left == 2;
            case INTO_A_PAST_BLOCK -> left == 0;
            case AFTER_THE_DEADLINE -> left == -3;
            case NEVER -> false;
        };
        if (due) {
            send(chain, caller, claim);
            if (claiming == Claiming.INTO_A_PAST_BLOCK) {
                world.faults.reorganise(chain);
            }
        }
    }

    /** The seconds until a time, as of the newest block. The next block is a second later. */
    static long secondsUntil(Instant time, SimulatedChain chain) {
        return Duration.between(chain.tip().time(), time).toSeconds();
    }

    void send(SimulatedChain chain, Address member, SimulatedCall action) {
        world.tell(() -> "the coalition sends " + action);
        chain.include(member, action);
    }
}
