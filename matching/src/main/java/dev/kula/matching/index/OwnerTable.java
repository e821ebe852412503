package dev.kula.matching.index;

import dev.kula.matching.Offer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The owners of an index's offers, numbered in the order in which they first appear.
 *
 * @param counterparties by offer: the owners that it deals with, in order, or null for anyone
 */
@SuppressWarnings("ArrayRecordComponent") // Read in the searches' inner loops, and never compared.
record OwnerTable(int count, int[] ownerOf, int[] @Nullable [] counterparties) {
    static OwnerTable of(List<Offer> offers) {
        Map<String, Integer> numbers = HashMap.newHashMap(offers.size());
        int[] ownerOf = new int[offers.size()];
        Arrays.setAll(
                ownerOf, offer -> numbers.computeIfAbsent(offers.get(offer).owner(), name -> numbers.size()));
        int[][] counterparties = new int[offers.size()][];
        for (int offer = 0; offer < offers.size(); offer++) {
            Set<String> names = offers.get(offer).counterparties();
            if (names != null) {
                counterparties[offer] = known(names.stream()
                        .mapToInt(name -> numbers.getOrDefault(name, -1))
                        .toArray());
            }
        }
        return new OwnerTable(numbers.size(), ownerOf, counterparties);
    }

    /** Sorts the owners, and leaves out those with no offer, which are -1. */
    static int[] known(int[] owners) {
        Arrays.sort(owners);
        int first = 0;
        while (first < owners.length && owners[first] < 0) {
            first++;
        }
        return first == 0 ? owners : Arrays.copyOfRange(owners, first, owners.length);
    }

    boolean dealsWith(int offer, int otherOffer) {
        int[] named = counterparties[offer];
        return named == null || Arrays.binarySearch(named, ownerOf[otherOffer]) >= 0;
    }
}
