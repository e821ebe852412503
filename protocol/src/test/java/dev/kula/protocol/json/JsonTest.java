package dev.kula.protocol.json;

import static dev.kula.protocol.SampleValues.MARKET;
import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.offer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.offer.SignedOffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest {
    private final SignedOffer signed = offer().signedBy(key("A"));
    private final String json = Json.write(signed);

    @Test
    void anOfferSurvivesTheRoundTripWithItsSignature() {
        SignedOffer read = Json.read(json, SignedOffer.class);

        assertThat(read).isEqualTo(signed);
        assertThat(read.isAuthentic()).isTrue();
        assertThat(json).contains("\"max\":\"10\"", "\"expiry\":1800000000").doesNotContain("authentic");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "min":"0","max"   | "mni":"0","max"           | offer.give[0]
            "max":"10"        | "max":"10","mx":"1"       | offer.give[0].mx: unknown field
            "max":"10"        | "max":"10","max":"11"     | repeated
            "max":"10"        | "max":"1e3"               | offer.give[0].max: expected a whole number
            "max":"10"        | "max":"-1"                | expected a whole number
            "max":"10"        | "max":"0"                 | max must be more than 0
            "priority":0,     | ''                        | priority
            "priority":0      | "priority":0.5            | priority
            "counterparties":[] | "counterparties":[null] | counterparties
            slip44:60         | slip44:x                  | an asset is written like
            """)
    void aMalformedFieldIsNamed(String good, String bad, String named) {
        assertThat(json).contains(good);
        assertThatThrownBy(() -> Json.read(json.replace(good, bad), SignedOffer.class))
                .isInstanceOf(MalformedJsonException.class)
                .hasMessageContaining(named);
    }

    @Test
    void aSecretNeverPrintsNorShowsInAnError() {
        Secret secret = new Secret(id("secret"));
        var release = new MessageToCoordinator.Release(id("swap"), 0, secret);
        String digits = secret.value().toString().substring(2, 20);
        String text = Json.write(release);

        assertThat(Json.read(text, MessageToCoordinator.class)).isEqualTo(release);
        assertThat(release + " " + SignedEnvelope.seal(release, MARKET, id("nonce"), 0, key("A")))
                .doesNotContain(digits);
        for (String broken : List.of(text.replace(digits, digits + "f"), text.replace("\"0x" + digits, "x" + digits))) {
            assertThatThrownBy(() -> Json.read(broken, MessageToCoordinator.class))
                    .hasMessageNotContaining(digits)
                    .hasNoCause();
        }
    }

    @Test
    void anEnvelopeIsGoodForOneMarketConnectionAndPlace() {
        SignedEnvelope sealed = SignedEnvelope.seal(new MessageToCoordinator.Hello(), MARKET, id("nonce"), 3, key("A"));

        assertThat(sealed.isAuthentic(MARKET, id("nonce"))).isTrue();
        assertThat(sealed.open()).isEqualTo(new MessageToCoordinator.Hello());
        assertThat(sealed.isAuthentic(id("other"), id("nonce"))).isFalse();
        assertThat(sealed.isAuthentic(MARKET, id("other"))).isFalse();
        assertThat(new SignedEnvelope(sealed.owner(), 4, sealed.body(), sealed.signature())
                        .isAuthentic(MARKET, id("nonce")))
                .isFalse();
    }
}
