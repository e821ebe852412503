package dev.kula.cli.inspect;

import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.search.LockHistory;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Locks grouped by swap, for people and for programs. */
final class LockReport {
    private final Collection<List<LockHistory>> swaps;
    private final Map<ChainId, ChainHeads> heads = new HashMap<>();
    private final AssetCatalog catalog;

    LockReport(List<LockHistory> locks, Chains chains, AssetCatalog catalog) {
        this.swaps = locks.stream()
                .sorted(Comparator.comparing(lock -> lock.terms().deadline()))
                .collect(Collectors.groupingBy(
                        lock -> List.of(
                                lock.locked().swap(),
                                lock.hashlock().orElse(lock.terms().id())),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        swaps.forEach(
                legs -> legs.sort(Comparator.comparingInt(lock -> lock.terms().leg())));
        chains.all().forEach(chain -> heads.put(chain.config().id(), chain.heads()));
        this.catalog = catalog;
    }

    boolean isEmpty() {
        return swaps.isEmpty();
    }

    /** Whether there are locks, and nothing more can happen to any of them. */
    boolean isOver() {
        return !isEmpty()
                && swaps.stream()
                        .flatMap(List::stream)
                        .allMatch(lock -> lock.state().isClosed() && isFinal(lock));
    }

    Map<String, Object> document() {
        return Map.of(
                "swaps",
                swaps.stream()
                        .map(legs -> {
                            Map<String, Object> swap = new LinkedHashMap<>();
                            swap.put("id", legs.getFirst().locked().swap());
                            swap.put("hashlock", legs.getFirst().terms().hashlock());
                            swap.put("legs", legs.stream().map(this::document).toList());
                            return swap;
                        })
                        .toList());
    }

    private Map<String, @Nullable Object> document(LockHistory lock) {
        LockTerms terms = lock.terms();
        Map<String, @Nullable Object> leg = new LinkedHashMap<>();
        leg.put("leg", terms.leg());
        leg.put("lock", terms.id());
        leg.put("joint", terms.isJoint());
        leg.put("direct", terms.isDirect());
        leg.put("sender", terms.sender());
        leg.put("recipient", terms.recipient());
        leg.putAll(AmountJson.amount(terms.amount(), catalog));
        leg.put("state", name(lock.state()));
        leg.put("final", isFinal(lock));
        leg.put("waived", lock.wasWaived());
        leg.put("owed", lock.isOwed());
        leg.put("deadline", terms.deadline().getEpochSecond());
        leg.put("lockTx", lock.locked().origin().transaction());
        leg.put(
                "closeTx",
                lock.closing().map(event -> event.origin().transaction()).orElse(null));
        return leg;
    }

    void print(PrintWriter out) {
        for (List<LockHistory> legs : swaps) {
            out.println("swap      " + legs.getFirst().locked().swap());
            out.println("hashlock  " + hashlock(legs.getFirst().terms()));
            for (LockHistory lock : legs) {
                LockTerms terms = lock.terms();
                out.println();
                out.println(DisplayText.safe("  leg " + terms.leg() + ": " + catalog.format(terms.amount()) + " on "
                        + terms.chain() + ", " + standing(lock)));
                TextTable table = new TextTable();
                table.add("from", terms.sender().toString());
                table.add("to", terms.recipient().toString());
                if (terms.isDirect()) {
                    table.add("terms", terms.id().toString());
                    table.add("settled in", transaction(lock.locked().origin()));
                } else {
                    table.add(
                            terms.isJoint() ? "joint lock" : "lock", terms.id().toString());
                    table.add("deadline", terms.deadline().toString());
                    table.add("locked in", transaction(lock.locked().origin()));
                    lock.closing()
                            .ifPresent(event -> table.add(name(lock.state()) + " in", transaction(event.origin())));
                }
                table.print(out, "    ");
            }
            out.println();
        }
    }

    private static String hashlock(LockTerms leg) {
        if (leg.isDirect()) {
            return "none: a direct swap";
        }
        return Bond.isBond(leg) ? "none: a bond" : leg.hashlock().toString();
    }

    private String standing(LockHistory lock) {
        StringBuilder words = new StringBuilder(lock.terms().isDirect() ? "paid" : name(lock.state()));
        String owed = lock.terms().isJoint()
                ? "; the payout is owed, and anyone may send it to its owner"
                : "; the payout failed, and waits for its owner to withdraw it";
        if (lock.state() == LockState.LOCKED) {
            long left = Duration.between(
                            headsOf(lock).latest().time(), lock.terms().deadline())
                    .toSeconds();
            words.append(left > 0 ? ", refund opens in " + left + " s" : ", refund is open");
        }
        return words.append(lock.wasWaived() ? " by waiver" : "")
                .append(isFinal(lock) ? "" : ", not yet final")
                .append(lock.isOwed() ? owed : "")
                .toString();
    }

    private boolean isFinal(LockHistory lock) {
        return lock.lastChange().block() <= headsOf(lock).finalized().number();
    }

    private ChainHeads headsOf(LockHistory lock) {
        return Objects.requireNonNull(heads.get(lock.terms().chain()));
    }

    private static String transaction(SourceTransaction origin) {
        return origin.transaction() + " (block " + origin.block() + ")";
    }

    private static String name(LockState state) {
        return state.name().toLowerCase(Locale.ROOT);
    }
}
