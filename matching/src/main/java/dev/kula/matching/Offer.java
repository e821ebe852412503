package dev.kula.matching;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Any mix of {@code gives} for any mix of {@code wants}. In each swap it receives at least the worth that it gives.
 * For a partly filled offer, every maximum is what remains.
 *
 * @param maxWorth the most worth it gives over all swaps, or null for no limit
 * @param minWorth the least worth it gives in any one swap
 * @param counterparties the owners it deals with, or null for anyone
 * @param priority higher is served first
 */
public record Offer(
        String id,
        String owner,
        List<Give> gives,
        List<Want> wants,
        @Nullable BigDecimal maxWorth,
        BigDecimal minWorth,
        @Nullable Set<String> counterparties,
        long priority) {
    public Offer {
        gives = List.copyOf(gives);
        wants = List.copyOf(wants);
        counterparties = counterparties == null ? null : Set.copyOf(counterparties);
        Preconditions.that(
                minWorth.signum() >= 0 && (maxWorth == null || maxWorth.signum() >= 0),
                "offer %s has a negative limit on worth",
                id);
        Set<String> assets = HashSet.newHashSet(gives.size() + wants.size());
        gives.forEach(give -> assets.add(give.asset()));
        wants.forEach(want -> assets.add(want.asset()));
        Preconditions.that(assets.size() == gives.size() + wants.size(), "offer %s names an asset twice", id);
    }

    /** An offer to anyone, limited by its lines alone. */
    public static Offer of(String id, String owner, List<Give> gives, List<Want> wants) {
        return new Offer(id, owner, gives, wants, null, BigDecimal.ZERO, null, 0);
    }

    public boolean dealsWith(String otherOwner) {
        return counterparties == null || counterparties.contains(otherOwner);
    }

    /** The line that gives this asset, or null. */
    public @Nullable Give give(String asset) {
        return find(gives, asset);
    }

    /** The line that wants this asset, or null. */
    public @Nullable Want want(String asset) {
        return find(wants, asset);
    }

    private static <L extends Line> @Nullable L find(List<L> lines, String asset) {
        for (L line : lines) {
            if (line.asset().equals(asset)) {
                return line;
            }
        }
        return null;
    }
}
