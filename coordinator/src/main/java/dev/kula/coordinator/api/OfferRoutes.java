package dev.kula.coordinator.api;

import dev.kula.coordinator.book.Intake;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.settle.Reservations;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Page;
import dev.kula.coordinator.store.Standing;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.swap.GasUsage;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.offer.Cancellation;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code /offers}. */
public record OfferRoutes(Intake intake, Storage storage, InstantSource clock) {
    private static final String AWAY = "Its agent is not connected, or sits out after a swap stopped at its seat.";

    private static final String GAS_SPENT =
            "What is left of its gas budget pays for no swap. A new offer starts afresh.";

    private record Commitments(Map<Bytes32, Fill> reserved, GasUsage gas) {}

    record OfferView(
            Bytes32 id,
            OfferState state,
            Offer offer,
            Signature signature,
            Fill filled,
            Fill reserved,
            @Nullable BigDecimal improvement,
            @Nullable Standing unfilled) {
        static OfferView of(StoredOffer stored, Fill reserved, @Nullable Standing unfilled) {
            Offer offer = stored.offer();
            return new OfferView(
                    stored.id(),
                    stored.state(),
                    offer,
                    stored.signed().signature(),
                    stored.filled(),
                    reserved,
                    stored.filled().improvement(offer).orElse(null),
                    unfilled);
        }
    }

    CompletionStage<Reply> post(Request request) {
        return intake.submit(request.body(SignedOffer.class))
                .thenApply(entry -> entry.isNew()
                        ? new Reply(201, OfferView.of(entry.offer(), Fill.NONE, null))
                        : show(entry.offer()));
    }

    Reply delete(Request request) {
        Cancellation cancellation = request.body(Cancellation.class);
        if (!cancellation.offer().equals(request.id())) {
            throw new Refusal(ProblemType.MALFORMED, "the cancellation is for another offer, " + cancellation.offer());
        }
        return show(intake.cancel(cancellation));
    }

    Reply get(Request request) {
        Bytes32 id = request.id();
        return show(storage.offers().find(id).orElseThrow(() -> Refusal.notFound("offer", id)));
    }

    Reply list(Request request) {
        Page<StoredOffer> page = storage.offers().page(request.page());
        Commitments commitments = commitmentsOf(page.items());
        return Reply.ok(page.map(offer -> view(offer, commitments)));
    }

    private Reply show(StoredOffer offer) {
        return Reply.ok(view(offer, commitmentsOf(List.of(offer))));
    }

    /** From the database, since the swaps may be under way at another coordinator. */
    private Commitments commitmentsOf(List<StoredOffer> offers) {
        Set<Address> owners = offers.stream().map(each -> each.offer().owner()).collect(Collectors.toSet());
        List<SwapState> live = storage.swaps().liveOf(owners);
        List<Bytes32> ids = offers.stream().map(StoredOffer::id).toList();
        return new Commitments(
                Reservations.fillsOf(live),
                new GasUsage(live, storage.offerGas().of(ids)));
    }

    private OfferView view(StoredOffer offer, Commitments commitments) {
        Optional<Standing> standing =
                offer.state() == OfferState.OPEN ? standingOf(offer, commitments.gas()) : Optional.empty();
        return OfferView.of(offer, commitments.reserved().getOrDefault(offer.id(), Fill.NONE), standing.orElse(null));
    }

    /** What keeps the offer or its owner out comes before whatever a round last made of the offer. */
    private Optional<Standing> standingOf(StoredOffer offer, GasUsage gas) {
        Address owner = offer.offer().owner();
        Optional<Standing> last = storage.standings().find(offer.id());
        int passes = last.map(Standing::passedOver).orElse(0);
        if (!GasBudget.affordsASwap(offer.offer(), gas.spent(offer.id()))) {
            return Optional.of(new Standing("gas-spent", GAS_SPENT, passes));
        }
        return storage.bars()
                .find(owner)
                .filter(bar -> bar.until().isAfter(clock.instant()))
                .map(bar -> new Standing(
                        "owner-barred",
                        "Its owner held up swap " + bar.swap() + ", and is barred until " + bar.until() + ".",
                        passes))
                .or(() -> storage.standings().isAbsent(owner)
                        ? Optional.of(new Standing("owner-away", AWAY, passes))
                        : last);
    }
}
