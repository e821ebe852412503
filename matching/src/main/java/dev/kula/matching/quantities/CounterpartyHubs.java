package dev.kula.matching.quantities;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits the index's hubs so that at each one, any giver may pay any taker of another owner. The offers that deal with anyone keep one hub for each asset. Offers that name counterparties meet at one for each pair of owners. */
final class CounterpartyHubs {
    private static final int ANYONE = -1;

    /** The owner on a side is {@link #ANYONE} if the offers on the other side deal with anyone. */
    private record HubKey(int asset, int giver, int taker) {
        @Override
        public int hashCode() {
            return (asset * 0x9E3779B1 + giver) * 0x85EBCA6B + taker;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof HubKey key && asset == key.asset && giver == key.giver && taker == key.taker;
        }
    }

    private final MarketIndex index;
    private final Map<HubKey, Integer> hubs = new HashMap<>();
    private final BitSet relays = new BitSet();
    private final IntList arcLines = new IntList();
    private final IntList arcHubs = new IntList();

    /** By owner and kind of line: one bit for each asset, modulo 64. It avoids making most hubs that would have only one side. */
    private final long[] mayHave;

    private CounterpartyHubs(MarketIndex index) {
        this.index = index;
        mayHave = new long[4 * index.owners()];
        for (int line = 0; line < index.lines(); line++) {
            mayHave[kind(ownerOf(line), index.isGive(line), index.isRestricted(line))] |= bit(line);
        }
    }

    static QuantityNetwork network(LineLimits lines) {
        CounterpartyHubs hubs = new CounterpartyHubs(lines.index);
        // Lines that name counterparties come first, so that the others need only join the hubs that exist by then.
        IntStream.range(0, lines.index.lines())
                .filter(lines.index::isRestricted)
                .forEach(hubs::joinCounterparties);
        IntStream.range(0, lines.index.lines())
                .filter(line -> !lines.index.isRestricted(line))
                .forEach(hubs::joinAnyone);
        return new QuantityNetwork(lines, hubs.hubs.size(), hubs.relays, hubs.arcLines, hubs.arcHubs);
    }

    private void joinCounterparties(int line) {
        int owner = ownerOf(line);
        boolean gives = index.isGive(line);
        for (int other : Objects.requireNonNull(index.counterparties(index.offerOf(line)))) {
            if (other != owner && (mayHave[kind(other, !gives, true)] & bit(line)) != 0) {
                join(line, key(line, owner, other));
            }
            if (other != owner && (mayHave[kind(other, !gives, false)] & bit(line)) != 0) {
                join(line, key(line, ANYONE, other));
            }
        }
    }

    private void joinAnyone(int line) {
        relays.set(join(line, key(line, ANYONE, ANYONE)), index.isRelay(index.hubOf(line)));
        if (hubs.containsKey(key(line, ownerOf(line), ANYONE))) {
            join(line, key(line, ownerOf(line), ANYONE));
        }
    }

    private int join(int line, HubKey key) {
        int hub = hubs.computeIfAbsent(key, unknown -> hubs.size());
        arcLines.add(line);
        arcHubs.add(hub);
        return hub;
    }

    private HubKey key(int line, int near, int far) {
        return index.isGive(line) ? new HubKey(index.hubOf(line), near, far) : new HubKey(index.hubOf(line), far, near);
    }

    private int ownerOf(int line) {
        return index.owner(index.offerOf(line));
    }

    private long bit(int line) {
        return 1L << (index.hubOf(line) % Long.SIZE);
    }

    private static int kind(int owner, boolean gives, boolean isRestricted) {
        return 4 * owner + (gives ? 2 : 0) + (isRestricted ? 1 : 0);
    }
}
