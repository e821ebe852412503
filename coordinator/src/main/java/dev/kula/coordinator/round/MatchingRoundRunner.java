package dev.kula.coordinator.round;

import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.store.StoredRound;
import dev.kula.coordinator.store.UnfilledReason;
import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.matching.Market;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.GasBudget;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs matching rounds one at a time, so nothing else reserves an offer between a round's reading of the book and its
 * proposals.
 */
public final class MatchingRoundRunner {
    private final OfferBook book;
    private final SettlementDriver settlement;
    private final Supplier<Set<Address>> present;
    private final SidelinedOffers sidelined;
    private final BondRules bonds;
    private final FundedSwapMatcher matcher;
    private final SwapProposer proposer;
    private final Consumer<StoredRound> recorder;
    private final WaitingOfferTracker waitingOffers;
    private final InstantSource wall;
    private @Nullable Inputs exhausted;
    private List<OwnerAssetKey> shortHoldings = List.of();

    /** Everything that a round's result depends on, except balances. */
    private record Inputs(
            long book,
            SwapReservations reservations,
            Set<Address> owners,
            Map<Bytes32, Restriction> restrictions,
            Map<Bytes32, UnfilledReason> sidelined,
            Map<Bytes32, UnfilledReason> shortOfBond) {}

    /** {@code present} gives the owners whose offers may take part. */
    public MatchingRoundRunner(
            OfferBook book,
            SettlementDriver settlement,
            Supplier<Set<Address>> present,
            SidelinedOffers sidelined,
            BondRules bonds,
            FundedSwapMatcher matcher,
            SwapProposer proposer,
            Consumer<StoredRound> recorder,
            WaitingOfferTracker waitingOffers,
            InstantSource wall) {
        this.book = book;
        this.settlement = settlement;
        this.present = present;
        this.sidelined = sidelined;
        this.bonds = bonds;
        this.matcher = matcher;
        this.proposer = proposer;
        this.recorder = recorder;
        this.waitingOffers = waitingOffers;
        this.wall = wall;
    }

    /** Runs a round that sees all funds that have arrived, and returns the ids of the swaps that it proposed. */
    public synchronized List<Bytes32> run() {
        return run(inputs(), matcher::readNow);
    }

    /** Skips the round if the last one found nothing and nothing has changed since. */
    public synchronized void runIfDue() {
        Inputs inputs = inputs();
        if (!inputs.equals(exhausted) || matcher.lookForFunds(shortHoldings)) {
            run(inputs, matcher::lookForFunds);
        } else {
            waitingOffers.catchUp();
        }
    }

    /** Read these before the offers, so that a swap which settles in between is counted twice and not missed. */
    private Inputs inputs() {
        book.catchUp();
        long revision = book.revision();
        SwapReservations reservations = settlement.reservations();
        Set<Address> owners = present.get();
        BondRules.Limits bonded = bonds.limitsOf(book::open, owners);
        Map<Bytes32, Restriction> restrictions = new HashMap<>(proposer.restrictions());
        bonded.restrictions().forEach((offer, more) -> restrictions.merge(offer, more, Restriction::and));
        Map<Bytes32, UnfilledReason> leftOut = new HashMap<>(bonded.leftOut());
        leftOut.putAll(sidelined.current());
        return new Inputs(revision, reservations, owners, restrictions, leftOut, bonded.reasons());
    }

    private List<Bytes32> run(Inputs inputs, Consumer<List<OwnerAssetKey>> lookForFunds) {
        Instant began = wall.instant();
        exhausted = null;
        List<StoredOffer> open = book.open();
        OfferGasUsage gas = settlement.gasUsage();
        List<StoredOffer> offers = open.stream()
                .filter(each -> inputs.owners().contains(each.offer().owner()) && proposer.canSeat(each))
                .filter(each -> !inputs.sidelined().containsKey(each.id()))
                .filter(each -> GasBudget.affordsASwap(each.offer(), gas.committed(each.id())))
                .toList();
        RoundMarket market = matcher.marketOf(offers, inputs.reservations(), inputs.restrictions(), waitingOffers);
        lookForFunds.accept(market.shortHoldings());
        Optional<Result> result = matcher.match(market);
        shortHoldings = market.shortHoldings();
        if (result.isEmpty()) {
            return List.of();
        }
        List<Bytes32> proposed = proposer.propose(result.get().swaps(), bonds);
        if (market.size() > 0) {
            long millis = Duration.between(began, wall.instant()).toMillis();
            recorder.accept(
                    new StoredRound(began, millis, market.size(), result.get().value(), proposed));
        }
        List<Swap> swaps = result.get().swaps();
        Market matched = market.market();
        Map<Bytes32, UnfilledReason> known = new HashMap<>(inputs.shortOfBond());
        known.putAll(inputs.sidelined());
        waitingOffers.record(
                open,
                inputs.owners(),
                known,
                swaps,
                matched.offers().stream()
                        .map(offer -> offer.id())
                        .filter(id -> known.isEmpty() || !known.containsKey(Bytes32.parse(id)))
                        .toList(),
                some -> matcher.explain(matched, swaps, some));
        exhausted = proposed.isEmpty() ? inputs : null;
        return proposed;
    }
}
