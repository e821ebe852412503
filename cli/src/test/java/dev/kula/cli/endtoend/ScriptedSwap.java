package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import dev.kula.protocol.swap.Seat;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * One swap between the honest wallet and the counterparty, who works with the coordinator. Each step returns whether the
 * wallet went along, since refusing is as good a defence as any.
 */
final class ScriptedSwap {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final HonestWallet wallet;
    private final Counterparty counterparty;
    private final Proposal proposal;
    private final int seat;
    private final Secret counterpartySecret = Secret.random(RANDOM);
    private Plan plan;

    ScriptedSwap(HonestWallet wallet, Counterparty counterparty, Proposal proposal) {
        this.wallet = wallet;
        this.counterparty = counterparty;
        this.proposal = proposal;
        this.seat = proposal.seatsOf(HonestWallet.ADDRESS).getFirst();
    }

    /** Proposes the swap, and returns the hash with which the wallet accepted. */
    Optional<Bytes32> propose() {
        wallet.coordinator.say(new MessageToAgent.Propose(proposal));
        awaitOrFail(
                "an answer to the proposal",
                () -> hasRefused() || !heard(MessageToCoordinator.Accept.class).isEmpty());
        return heard(MessageToCoordinator.Accept.class).stream()
                .map(accept -> accept.acceptance().hash())
                .findFirst();
    }

    /** Sends the plan, in which the counterparty gives this hash as its own. */
    void plan(Bytes32 counterpartyHash) {
        List<ProposalAcceptance> acceptances = new ArrayList<>(
                List.of(ProposalAcceptance.of(proposal.id(), 1 - seat, counterpartyHash, counterparty.signer)));
        acceptances.add(
                seat, heard(MessageToCoordinator.Accept.class).getFirst().acceptance());
        plan = new Plan(proposal, acceptances);
        wallet.coordinator.say(new MessageToAgent.Planned(plan));
    }

    void plan() {
        plan(counterpartySecret.hash());
    }

    boolean proposeAndPlan() {
        boolean accepted = propose().isPresent();
        if (accepted) {
            plan();
        }
        return accepted;
    }

    boolean walletLocks() {
        awaitOrFail("the wallet's locks", () -> hasRefused() || counterparty.seesAll(outgoing(), LockState.LOCKED));
        return !hasRefused();
    }

    boolean walletSigns() {
        awaitOrFail(
                "the wallet's signature",
                () -> hasRefused() || !walletSignatures().isEmpty());
        return !hasRefused();
    }

    List<LockSignature> walletSignatures() {
        return heard(MessageToCoordinator.Sign.class).stream()
                .map(MessageToCoordinator.Sign::signature)
                .toList()
                .reversed();
    }

    /** The counterparty adds its own signature to the wallet's, and makes every joint lock. */
    void counterpartyMakesJointLocks() {
        plan.jointLocks().forEach(lock -> counterparty.lock(lock, walletSignatures()));
    }

    void counterpartyLocks() {
        incoming().stream()
                .filter(lock -> counterparty.stateOf(lock) == LockState.NONE)
                .forEach(lock -> counterparty.lock(lock, proposal.id()));
    }

    /** Runs the swap honestly until every leg is locked, which the wallet must go along with. */
    ScriptedSwap untilLocked() {
        assertThat(proposeAndPlan() && walletLocks()).as(wallet::log).isTrue();
        counterpartyLocks();
        return this;
    }

    /** The same until the wallet has released its secret. */
    ScriptedSwap untilReleased() {
        untilLocked().obtainSecret();
        return this;
    }

    void obtainSecret() {
        askForSecret();
        awaitOrFail("the wallet's secret", () -> !walletSecrets().isEmpty());
    }

    /** Tells the wallet all that it waits for, and gives it the chance to release. */
    void askForSecret() {
        wallet.coordinator.say(new MessageToAgent.AllLocked(proposal.id()));
        if (proposal.leader() == seat) {
            wallet.coordinator.say(new MessageToAgent.Secrets(proposal.id(), List.of(counterpartySecret)));
        }
        letWalletThink();
    }

    void abort() {
        wallet.coordinator.say(new MessageToAgent.Abort(proposal.id(), "the other party left", plan));
        letWalletThink();
    }

    /**
     * Returns once the wallet has handled all that it was told, and has read the chains since. An agent handles messages
     * in order, so its refusal of a proposal for an unknown offer shows that, with no guess at how long it takes.
     */
    void letWalletThink() {
        for (int round = 0; round < 3; round++) {
            wallet.coordinator.say(new MessageToAgent.Waivers(proposal.id(), List.of()));
            Bytes32 unknown = Bytes32.random(RANDOM);
            Bytes32 other = Bytes32.random(RANDOM);
            Leg some = proposal.legs().getFirst();
            Instant deadline = proposal.releaseBy();
            var probe = new Proposal(
                    proposal.market(),
                    unknown,
                    List.of(
                            new Seat(HonestWallet.ADDRESS, List.of(unknown), deadline),
                            new Seat(counterparty.signer.address(), List.of(other), deadline)),
                    List.of(
                            new Leg(unknown, other, some.asset(), BigInteger.ONE),
                            new Leg(other, unknown, some.asset(), BigInteger.ONE)),
                    0,
                    proposal.reactionTime());
            assertThat(new ScriptedSwap(wallet, counterparty, probe).propose()).isEmpty();
        }
    }

    /** Hands the wallet every secret, as an honest coordinator does. */
    void shareSecrets() {
        wallet.coordinator.say(
                new MessageToAgent.Secrets(proposal.id(), secrets(List.of()).orElseThrow()));
        letWalletThink();
    }

    /** The counterparty claims the wallet's locks, if it has the secrets from this swap and these others. */
    void counterpartyClaims(ScriptedSwap... others) {
        secrets(List.of(others)).ifPresent(all -> outgoing().forEach(lock -> counterparty.claim(lock, all)));
    }

    /** The counterparty takes back those of its locks that have expired, or that the wallet has waived. */
    void counterpartyRefunds() {
        List<RefundWaiver> waivers = heard(MessageToCoordinator.GiveUp.class).stream()
                .flatMap(giveUp -> giveUp.waivers().stream())
                .toList();
        incoming().forEach(lock -> counterparty.refund(lock, waivers));
    }

    /** The counterparty waives the wallet's locks, and returns them at its own cost. */
    void returnWalletLocks() {
        outgoing()
                .forEach(lock -> counterparty.refund(
                        lock, List.of(RefundWaiver.of(lock, wallet.network.htlc(lock.chain()), counterparty.signer))));
    }

    /** The counterparty waives the wallet's locks, and leaves the wallet to pay for taking them back. */
    void waiveWalletLocks() {
        wallet.coordinator.say(new MessageToAgent.Waivers(
                proposal.id(),
                outgoing().stream()
                        .map(lock -> RefundWaiver.of(lock, wallet.network.htlc(lock.chain()), counterparty.signer))
                        .toList()));
        letWalletThink();
    }

    private Optional<List<Secret>> secrets(List<ScriptedSwap> others) {
        List<Secret> known = new ArrayList<>(walletSecrets());
        known.add(counterpartySecret);
        others.forEach(other -> known.addAll(other.walletSecrets()));
        return plan.arrange(known);
    }

    private List<Secret> walletSecrets() {
        return heard(MessageToCoordinator.Release.class).stream()
                .map(MessageToCoordinator.Release::secret)
                .toList();
    }

    List<Secret> allSecrets() {
        return secrets(List.of()).orElseThrow();
    }

    Bytes32 id() {
        return proposal.id();
    }

    boolean hasWalletWaived() {
        return !heard(MessageToCoordinator.GiveUp.class).isEmpty();
    }

    private boolean hasRefused() {
        return hasWalletWaived() || !heard(MessageToCoordinator.Decline.class).isEmpty();
    }

    boolean hasWalletPaid() {
        return outgoing().stream().anyMatch(lock -> counterparty.stateOf(lock) == LockState.CLAIMED);
    }

    /** The wallet's own locks; none before there is a plan. */
    List<LockTerms> outgoing() {
        return plan == null ? List.of() : plan.outgoing(seat);
    }

    /** The locks that pay the wallet. */
    List<LockTerms> incoming() {
        return plan == null ? List.of() : plan.incoming(seat);
    }

    private <T extends MessageToCoordinator.FromSeat> List<T> heard(Class<T> type) {
        return wallet.coordinator.heard(proposal.id(), type);
    }

    private void awaitOrFail(String what, BooleanSupplier condition) {
        assertThat(AgainstDishonestCoordinator.happens(KulaProcess.PATIENCE, condition))
                .as(() -> "waiting for " + what + "\n" + wallet.log())
                .isTrue();
    }
}
