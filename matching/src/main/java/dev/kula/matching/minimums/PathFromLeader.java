package dev.kula.matching.minimums;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path from the leader, which ends at a line that gives. Amounts are in base units of that line.
 *
 * @param want the line by which the last offer was entered; null, as is {@code before}, at the leader
 * @param rate how much comes out for each unit of worth that the leader gives
 * @param room the most that can come out
 * @param least the least that the minimums on the way send
 * @param legs those that count toward the cap, the one that leaves {@code give} included
 */
record PathFromLeader(
        @Nullable PathFromLeader before,
        @Nullable ScaledLine want,
        ScaledLine give,
        double rate,
        double room,
        double least,
        int legs) {
    static PathFromLeader from(ScaledLine give) {
        return new PathFromLeader(
                null, null, give, ApproximateMath.over(1, give.roughWorth), give.room(), give.least, legsOf(give));
    }

    /** Null if the passage is closed to this chain. */
    @Nullable
    PathFromLeader through(PassageIndex.Passage passage) {
        ScaledLine in = passage.want();
        ScaledLine out = passage.give();
        double taken = Math.min(room, in.room());
        double given = Math.min(taken * passage.rate(), out.room());
        if (given == 0 || !reaches(in) || visits(in.offer)) {
            return null;
        }
        double leastOut = Math.max(out.least, out.offer.minWorth.doubleValue() / Math.max(1, out.roughWorth));
        // An offer may give less than it could, so an earlier minimum counts only by the share of room it takes.
        double crowding = Math.max(least, in.least) / taken;
        return new PathFromLeader(
                this,
                in,
                out,
                ApproximateMath.times(rate, passage.rate()),
                given,
                crowding > 1 ? Math.max(leastOut, crowding * given) : leastOut,
                legs + legsOf(out));
    }

    /** Whether the last offer may give to the line, which is at the same hub. */
    boolean reaches(ScaledLine line) {
        return give.mayPay(line);
    }

    boolean fits() {
        return ApproximateMath.atLeast(room, least);
    }

    /** The cycle that closes at one of the leader's wants. */
    LeaderCycle closedAt(ScaledLine last) {
        List<UnsizedLeg> links = new ArrayList<>();
        ScaledLine next = last;
        for (PathFromLeader chain = this; chain != null && next != null; chain = chain.before) {
            links.add(new UnsizedLeg(chain.give, next));
            next = chain.want;
        }
        double delivered = Math.min(room, last.room());
        return new LeaderCycle(
                links.reversed(),
                ApproximateMath.times(rate, last.roughWorth),
                delivered * last.roughWorth,
                ApproximateMath.atLeast(delivered, least));
    }

    private boolean visits(ScaledOffer offer) {
        return give.offer.equals(offer) || (before != null && before.visits(offer));
    }

    private static int legsOf(ScaledLine give) {
        return give.isRelay ? 0 : 1;
    }
}
