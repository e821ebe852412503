package dev.kula.matching.chaining;

import dev.kula.matching.Asset;
import dev.kula.matching.Holding;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Numbers the places where lines meet: one for each asset, and for a relay one for each owner that names it. */
final class Hubs {
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final BitSet relays = new BitSet();

    int of(String asset, String owner) {
        boolean relay = Asset.isRelay(asset);
        int hub = numbers.computeIfAbsent(relay ? new Holding(owner, asset) : asset, key -> numbers.size());
        relays.set(hub, relay);
        return hub;
    }

    boolean isRelay(int hub) {
        return relays.get(hub);
    }

    int size() {
        return numbers.size();
    }
}
