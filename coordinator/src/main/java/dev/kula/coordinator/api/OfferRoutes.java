package dev.kula.coordinator.api;

import dev.kula.coordinator.book.OfferIntake;
import dev.kula.coordinator.market.PriceView;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Page;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.store.UnfilledReason;
import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Handles {@code /offers}. */
public record OfferRoutes(OfferIntake intake, Storage storage, AssetCatalog catalog, InstantSource clock) {
    private static final String AWAY = "Its agent is not connected.";

    private static final String GAS_SPENT =
            "What is left of its gas budget pays for no swap. A new offer starts afresh.";

    private record Commitments(Map<Bytes32, OfferFill> reserved, OfferGasUsage gas) {}

    record OfferView(
            Bytes32 id,
            OfferState state,
            Offer offer,
            Signature signature,
            OfferFill filled,
            OfferFill reserved,
            @Nullable BigDecimal improvement,
            @Nullable UnfilledReason unfilled,
            @Nullable Instant placedAt,
            @Nullable PriceView price,
            @Nullable PriceView filledPrice,
            List<String> bundles) {
        static OfferView of(
                StoredOffer stored, OfferFill reserved, @Nullable UnfilledReason unfilled, AssetCatalog catalog) {
            Offer offer = stored.offer();
            return new OfferView(
                    stored.id(),
                    stored.state(),
                    offer,
                    stored.signed().signature(),
                    stored.filled(),
                    reserved,
                    stored.filled().improvement(offer).orElse(null),
                    unfilled,
                    stored.placedAt(),
                    QuotedPrice.of(offer, catalog).map(PriceView::of).orElse(null),
                    PriceView.of(stored.filled(), catalog).orElse(null),
                    Stream.of("give", "want")
                            .filter(side ->
                                    !(side.equals("give") ? Bundles.given(offer) : Bundles.wanted(offer)).isEmpty())
                            .toList());
        }
    }

    CompletionStage<ApiResponse> post(ApiRequest request) {
        return intake.submit(request.body(SignedOffer.class))
                .thenApply(entry -> entry.isNew()
                        ? new ApiResponse(201, OfferView.of(entry.offer(), OfferFill.NONE, null, catalog))
                        : show(entry.offer()));
    }

    ApiResponse delete(ApiRequest request) {
        OfferCancellation cancellation = request.body(OfferCancellation.class);
        if (!cancellation.offer().equals(request.id())) {
            throw new RequestRefusedException(
                    ProblemType.MALFORMED, "the cancellation is for another offer, " + cancellation.offer());
        }
        return show(intake.cancel(cancellation));
    }

    ApiResponse get(ApiRequest request) {
        Bytes32 id = request.id();
        return show(storage.offers().find(id).orElseThrow(() -> RequestRefusedException.notFound("offer", id)));
    }

    ApiResponse list(ApiRequest request) {
        Page<StoredOffer> page = storage.offers().page(request.page());
        Commitments commitments = commitmentsOf(page.items());
        return ApiResponse.ok(page.map(offer -> view(offer, commitments)));
    }

    private ApiResponse show(StoredOffer offer) {
        return ApiResponse.ok(view(offer, commitmentsOf(List.of(offer))));
    }

    /** Reads reservations and gas from the database, since another coordinator may be running the swaps. */
    private Commitments commitmentsOf(List<StoredOffer> offers) {
        Set<Address> owners = offers.stream().map(each -> each.offer().owner()).collect(Collectors.toSet());
        List<SwapState> live = storage.swaps().liveOf(owners);
        List<Bytes32> ids = offers.stream().map(StoredOffer::id).toList();
        return new Commitments(
                SwapReservations.fillsOf(live),
                new OfferGasUsage(live, storage.offerGas().of(ids)));
    }

    private OfferView view(StoredOffer offer, Commitments commitments) {
        Optional<UnfilledReason> reason =
                offer.state() == OfferState.OPEN ? unfilledReasonOf(offer, commitments.gas()) : Optional.empty();
        return OfferView.of(
                offer, commitments.reserved().getOrDefault(offer.id(), OfferFill.NONE), reason.orElse(null), catalog);
    }

    /**
     * Why an offer is unfilled. A reason that excludes the offer or its owner takes precedence over the last round's
     * result.
     */
    private Optional<UnfilledReason> unfilledReasonOf(StoredOffer offer, OfferGasUsage gas) {
        Address owner = offer.offer().owner();
        Optional<UnfilledReason> last = storage.unfilledReasons().find(offer.id());
        int passes = last.map(UnfilledReason::passedOver).orElse(0);
        if (!GasBudget.affordsASwap(offer.offer(), gas.spent(offer.id()))) {
            return Optional.of(new UnfilledReason("gas-spent", GAS_SPENT, passes));
        }
        return storage.bans()
                .find(owner)
                .filter(ban -> ban.until().isAfter(clock.instant()))
                .map(ban -> new UnfilledReason(
                        "owner-barred",
                        "Its owner held up swap " + ban.swap() + ", and is barred until " + ban.until() + ".",
                        passes))
                .or(() -> storage.unfilledReasons().isAbsent(owner)
                        ? Optional.of(new UnfilledReason("owner-away", AWAY, passes))
                        : last);
    }
}
