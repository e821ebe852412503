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
import java.util.HashMap;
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
    private final Map<Bytes32, RefundWaiver> waivers = new HashMap<>();
    private final Set<Plan> plans = new LinkedHashSet<>();
    private final Map<LockTerms, Locking> toLock = new HashMap<>();

    /** Under an honest coordinator the members run agents, so the coalition does not lock for them. */
    AttackerCoalition(SimulatedWorld world, Set<Address> members, boolean locksByItself) {
        this.world = world;
        this.random = world.random;
        this.members = members;
        this.locksByItself = locksByItself;
        claiming = random.pick(List.of(Claiming.values()));
        jumpsTheGun = random.chance(0.2);
        world.chains.forEach(chain -> chain.watchPool(action -> {
            if (action instanceof SimulatedCall.Claim claim) {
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
        if (plans.add(plan) && locksByItself) {
            plan.locks().stream()
                    .filter(lock -> has(lock.sender()))
                    .forEach(lock -> toLock.computeIfAbsent(
                            lock,
                            unseen -> random.chance(0.7)
                                    ? Locking.AT_ONCE
                                    : random.pick(List.of(Locking.LATE, Locking.THEN_UNDONE, Locking.NEVER))));
        }
    }

    void overhear(Object message) {
        switch (message) {
            case MessageToAgent.Planned(Plan plan) -> learn(plan);
            case MessageToAgent.Secrets told -> told.secrets().forEach(this::learn);
            case MessageToCoordinator.Release release -> learn(release.secret());
            case MessageToAgent.Waivers told -> told.waivers().forEach(waiver -> waivers.put(waiver.lock(), waiver));
            case MessageToCoordinator.GiveUp giveUp ->
                giveUp.waivers().forEach(waiver -> waivers.put(waiver.lock(), waiver));
            default -> {}
        }
    }

    void tick() {
        for (Plan plan : members.isEmpty() ? List.<Plan>of() : plans) {
            List<Secret> secrets = secretsOf(plan);
            boolean hasEverySecret = secrets.size() == plan.acceptances().size();
            for (LockTerms lock : plan.locks()) {
                SimulatedChain chain = world.chain(lock.chain());
                if (has(lock.sender())) {
                    pay(lock, chain, plan, hasEverySecret);
                }
                if (has(lock.recipient())
                        && hasEverySecret
                        && chain.tip().storage().stateOf(lock) == LockState.LOCKED) {
                    collect(lock, chain, secrets);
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
            Optional<RefundWaiver> waiver = Optional.ofNullable(waivers.get(lock.id()));
            if ((hasEverySecret && (jumpsTheGun || waiver.isPresent())) || secondsLeft(lock, chain) <= 1) {
                send(
                        chain,
                        lock.sender(),
                        new SimulatedCall.Refund(
                                List.of(new RefundRequest(lock, waiver.stream().toList()))));
            }
        }
    }

    private void collect(LockTerms lock, SimulatedChain chain, List<Secret> secrets) {
        long left = secondsLeft(lock, chain);
        boolean due = switch (claiming) {
            case AT_ONCE -> left > 1;
            case AT_THE_LAST_SECOND -> left == 2;
            case INTO_A_PAST_BLOCK -> left == 0;
            case AFTER_THE_DEADLINE -> left == -3;
            case NEVER -> false;
        };
        if (due) {
            send(chain, lock.recipient(), new SimulatedCall.Claim(List.of(lock), secrets));
            if (claiming == Claiming.INTO_A_PAST_BLOCK) {
                world.faults.reorganise(chain);
            }
        }
    }

    /** The seconds to the lock's deadline, as of the newest block. The next block is a second later. */
    private static long secondsLeft(LockTerms lock, SimulatedChain chain) {
        return Duration.between(chain.tip().time(), lock.deadline()).toSeconds();
    }

    private void send(SimulatedChain chain, Address member, SimulatedCall action) {
        world.tell(() -> "the coalition sends " + action);
        chain.include(member, action);
    }
}
