package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.message.MessageToCoordinator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The routes that show the book, on real chains. */
class BookApiTest extends OnDevnet {
    private static List<String> texts(JsonNode items, String field) {
        return items.valueStream().map(item -> item.path(field).asText()).toList();
    }

    @Test
    void aQuoteCountsOnlyWhatCanTradeAndComesTrue() {
        List<ScriptedOwner> ring = Stream.of(x, y, z)
                .map(asset -> new ScriptedOwner(wallet(asset)).connect(coordinator))
                .toList();
        place(offer(y, 50, x).by(ring.get(1).signer));
        place(offer(z, 8, y).by(ring.get(2).signer));
        Bytes32 ofAbsentOwner = place(offer(z, 10, x).by(wallet(z)));
        assertThat(coordinator.runRound()).isEmpty();

        JsonNode book = get("/book");
        assertThat(book.findValuesAsText("amount")).containsExactlyInAnyOrder("10", "8");
        assertThat(book.toString()).doesNotContain(ofAbsentOwner.toString());
        assertThat(get("/rings").at("/items/0/give/amount").asText()).isEqualTo("8");
        String question = "/quote?give=" + x + "&want=" + z + "&giveAmount=6";
        assertThat(get(question).at("/receive/amount").asText()).isEqualTo("6");

        place(offer(x, 6, z).by(ring.getFirst().signer));
        JsonNode swap = get("/swaps/" + coordinator.runRound().getFirst());

        assertThat(texts(swap.path("legs"), "amount")).containsExactly("6", "6", "6");
        assertThat(texts(swap.path("steps"), "state")).containsExactly("accepting");
        assertThat(swap.path("prices")).hasSize(3);
        assertThat(get(question).at("/receive/amount").asText()).isEqualTo("2");
        assertThat(get("/trades?asset=" + x + "&against=" + y).path("items")).isEmpty();

        ScriptedOwner last = ring.getLast();
        last.hearProposal();
        last.say(new MessageToCoordinator.Decline(last.proposal.id(), last.seat, "not now"));
        awaitState("/swaps/" + swap.path("id").asText(), "aborted");
        coordinator.runRound();
        assertThat(get(question).path("rings")).isEmpty();
    }

    @Test
    void offersAreListedByAssetNewestFirstWithPricesAndTimes() {
        Signer owner = wallet(x, y);
        List<String> ids = Stream.of(offer(x, 1, y), offer(y, 1, z), offer(x, 2, z), offer(x, 3, y))
                .map(offer -> place(offer.by(owner)).toString())
                .toList();

        JsonNode first = get("/offers?order=newest&limit=2&asset=" + y);
        JsonNode rest = get("/offers?order=newest&asset=" + y + "&cursor="
                + first.path("next").asText());

        assertThat(texts(first.path("items"), "id")).containsExactly(ids.get(3), ids.get(1));
        assertThat(texts(rest.path("items"), "id")).containsExactly(ids.getFirst());
        assertThat(rest.has("next")).isFalse();
        assertThat(first.at("/items/0/price/quote").asText()).isEqualTo(x.toString());
        assertThat(first.at("/items/0/placedAt").asLong()).isPositive();
    }

    @Test
    void aQuoteNeedsTwoAssetsAndOneAmount() {
        String pair = "/api/v1/quote?give=" + x + "&want=" + y;

        send("GET", pair, "").assertProblem(400, "malformed", "either this or wantAmount");
        send("GET", pair + "&giveAmount=0", "").assertProblem(400, "malformed", "giveAmount");
        send("GET", "/api/v1/quote?giveAmount=1&give=" + x, "")
                .assertProblem(400, "malformed", "want: expected an asset");
        send("GET", "/api/v1/book?asset=ETH", "").assertProblem(400, "malformed", "a CAIP-19 id");
    }
}
