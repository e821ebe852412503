package dev.kula.protocol.swap;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Turns a proposal with a lock for each leg into one with joint locks. Legs that meet at a seat whose legs are all on
 * one chain share a lock, and the ladder of deadlines then counts locks.
 */
public final class JointPlanner {
    private final Proposal plain;
    private final NetworkConfig network;
    private final Predicate<Leg> mayJoin;

    /** The numbers of each seat's legs, in and out. */
    private final List<Set<Integer>> legsAt;

    private final List<Integer> innerSeats = new ArrayList<>();
    private final List<NavigableSet<Integer>> groups = new ArrayList<>();

    private JointPlanner(Proposal plain, NetworkConfig network, Predicate<Leg> mayJoin) {
        this.plain = plain;
        this.network = network;
        this.mayJoin = mayJoin;
        this.legsAt = seats().mapToObj(plain::legNumbersAt).toList();
    }

    /**
     * Plans the joint locks.
     *
     * @param mayJoin false for a token that the contract could not take from its sender. It keeps a lock of its own.
     * @return none if no seat could be inner, or the locks have no ladder
     */
    public static Optional<Proposal> plan(
            Proposal plain, NetworkConfig network, Instant lockBy, Predicate<Leg> mayJoin) {
        return new JointPlanner(plain, network, mayJoin).plan(lockBy);
    }

    private Optional<Proposal> plan(Instant lockBy) {
        List<Integer> candidates = seats().filter(this::couldBeInner).boxed().toList();
        boolean isDirect = candidates.size() == legsAt.size();
        candidates.forEach(seat -> join(seat, isDirect ? JointLock.MOST_DIRECT_LEGS : JointLock.MOST_LEGS));
        List<JointLayout.Group> locks = groups.stream().map(this::lockOf).toList();
        if (locks.isEmpty() || !(isDirect || locks.stream().allMatch(JointPlanner::hasOneSeatForEachWaiver))) {
            return Optional.empty();
        }
        var layout = new JointLayout(lockBy, innerSeats, locks);
        return IntStream.concat(IntStream.of(plain.leader()), seats())
                .filter(leader -> isDirect || !innerSeats.contains(leader))
                .mapToObj(leader -> steps(leader).map(steps -> proposal(leader, steps, layout)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private boolean couldBeInner(int seat) {
        List<Leg> legs = legsAt.get(seat).stream().map(plain.legs()::get).toList();
        return legs.stream().allMatch(leg -> JointLayout.isToken(leg) && mayJoin.test(leg))
                && legs.stream().map(JointPlanner::chainOf).distinct().count() == 1
                && network.jointContract(chainOf(legs.getFirst())).isPresent();
    }

    /** Makes the seat inner by merging the groups of its legs, unless the lock would grow too large. */
    private void join(int seat, int mostLegs) {
        List<NavigableSet<Integer>> touched = groups.stream()
                .filter(group -> !Collections.disjoint(group, legsAt.get(seat)))
                .toList();
        NavigableSet<Integer> merged = new TreeSet<>(legsAt.get(seat));
        touched.forEach(merged::addAll);
        if (merged.size() <= mostLegs) {
            groups.removeAll(touched);
            groups.add(merged);
            innerSeats.add(seat);
        }
    }

    private JointLayout.Group lockOf(NavigableSet<Integer> group) {
        return new JointLayout.Group(
                network.jointContract(chainOf(plain.legs().get(group.first()))).orElseThrow(),
                List.copyOf(group),
                recipientsOf(group).stream()
                        .filter(seat -> !innerSeats.contains(seat))
                        .map(seat -> plain.seats().get(seat).owner())
                        .toList());
    }

    /** A waiver is an owner's, so one for two of its seats could give up what the other still needs. */
    private static boolean hasOneSeatForEachWaiver(JointLayout.Group lock) {
        List<Address> owners = lock.crossingRecipients();
        return !owners.isEmpty() && Set.copyOf(owners).size() == owners.size();
    }

    /**
     * How many reaction times after the leader's each seat's deadline is. A crossing follower's is one more than that of
     * any seat that it pays, and the recipients of a joint lock share theirs. These are longest paths, found by
     * relaxation; one longer than the number of seats means a cycle that misses the leader.
     */
    private Optional<int[]> steps(int leader) {
        int[] steps = new int[legsAt.size()];
        int[] before;
        do {
            before = steps.clone();
            for (Leg leg : plain.legs()) {
                int payer = plain.seatOf(leg.from());
                if (!leg.isRelay() && payer != leader && !innerSeats.contains(payer)) {
                    steps[payer] = Math.max(steps[payer], steps[plain.seatOf(leg.to())] + 1);
                }
            }
            for (NavigableSet<Integer> group : groups) {
                List<Integer> recipients = recipientsOf(group);
                int latest =
                        recipients.stream().mapToInt(seat -> steps[seat]).max().orElseThrow();
                recipients.forEach(seat -> steps[seat] = latest);
            }
            if (steps[leader] > 0 || Arrays.stream(steps).anyMatch(step -> step > steps.length)) {
                return Optional.empty();
            }
        } while (!Arrays.equals(before, steps));
        return Optional.of(steps);
    }

    private Proposal proposal(int leader, int[] steps, JointLayout layout) {
        Instant first = plain.seats().get(plain.leader()).deadline();
        List<Seat> seats = seats().mapToObj(number -> {
                    Seat seat = plain.seats().get(number);
                    return new Seat(
                            seat.owner(),
                            seat.offers(),
                            first.plus(plain.reactionTime().multipliedBy(steps[number])));
                })
                .toList();
        return new Proposal(plain.market(), plain.salt(), seats, plain.legs(), leader, plain.reactionTime(), layout);
    }

    private List<Integer> recipientsOf(NavigableSet<Integer> group) {
        return group.stream()
                .map(leg -> plain.seatOf(plain.legs().get(leg).to()))
                .distinct()
                .toList();
    }

    private IntStream seats() {
        return IntStream.range(0, plain.seats().size());
    }

    private static ChainId chainOf(Leg leg) {
        return ((ChainAsset) leg.asset()).chain();
    }
}
