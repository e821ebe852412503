package dev.kula.bench.simulation;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What the coalition does with joint locks. It holds signatures back and uses them when it likes, closes a lock
 * whichever way pays it more, and leaves the payouts of others owed.
 */
final class JointLockAttack {
    private enum Locking {
        AT_ONCE,
        AFTER_AN_ABORT,
        AT_THE_LAST_SECOND,
        INTO_A_PAST_BLOCK,
        TOO_LATE,
        THEN_UNDONE,
        NEVER
    }

    private final SimulatedWorld world;
    private final SeededRandom random;
    private final AttackerCoalition coalition;
    private final Map<List<Object>, LockSignature> signatures = new HashMap<>();
    private final Map<JointLock, Locking> toLock = new LinkedHashMap<>();
    private final Set<Bytes32> aborted = new HashSet<>();
    private final Locking habit;
    private final boolean leavesPayoutsOwed;
    private final boolean revokesApprovals;
    private final boolean claimsWhenEven;
    private boolean returnsALock;

    JointLockAttack(SimulatedWorld world, AttackerCoalition coalition) {
        this.world = world;
        this.random = world.random;
        this.coalition = coalition;
        habit = coalition.isDetermined || random.chance(0.5) ? Locking.AT_ONCE : random.pick(List.of(Locking.values()));
        leavesPayoutsOwed = random.chance(0.5);
        revokesApprovals = random.chance(0.15);
        claimsWhenEven = random.chance(0.6);
        returnsALock =
                random.chance(world.scenario.offersOf(world.scenario.target()).size() > 1 ? 0.6 : 0.2);
    }

    void learn(Plan plan) {
        plan.jointLocks()
                .forEach(lock -> toLock.put(
                        lock,
                        coalition.isDetermined || random.chance(0.8) ? habit : random.pick(List.of(Locking.values()))));
    }

    /** Keeps the signatures of these locks until the next swap of the same offers has been signed too. */
    void holdBack(Plan plan) {
        plan.jointLocks().forEach(lock -> toLock.put(lock, Locking.AT_THE_LAST_SECOND));
    }

    void overhear(Object message) {
        switch (message) {
            case MessageToCoordinator.Sign sign -> keep(sign.signature());
            case MessageToAgent.Signatures told -> told.signatures().forEach(this::keep);
            case MessageToAgent.Abort abort -> aborted.add(abort.swap());
            default -> {}
        }
    }

    private void keep(LockSignature signature) {
        signatures.put(List.of(signature.lock(), signature.signer()), signature);
    }

    /** The lock with every signature, once the honest senders have given theirs. */
    Optional<SignedJointLock> signed(JointLock lock) {
        List<LockSignature> held = new ArrayList<>();
        for (Address sender : lock.senders()) {
            List<Object> key = List.of(lock.id(), sender);
            if (coalition.has(sender)) {
                signatures.computeIfAbsent(key, unsigned -> LockSignature.of(lock, SwapScenario.keyOf(sender)));
            }
            Optional.ofNullable(signatures.get(key)).ifPresent(held::add);
        }
        return SignedJointLock.ifComplete(lock, held);
    }

    /** Whether it still means to use signatures that it holds. No run ends before it has. */
    boolean holdsSignatures() {
        return toLock.entrySet().stream()
                .anyMatch(held -> held.getValue() != Locking.NEVER
                        && stateOf(held.getKey()) == LockState.NONE
                        && secondsToLock(held.getKey()) > -SimulatedChain.CONFIRMATIONS
                        && signed(held.getKey()).isPresent());
    }

    void tick(Plan plan, Optional<List<Secret>> secrets) {
        if (returnsALock && secrets.isPresent()) {
            returnALock(plan);
        }
        for (JointLock lock : plan.jointLocks()) {
            LockState state = stateOf(lock);
            if (state == LockState.NONE) {
                signed(lock).ifPresent(this::open);
            } else if (toLock.get(lock) == Locking.THEN_UNDONE) {
                undo(lock);
            } else if (state == LockState.LOCKED) {
                close(lock, secrets);
            }
        }
    }

    private void open(SignedJointLock signed) {
        JointLock lock = signed.lock();
        SimulatedChain chain = world.chain(lock.chain());
        Locking when = toLock.getOrDefault(lock, Locking.NEVER);
        long left = secondsToLock(lock);
        boolean due = switch (when) {
            case AT_ONCE, THEN_UNDONE -> left > 1;
            case AFTER_AN_ABORT -> left > 1 && aborted.contains(lock.swap()) && random.chance(0.3);
            case AT_THE_LAST_SECOND -> left == 2;
            case INTO_A_PAST_BLOCK -> left == 0;
            case TOO_LATE -> left == -2;
            case NEVER -> false;
        };
        if (left >= -2 && (due || revokesApprovals)) {
            approve(lock, due ? TokenModel.STANDING : BigInteger.ZERO);
        }
        if (due) {
            coalition.send(chain, AttackerCoalition.STRANGER, new SimulatedCall.LockJoint(signed));
            if (when == Locking.INTO_A_PAST_BLOCK) {
                world.faults.reorganise(chain);
            }
        }
    }

    /** Sets what the members have approved of the tokens that they send in a lock. */
    void approve(JointLock lock, BigInteger units) {
        SimulatedChain chain = world.chain(lock.chain());
        for (JointLock.Transfer leg : lock.transfers()) {
            ChainAsset token = leg.amount().asset();
            if (coalition.has(leg.sender())
                    && !chain.tip().storage().allowance(leg.sender(), token).equals(units)) {
                coalition.send(chain, leg.sender(), new SimulatedCall.ApproveJoint(token, units));
            }
        }
    }

    /** The lock stays visible for as long as a reorganisation can still undo it. Its signatures stay good. */
    private void undo(JointLock lock) {
        SimulatedChain chain = world.chain(lock.chain());
        if (chain.block(chain.height() - 1L).storage().byId().containsKey(lock.id())) {
            toLock.put(lock, random.pick(List.of(Locking.NEVER, Locking.AT_THE_LAST_SECOND)));
            world.faults.reorganise(chain);
        }
    }

    private void close(JointLock lock, Optional<List<Secret>> secrets) {
        SimulatedChain chain = world.chain(lock.chain());
        LockTerms first = lock.legs().getFirst();
        int gain = gainFromClaim(lock).signum();
        if (secrets.isPresent() && (gain > 0 || (gain == 0 && claimsWhenEven))) {
            coalition.claimIfDue(
                    first,
                    AttackerCoalition.STRANGER,
                    new SimulatedCall.ClaimJoint(lock, payouts(lock, LockTerms::recipient), secrets.get()));
        } else if (secrets.isPresent() && coalition.refundOf(first).isWaived()) {
            refund(lock);
        }
        if (AttackerCoalition.secondsUntil(lock.deadline(), chain) <= 1
                && lock.senders().stream().anyMatch(coalition::has)) {
            refund(lock);
        }
    }

    private void refund(JointLock lock) {
        List<RefundWaiver> waivers = coalition.refundOf(lock.legs().getFirst()).waivers();
        coalition.send(
                world.chain(lock.chain()),
                AttackerCoalition.STRANGER,
                new SimulatedCall.RefundJoint(lock, payouts(lock, LockTerms::sender), waivers));
    }

    /** Gives one payment back, so that its seat waives an incoming lock on which another seat may depend. */
    private void returnALock(Plan plan) {
        returnsALock = false;
        plan.locks().stream()
                .filter(leg -> !coalition.has(leg.sender()) && world.stateOf(leg) == LockState.LOCKED)
                .map(coalition::refundOf)
                .filter(RefundRequest::isWaived)
                .findFirst()
                .ifPresent(refund -> coalition.send(
                        world.chain(refund.terms().chain()),
                        AttackerCoalition.STRANGER,
                        SimulatedCall.refund(List.of(refund))));
    }

    private BigInteger gainFromClaim(JointLock lock) {
        return lock.transfers().stream()
                .filter(leg -> coalition.has(leg.sender()) != coalition.has(leg.recipient()))
                .map(leg -> coalition.has(leg.recipient())
                        ? leg.amount().units()
                        : leg.amount().units().negate())
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    private List<LockTerms> payouts(JointLock lock, Function<LockTerms, Address> payee) {
        return lock.legs().stream()
                .filter(leg -> !leavesPayoutsOwed || coalition.has(payee.apply(leg)))
                .toList();
    }

    private LockState stateOf(JointLock lock) {
        return world.chain(lock.chain()).tip().storage().byId().getOrDefault(lock.id(), LockState.NONE);
    }

    private long secondsToLock(JointLock lock) {
        return AttackerCoalition.secondsUntil(lock.lockBy(), world.chain(lock.chain()));
    }
}
