package dev.kula.protocol.swap;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A proposal with every seat's acceptance, in seat order. It fixes the terms of every lock. */
public final class Plan {
    private final Proposal proposal;
    private final List<ProposalAcceptance> acceptances;
    /** Cached, because every reading of the chains needs them. */
    private final List<LockTerms> locks;

    @JsonCreator
    public Plan(
            @JsonProperty("proposal") Proposal proposal,
            @JsonProperty("acceptances") List<ProposalAcceptance> acceptances) {
        this.proposal = proposal;
        this.acceptances = List.copyOf(acceptances);
        Require.that(acceptances.size() == proposal.seats().size(), "a plan has one acceptance a seat");
        Bytes32 swap = proposal.id();
        for (int seat = 0; seat < acceptances.size(); seat++) {
            ProposalAcceptance acceptance = acceptances.get(seat);
            Require.that(
                    acceptance.seat() == seat && acceptance.swap().equals(swap),
                    "an acceptance is for another seat or swap");
        }
        this.locks = locksOf(proposal, hashlock());
    }

    @JsonProperty
    public Proposal proposal() {
        return proposal;
    }

    @JsonProperty
    public List<ProposalAcceptance> acceptances() {
        return acceptances;
    }

    public Bytes32 id() {
        return acceptances.getFirst().swap();
    }

    public boolean isSignedByEverySeat() {
        return acceptances.stream()
                .allMatch(each -> each.isBy(proposal.seats().get(each.seat()).owner()));
    }

    /** The hashes of the crossing seats' secrets, in seat order. */
    public List<Bytes32> hashes() {
        return proposal.crossingSeats().stream().map(this::hashOf).toList();
    }

    /** The hash with which a seat accepted. An inner seat's is not used. */
    public Bytes32 hashOf(int seat) {
        return acceptances.get(seat).hash();
    }

    /** The hashlock that all legs share. Opening it takes every crossing seat's secret. A direct swap's is zero. */
    public Bytes32 hashlock() {
        return proposal.isDirect() ? Bytes32.ZERO : hashlockOf(hashes());
    }

    public static Bytes32 hashlockOf(List<Bytes32> hashes) {
        AbiEncoder encoder = new AbiEncoder();
        hashes.forEach(encoder::add);
        return Bytes32.sha256(encoder.toArray());
    }

    /** Each leg that is not a relay, in order, with the terms of its lock. */
    public List<LockTerms> locks() {
        return locks;
    }

    public List<JointLock> jointLocks() {
        return locks.stream().flatMap(lock -> lock.joint().stream()).distinct().toList();
    }

    /** The locks of a plan of which only the proposal and the hashlock were kept. */
    public static List<LockTerms> locksOf(Proposal proposal, Bytes32 hashlock) {
        Map<Integer, LockTerms> byLeg = new TreeMap<>();
        for (JointLayout.Group group : proposal.jointGroups()) {
            jointLockOf(proposal, group, hashlock).legs().forEach(leg -> byLeg.put(leg.leg(), leg));
        }
        for (int number = 0; number < proposal.legs().size(); number++) {
            Leg leg = proposal.legs().get(number);
            if (!leg.isRelay() && !byLeg.containsKey(number)) {
                JointLock.Transfer moved = transferOf(proposal, number);
                byLeg.put(
                        number,
                        new LockTerms(
                                moved.sender(),
                                moved.recipient(),
                                moved.amount(),
                                hashlock,
                                proposal.deadlineOf(leg),
                                number));
            }
        }
        return List.copyOf(byLeg.values());
    }

    private static JointLock jointLockOf(Proposal proposal, JointLayout.Group group, Bytes32 hashlock) {
        return new JointLock(
                group.contract(),
                proposal.id(),
                group.legs().stream()
                        .map(number -> transferOf(proposal, number))
                        .toList(),
                hashlock,
                Objects.requireNonNull(proposal.joint()).lockBy(),
                proposal.isDirect()
                        ? Instant.EPOCH
                        : proposal.deadlineOf(proposal.legs().get(group.legs().getFirst())),
                group.crossingRecipients());
    }

    private static JointLock.Transfer transferOf(Proposal proposal, int number) {
        Leg leg = proposal.legs().get(number);
        return new JointLock.Transfer(
                proposal.ownerOf(leg.from()),
                proposal.ownerOf(leg.to()),
                new Amount((ChainAsset) leg.asset(), leg.amount()),
                number);
    }

    public List<LockTerms> outgoing(int seat) {
        return locksWhere(Leg::from, seat);
    }

    public List<LockTerms> incoming(int seat) {
        return locksWhere(Leg::to, seat);
    }

    private List<LockTerms> locksWhere(Function<Leg, Bytes32> end, int seat) {
        List<Bytes32> offers = proposal.seats().get(seat).offers();
        return locks.stream()
                .filter(lock -> offers.contains(end.apply(proposal.legs().get(lock.leg()))))
                .toList();
    }

    /** Every secret in seat order, as a claim needs them, if the candidates hold them all. A direct swap has no claim. */
    public Optional<List<Secret>> arrange(Collection<Secret> candidates) {
        Map<Bytes32, Secret> byHash = new HashMap<>();
        candidates.forEach(secret -> byHash.put(secret.hash(), secret));
        List<Secret> secrets = hashes().stream()
                .flatMap(hash -> Stream.ofNullable(byHash.get(hash)))
                .toList();
        return !secrets.isEmpty() && secrets.size() == hashes().size() ? Optional.of(secrets) : Optional.empty();
    }

    /** Each acceptance holds the proposal's id, so comparing the acceptances is enough. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Plan that && acceptances.equals(that.acceptances);
    }

    @Override
    public int hashCode() {
        return acceptances.hashCode();
    }

    @Override
    public String toString() {
        return "plan of swap " + id().brief();
    }
}
