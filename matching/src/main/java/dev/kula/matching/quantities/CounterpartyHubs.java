package dev.kula.matching.quantities;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.search.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins lines to hubs, at which any giver may pay any taker of another owner. An asset has one hub for the offers that
 * deal with anyone. Offers that name counterparties meet at further hubs, whose number follows the names listed.
 */
final class CounterpartyHubs {
    private static final int ANYONE = -1;

    /** The owner on a side is {@link #ANYONE} if the offers on the other side deal with anyone. */
    private record Key(int asset, int giver, int taker) {
        @Override
        public int hashCode() {
            return (asset * 0x9E3779B1 + giver) * 0x85EBCA6B + taker;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && asset == key.asset && giver == key.giver && taker == key.taker;
        }
    }

    private final LineLimits lines;
    private final Map<Key, Integer> hubs = new HashMap<>();
    private final BitSet relays = new BitSet();
    private final IntList arcLines = new IntList();
    private final IntList arcHubs = new IntList();
    private final int[] assetOf;

    /** By owner and kind of line, one bit for each asset modulo 64. It spares most hubs that would stay one-sided. */
    private final long[] mayHave;

    private CounterpartyHubs(LineLimits lines) {
        this.lines = lines;
        assetOf = new int[lines.size()];
        mayHave = new long[4 * lines.owners()];
        Map<String, Integer> assets = new HashMap<>();
        for (int line = 0; line < lines.size(); line++) {
            assetOf[line] = assets.computeIfAbsent(lines.line(line).asset(), name -> assets.size());
            boolean choosy = lines.offer(lines.offerOf(line)).counterparties() != null;
            mayHave[kind(lines.ownerOf(line), gives(line), choosy)] |= bit(line);
        }
    }

    static QuantityNetwork network(LineLimits lines) {
        CounterpartyHubs hubs = new CounterpartyHubs(lines);
        // Choosy offers come first, so that the others need only join the hubs that exist by then.
        for (int offer = 0; offer < lines.offers(); offer++) {
            Set<String> names = lines.offer(offer).counterparties();
            if (names != null) {
                hubs.joinCounterparties(offer, names);
            }
        }
        for (int line = 0; line < lines.size(); line++) {
            hubs.joinOthers(line);
        }
        return new QuantityNetwork(lines, hubs.hubs.size(), hubs.relays, hubs.arcLines, hubs.arcHubs);
    }

    private void joinCounterparties(int offer, Set<String> names) {
        int[] others = names.stream().mapToInt(lines::owner).toArray();
        Arrays.sort(others);
        for (int line = lines.firstLine(offer); line < lines.firstLine(offer + 1); line++) {
            if (Asset.isRelay(lines.line(line).asset())) {
                continue;
            }
            int owner = lines.ownerOf(line);
            boolean gives = gives(line);
            for (int other : others) {
                if (other == LineLimits.NONE || other == owner) {
                    continue;
                }
                if ((mayHave[kind(other, !gives, true)] & bit(line)) != 0) {
                    join(line, key(line, owner, other));
                }
                if ((mayHave[kind(other, !gives, false)] & bit(line)) != 0) {
                    join(line, key(line, ANYONE, other));
                }
            }
        }
    }

    private void joinOthers(int line) {
        int owner = lines.ownerOf(line);
        if (Asset.isRelay(lines.line(line).asset())) {
            relays.set(join(line, key(line, owner, owner)));
        } else if (lines.offer(lines.offerOf(line)).counterparties() == null) {
            join(line, key(line, ANYONE, ANYONE));
            if (hubs.containsKey(key(line, owner, ANYONE))) {
                join(line, key(line, owner, ANYONE));
            }
        }
    }

    private int join(int line, Key key) {
        int hub = hubs.computeIfAbsent(key, unknown -> hubs.size());
        arcLines.add(line);
        arcHubs.add(hub);
        return hub;
    }

    private Key key(int line, int near, int far) {
        return gives(line) ? new Key(assetOf[line], near, far) : new Key(assetOf[line], far, near);
    }

    private boolean gives(int line) {
        return lines.line(line) instanceof Give;
    }

    private long bit(int line) {
        return 1L << (assetOf[line] % Long.SIZE);
    }

    private static int kind(int owner, boolean gives, boolean choosy) {
        return 4 * owner + (gives ? 2 : 0) + (choosy ? 1 : 0);
    }
}
