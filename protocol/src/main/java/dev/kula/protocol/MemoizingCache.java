package dev.kula.protocol;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe cache of a pure function's recent results. Each key maps to one fixed slot and overwrites it, so keys
 * chosen by an attacker can neither grow the table nor slow a lookup.
 */
public final class MemoizingCache<K, V> {
    private static final int SLOTS = 1 << 13;

    private final AtomicReferenceArray<@Nullable Entry<K, V>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<K, V> function;

    private record Entry<K, V>(K key, V value) {}

    public MemoizingCache(Function<K, V> function) {
        this.function = function;
    }

    public V get(K key) {
        int hash = key.hashCode();
        int slot = (hash ^ hash >>> 16) & (SLOTS - 1);
        Entry<K, V> entry = slots.get(slot);
        if (entry == null || !entry.key().equals(key)) {
            entry = new Entry<>(key, function.apply(key));
            slots.set(slot, entry);
        }
        return entry.value();
    }
}
