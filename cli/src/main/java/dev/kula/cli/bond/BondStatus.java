package dev.kula.cli.bond;

import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of a wallet's bonds.
 *
 * @param standing what the coordinator makes of it, or null if it was not asked or asks for no bond
 */
record BondStatus(Bond bond, State state, @Nullable Standing standing) {
    enum State {
        LOCKED,
        /** Its deadline has passed, so it can be taken back. */
        DUE,
        REFUNDED,
        /** Its token refused the refund, which waits for {@code kula rescue}. */
        OWED
    }

    enum Standing {
        COUNTS("counts"),
        BARRED("barred after a no-show, and never counts again"),
        OTHER_ASSET("does not count, since the market asks for another asset"),
        ENDS_TOO_SOON("ends too soon to count"),
        UNSEEN("does not count until the coordinator has seen it final");

        private final String words;

        Standing(String words) {
            this.words = words;
        }
    }

    /** Every bond that the owner has posted in the market, from its own nodes, in order of deadline. */
    static List<BondStatus> find(Address owner, NetworkConfig network, Chains chains, CommandOutput output) {
        return new LockSearch(chains, output::warn)
                        .find(
                                List.of(new EventFilter.LocksFrom(owner)),
                                made -> Bond.inMarket(network.market(), made.terms(), made.swap())
                                        .isPresent())
                        .stream()
                        .map(lock -> new BondStatus(new Bond(lock.terms()), stateOf(lock, chains), null))
                        .toList();
    }

    private static State stateOf(LockHistory lock, Chains chains) {
        if (lock.state().isClosed()) {
            return lock.isOwed() ? State.OWED : State.REFUNDED;
        }
        Instant now = chains.get(lock.terms().chain()).latest().time();
        return now.isBefore(lock.terms().deadline()) ? State.LOCKED : State.DUE;
    }

    Map<String, @Nullable Object> document(AssetCatalog catalog) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("id", bond.lock().id());
        fields.putAll(AmountJson.amount(bond.amount(), catalog));
        fields.put("deadline", bond.deadline().getEpochSecond());
        fields.put("state", codeOf(state));
        fields.put("standing", standing == null ? null : codeOf(standing));
        return fields;
    }

    void addTo(TextTable table, AssetCatalog catalog) {
        table.add(
                bond.lock().id().brief(),
                catalog.format(bond.amount()),
                "until " + bond.deadline(),
                switch (state) {
                    case LOCKED -> standing == null ? "locked" : standing.words;
                    case DUE -> "over; kula bond refund takes it back";
                    case REFUNDED -> "taken back";
                    case OWED -> "its token refused the refund; run kula rescue";
                });
    }

    private static String codeOf(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
