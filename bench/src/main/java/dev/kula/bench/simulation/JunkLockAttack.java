package dev.kula.bench.simulation;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Sends junk locks to one honest owner: dust to use up a rescuer's quota, and worthless tokens to fill its batches. */
final class JunkLockAttack {
    private static final int DUST_LOCKS = 9;
    private static final int JUNK_LOCKS = 31;
    private static final Address SENDER = SwapScenario.address(90);
    private static final List<Address> TOKENS = List.of(SwapScenario.address(91), SwapScenario.address(92));

    private final SimulatedWorld world;
    private final Address target;
    private final Set<LockTerms> flooded = new HashSet<>();

    JunkLockAttack(SimulatedWorld world, Address target) {
        this.world = world;
        this.target = target;
    }

    static boolean isJunk(LockTerms lock) {
        return lock.sender().equals(SENDER);
    }

    static boolean isJunkToken(ChainAsset asset) {
        return TOKENS.contains(asset.contract());
    }

    void tick() {
        if (world.second() == 1) {
            world.scenario.legs().stream()
                    .filter(leg -> world.scenario.ownerOf(leg.to()).equals(target))
                    .forEach(leg -> sendClaimableDust((ChainAsset) leg.asset()));
        }
        for (SimulatedAgent agent : world.agentsOf(target)) {
            agent.host
                    .disk
                    .plans()
                    .forEach((seat, plan) -> plan.incoming(seat.number()).stream()
                            .filter(leg -> !leg.isDirect() && flooded.add(leg))
                            .forEach(this::flood));
        }
    }

    /** Dust of an asset that the target is about to be paid in, under a secret that is published at once. */
    private void sendClaimableDust(ChainAsset asset) {
        Secret secret = Secret.random(world.random.generator());
        Bytes32 hashlock = Plan.hashlockOf(List.of(secret.hash()));
        Instant deadline = world.now().plusSeconds(100);
        SimulatedChain chain = world.chain(asset.chain());
        var dust = new Amount(asset, BigInteger.ONE);
        for (int leg = 0; leg < DUST_LOCKS; leg++) {
            chain.include(
                    SENDER,
                    new SimulatedCall.Lock(new LockTerms(SENDER, target, dust, hashlock, deadline, leg), hashlock));
        }
        var own = new LockTerms(SENDER, SENDER, dust, hashlock, deadline, 0);
        chain.include(SENDER, new SimulatedCall.Lock(own, hashlock));
        chain.include(SENDER, new SimulatedCall.Claim(List.of(own), List.of(secret)));
    }

    /** Locks under the hashlock of a real payment, which fall due at the same moment. */
    private void flood(LockTerms real) {
        if (!world.random.chance(0.6)) {
            return;
        }
        ChainAsset token = ChainAsset.erc20(real.chain(), world.random.pick(TOKENS));
        Amount amount = world.random.pick(List.of(
                new Amount(token, BigInteger.ONE),
                new Amount(token, real.amount().units().shiftLeft(4)),
                new Amount(real.amount().asset(), BigInteger.ONE)));
        world.tell(() -> "the coalition floods " + real + " with " + amount);
        for (int leg = 0; leg < JUNK_LOCKS; leg++) {
            var junk = new LockTerms(SENDER, target, amount, real.hashlock(), real.deadline(), leg);
            world.chain(real.chain()).include(SENDER, new SimulatedCall.Lock(junk, real.hashlock()));
        }
    }
}
