package dev.kula.coordinator.api;

import dev.kula.coordinator.market.PriceView;
import dev.kula.coordinator.store.LockStateChange;
import dev.kula.coordinator.store.LockTable;
import dev.kula.coordinator.store.SwapStep;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.coordinator.swap.AbortCause;
import dev.kula.coordinator.swap.NoShow;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The public view of a swap. It is built field by field, because the stored state holds secrets. */
record SwapView(
        Bytes32 id,
        String state,
        Proposal proposal,
        @Nullable Boolean direct,
        @Nullable Bytes32 hashlock,
        @Nullable String reason,
        List<NoShowView> noShows,
        List<LegView> legs,
        List<SwapStep> steps,
        Map<String, PriceView> prices) {

    record NoShowView(Address owner, int seat, NoShow.Duty step, String evidence) {}

    /** A relay leg has only the first five fields, and no leg has a lock before the plan. */
    record LegView(
            int leg,
            Bytes32 from,
            Bytes32 to,
            Asset asset,
            BigInteger amount,
            @Nullable Instant deadline,
            @Nullable Bytes32 lock,
            @Nullable String state,
            @Nullable Bytes32 lockTx,
            @Nullable Bytes32 closeTx) {}

    static SwapView of(SwapState swap, SwapTable table, LockTable index, AssetCatalog catalog) {
        Proposal proposal = swap.proposal();
        Bytes32 id = proposal.id();
        Plan plan = swap.plan();
        AbortCause cause = swap.cause();
        Map<Integer, Bytes32> locks = plan == null
                ? Map.of()
                : plan.locks().stream().collect(Collectors.toMap(LockTerms::leg, LockTerms::id));
        List<LockStateChange> changes = index.of(Set.copyOf(locks.values()));
        return new SwapView(
                id,
                swap.label(),
                proposal,
                proposal.isDirect() ? true : null,
                plan == null || proposal.isDirect() ? null : plan.hashlock(),
                cause == null ? null : cause.reason(),
                cause == null
                        ? List.of()
                        : cause.noShows().stream()
                                .map(each -> new NoShowView(
                                        proposal.seats().get(each.seat()).owner(),
                                        each.seat(),
                                        each.step(),
                                        each.evidence()))
                                .toList(),
                IntStream.range(0, proposal.legs().size())
                        .mapToObj(number -> leg(proposal, number, locks.get(number), changes))
                        .toList(),
                table.stepsOf(id),
                prices(proposal, catalog));
    }

    /** The price at which each offer trades, if it gives one asset and receives one. */
    private static Map<String, PriceView> prices(Proposal proposal, AssetCatalog catalog) {
        Map<String, PriceView> prices = new LinkedHashMap<>();
        proposal.seats().stream()
                .flatMap(seat -> seat.offers().stream())
                .forEach(offer -> PriceView.of(proposal.fillOf(offer), catalog)
                        .ifPresent(price -> prices.put(offer.toString(), price)));
        return prices;
    }

    private static LegView leg(Proposal proposal, int number, @Nullable Bytes32 lock, List<LockStateChange> changes) {
        Leg leg = proposal.legs().get(number);
        if (!(leg.asset() instanceof ChainAsset asset)) {
            return new LegView(number, leg.from(), leg.to(), leg.asset(), leg.amount(), null, null, null, null, null);
        }
        Map<LockState, Bytes32> transactions = new EnumMap<>(LockState.class);
        changes.stream()
                .filter(change ->
                        change.lock().equals(lock) && change.origin().chain().equals(asset.chain()))
                .forEach(change ->
                        transactions.put(change.state(), change.origin().transaction()));
        LockState state =
                transactions.keySet().stream().max(Comparator.naturalOrder()).orElse(LockState.NONE);
        return new LegView(
                number,
                leg.from(),
                leg.to(),
                asset,
                leg.amount(),
                proposal.isDirect() ? Objects.requireNonNull(proposal.joint()).lockBy() : proposal.deadlineOf(leg),
                lock,
                state.name().toLowerCase(Locale.ROOT),
                transactions.get(proposal.isDirect() ? LockState.CLAIMED : LockState.LOCKED),
                state.isClosed() ? transactions.get(state) : null);
    }
}
