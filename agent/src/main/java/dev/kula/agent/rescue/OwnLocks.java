package dev.kula.agent.rescue;

import dev.kula.chain.Chain;
import dev.kula.chain.LockEvent;
import dev.kula.chain.Receipt;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Catalog;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Tells the locks that the owners made themselves, and so the hashlocks of the swaps that they are in. */
final class OwnLocks {
    private static final int RECEIPTS_A_ROUND = 16;

    private final Set<Address> owners;
    private final Catalog catalog;
    private final RescueRules rules;
    private final Set<Terms> proven = new HashSet<>();
    private final Set<Bytes32> hashlocks = new HashSet<>();
    private final Map<Terms, Bytes32> unprovenTransactions = new LinkedHashMap<>();
    private final Set<Terms> forged = new HashSet<>();

    OwnLocks(Set<Address> owners, Catalog catalog, RescueRules rules) {
        this.owners = owners;
        this.catalog = catalog;
        this.rules = rules;
    }

    void note(LockEvent.Locked event) {
        Terms lock = event.terms();
        if (isOwn(lock)) {
            hashlocks.add(lock.hashlock());
        } else if (owners.contains(lock.sender()) && !forged.contains(lock)) {
            unprovenTransactions.put(lock, event.origin().transaction());
        }
    }

    /** Checks a few locks of unlisted NFTs against their transactions, those under the given hashlocks first. */
    void prove(Chain chain, Set<Bytes32> urgent) {
        List<Terms> next = unprovenTransactions.keySet().stream()
                .filter(lock -> lock.chain().equals(chain.config().id()))
                .sorted(Comparator.comparing(lock -> !urgent.contains(lock.hashlock())))
                .limit(RECEIPTS_A_ROUND)
                .toList();
        for (Terms lock : next) {
            Optional<Receipt> receipt = chain.receipt(Objects.requireNonNull(unprovenTransactions.remove(lock)));
            if (receipt.isPresent() && rules.provesSender(receipt.get(), lock)) {
                proven.add(lock);
                hashlocks.add(lock.hashlock());
            } else if (receipt.isPresent()) {
                forged.add(lock);
            }
        }
    }

    boolean isOwn(Terms lock) {
        ChainAsset asset = lock.amount().asset();
        return owners.contains(lock.sender())
                && (!asset.kind().hasTokenId() || catalog.listingOf(asset).isPresent() || proven.contains(lock));
    }

    boolean isInOwnSwap(Terms lock) {
        return hashlocks.contains(lock.hashlock());
    }
}
