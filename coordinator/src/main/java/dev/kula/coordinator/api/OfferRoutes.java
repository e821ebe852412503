package dev.kula.coordinator.api;

import dev.kula.coordinator.book.Book;
import dev.kula.coordinator.book.Intake;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.settle.Bench;
import dev.kula.coordinator.settle.Reservations;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.OfferTable;
import dev.kula.coordinator.store.Page;
import dev.kula.coordinator.store.Standing;
import dev.kula.coordinator.store.StandingTable;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.offer.Cancellation;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /offers}. */
public record OfferRoutes(
        Intake intake, OfferTable table, StandingTable standings, Settlement settlement, Bench bench) {
    private static final List<String> STATES =
            Stream.of(OfferState.values()).map(OfferState::toString).toList();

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

    Reply post(Request request) {
        Book.Entry entry = intake.submit(request.body(SignedOffer.class));
        return entry.isNew() ? new Reply(201, OfferView.of(entry.offer(), Fill.NONE, null)) : show(entry.offer());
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
        return show(table.find(id).orElseThrow(() -> Refusal.notFound("offer", id)));
    }

    Reply list(Request request) {
        Page<StoredOffer> page = table.page(request.page(STATES));
        Reservations reservations = settlement.reservations();
        return Reply.ok(page.map(offer -> view(offer, reservations)));
    }

    private Reply show(StoredOffer offer) {
        return Reply.ok(view(offer, settlement.reservations()));
    }

    private OfferView view(StoredOffer offer, Reservations reservations) {
        Optional<Standing> standing = offer.state() == OfferState.OPEN ? standingOf(offer) : Optional.empty();
        return OfferView.of(offer, reservations.of(offer.id()), standing.orElse(null));
    }

    /** A bar shows at once, whatever the last round made of the offer. */
    private Optional<Standing> standingOf(StoredOffer offer) {
        Optional<Standing> last = standings.find(offer.id());
        return bench.barOf(offer.offer().owner())
                .map(bar -> new Standing(
                        "owner-barred",
                        "Its owner held up swap " + bar.swap() + ", and is barred until " + bar.until() + ".",
                        last.map(Standing::passedOver).orElse(0)))
                .or(() -> last);
    }
}
