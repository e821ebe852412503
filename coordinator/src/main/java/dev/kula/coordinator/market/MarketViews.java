package dev.kula.coordinator.market;

import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.AssetFilter;
import dev.kula.coordinator.store.Storage;
import dev.kula.matching.Options;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Offer;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Answers questions about the book, one at a time and on a thread of its own. However many are asked, they hold no
 * worker that an offer or a swap needs.
 */
public final class MarketViews implements AutoCloseable {
    private static final int MOST_WAITING = 64;

    private final TradableBookCache books;
    private final OwnerFunds funds;
    private final AssetCatalog catalog;
    private final Options matching;
    private final TradeHistory history;
    private final ExecutorService thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MOST_WAITING),
            Thread.ofPlatform().name("market views").daemon().factory());

    /**
     * @param admissible whether an offer's terms let it take part in a round now
     * @param balances the balances that the rounds have read
     */
    public MarketViews(
            OfferBook book,
            Storage storage,
            Predicate<Offer> admissible,
            BalanceCache balances,
            AssetCatalog catalog,
            Options matching,
            InstantSource clock) {
        this.books = new TradableBookCache(book, storage, admissible, clock);
        this.funds = new RationedOwnerFunds(balances, balances.emptyCopy(), InstantSource.system());
        this.catalog = catalog;
        this.matching = matching;
        this.history = new TradeHistory(storage.swaps(), catalog);
    }

    public CompletionStage<BookListing> book(List<AssetFilter> assets, int depth) {
        return answer(() -> new BookLister(books.current(), funds, catalog).list(assets, depth));
    }

    /** One of the two amounts is fixed, and the other is {@link OfferLine#UNLIMITED}. */
    public CompletionStage<Quote> quote(AssetAmount give, AssetAmount want) {
        return answer(() -> new Quoter(catalog, matching).quote(new Liquidity(books.current(), funds), give, want));
    }

    public CompletionStage<OpenRings> openRings(Predicate<ChainAsset> give, Predicate<ChainAsset> want) {
        return answer(() -> new OpenRingFinder(catalog, matching.maxLegs())
                .find(new Liquidity(books.current(), funds), give, want));
    }

    public CompletionStage<TradeHistory.Trades> trades(ChainAsset one, ChainAsset other) {
        return answer(() -> history.of(one, other));
    }

    private <T> CompletionStage<T> answer(Supplier<T> question) {
        try {
            return CompletableFuture.supplyAsync(question, thread);
        } catch (RejectedExecutionException full) {
            throw new RequestRefusedException(
                    ProblemType.BUSY, "too many questions about the book are waiting; try again shortly");
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
        thread.close();
    }
}
