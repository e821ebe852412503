package dev.kula.coordinator.chainsync;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.search.LogHistorySearch;
import dev.kula.coordinator.store.BondTable;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Bond;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies the market's bonds in one asset from final blocks into the database. A bond cannot close before its deadline. */
public final class BondIndexer {
    private static final Logger LOG = LoggerFactory.getLogger(BondIndexer.class);

    private final Chain chain;
    private final Bytes32 market;
    private final ChainAsset asset;

    public BondIndexer(Chain chain, Bytes32 market, ChainAsset asset) {
        this.chain = chain;
        this.market = market;
        this.asset = asset;
    }

    /** The first call searches back to the Htlc's deployment, since bonds may be older than the database. */
    public void index(BondTable table) {
        ChainHeads.Block finalized = chain.heads().finalized();
        long from =
                table.cursor(asset).map(last -> last + 1).orElse(chain.config().deployedAt());
        if (from > finalized.number()) {
            return;
        }
        var search = new LogHistorySearch<Bond>(chain, from, finalized.number(), this::bondsBetween);
        List<Bond> found = new ArrayList<>();
        while (search.hasNext()) {
            found.addAll(search.next());
        }
        search.shortfall().ifPresent(cause -> LOG.warn("{}; older bonds do not count", cause));
        table.add(asset, found, finalized);
    }

    private List<Bond> bondsBetween(long fromBlock, long toBlock) {
        return chain.events(new EventFilter.LocksTo(Bond.RECIPIENT), fromBlock, toBlock).stream()
                .flatMap(event -> event instanceof LockEvent.Locked made
                        ? Bond.inMarket(market, made.terms(), made.swap()).stream()
                        : Stream.empty())
                .filter(bond -> bond.amount().asset().equals(asset))
                .toList();
    }
}
