package dev.kula.matching.index;

import dev.kula.matching.Line;
import dev.kula.matching.graph.IntList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Copies some offers and lines into an index and ledger of their own, in time that follows their number alone. */
final class SubmarketBuilder {
    private final CapacityLedger ledger;
    private final MarketIndex index;
    private final Renumbering owners;
    private final Renumbering hubs;
    private final Renumbering sharedLimits;

    /** Gives new numbers from 0, in the order in which the old ones are met. */
    private static final class Renumbering {
        final IntList old = new IntList();
        private final int[] onePlusNew;

        Renumbering(int size) {
            onePlusNew = new int[size];
        }

        int add(int number) {
            if (onePlusNew[number] == 0) {
                old.add(number);
                onePlusNew[number] = old.size();
            }
            return find(number);
        }

        /** Returns -1 for a number that was not added. */
        int find(int number) {
            return onePlusNew[number] - 1;
        }

        void clear() {
            for (int at = 0; at < old.size(); at++) {
                onePlusNew[old.get(at)] = 0;
            }
            old.clear();
        }
    }

    SubmarketBuilder(CapacityLedger ledger) {
        this.ledger = ledger;
        index = ledger.index();
        owners = new Renumbering(index.owners());
        hubs = new Renumbering(index.hubs());
        sharedLimits = new Renumbering(ledger.limits() - index.lines());
    }

    CapacityLedger build(int[] offers, IntPredicate keepsLine) {
        List.of(owners, hubs, sharedLimits).forEach(Renumbering::clear);
        IntList kept = new IntList();
        int[] firstLine = new int[offers.length + 1];
        for (int at = 0; at < offers.length; at++) {
            for (int line = index.firstLine(offers[at]); line < index.endLine(offers[at]); line++) {
                if (keepsLine.test(line)) {
                    kept.add(line);
                }
            }
            firstLine[at + 1] = kept.size();
        }
        return ledger(index(offers, firstLine, kept), kept);
    }

    private MarketIndex index(int[] offers, int[] firstLine, IntList kept) {
        Line[] lines = new Line[kept.size()];
        int[] hubOf = new int[kept.size()];
        for (int line = 0; line < lines.length; line++) {
            lines[line] = index.line(kept.get(line));
            hubOf[line] = hubs.add(index.hubOf(kept.get(line)));
        }
        return new MarketIndex(
                index.market,
                Arrays.stream(offers).mapToObj(index::offer).toList(),
                owners(offers),
                firstLine,
                lines,
                hubOf,
                Arrays.stream(hubs.old.toArray()).mapToObj(index::asset).toList());
    }

    private OwnerTable owners(int[] offers) {
        int[] ownerOf = new int[offers.length];
        Arrays.setAll(ownerOf, at -> owners.add(index.owner(offers[at])));
        int[][] counterparties = new int[offers.length][];
        for (int at = 0; at < offers.length; at++) {
            int[] named = index.counterparties(offers[at]);
            if (named != null) {
                counterparties[at] =
                        OwnerTable.known(Arrays.stream(named).map(owners::find).toArray());
            }
        }
        return new OwnerTable(owners.old.size(), ownerOf, counterparties);
    }

    private CapacityLedger ledger(MarketIndex part, IntList kept) {
        var shared = new CapacityLedger.SharedLimits(kept.size());
        for (int line = 0; line < kept.size(); line++) {
            int old = kept.get(line);
            if (ledger.worthLimit(old) != CapacityLedger.NO_LIMIT) {
                shared.worth[line] = kept.size() + sharedLimits.add(ledger.worthLimit(old) - index.lines());
                shared.worthPerUnit[line] = ledger.worthPerUnit(old);
            }
            if (ledger.holdingLimit(old) != CapacityLedger.NO_LIMIT) {
                shared.holding[line] = kept.size() + sharedLimits.add(ledger.holdingLimit(old) - index.lines());
            }
        }
        @Nullable BigInteger[] left = new BigInteger[kept.size() + sharedLimits.old.size()];
        for (int limit = 0; limit < left.length; limit++) {
            left[limit] = ledger.left(
                    limit < kept.size() ? kept.get(limit) : index.lines() + sharedLimits.old.get(limit - kept.size()));
        }
        return new CapacityLedger(part, shared, left);
    }
}
