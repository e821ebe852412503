package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamTest extends OnDevnet {
    private static final MessageToCoordinator HELLO = new MessageToCoordinator.Hello();

    private final Signer owner = Signer.random(RANDOM);
    private final Bytes32 swap = Bytes32.random(RANDOM);

    @Test
    void anEnvelopeIsGoodOnlyInItsOwnPlaceConnectionAndMarket() {
        assertRefused(
                socket -> SignedEnvelope.seal(HELLO, network.market(), socket.challenge, 1, owner),
                "expected sequence 0");
        assertRefused(socket -> SignedEnvelope.seal(HELLO, network.market(), swap, 0, owner), "signature");
        assertRefused(socket -> SignedEnvelope.seal(HELLO, swap, socket.challenge, 0, owner), "signature");
        assertRefused(socket -> Map.of("owner", "me"), "malformed");
    }

    private void assertRefused(Function<StreamClient, Object> message, String words) {
        var socket = new StreamClient(coordinator);
        socket.send(Json.write(message.apply(socket)));
        socket.assertRefused(words);
    }

    @Test
    void aConnectionBeginsWithAHelloAndKeepsItsOwner() {
        var rude = new StreamClient(coordinator);
        rude.say(new MessageToCoordinator.Decline(swap, 0, ""), owner);
        rude.assertRefused("hello");

        StreamClient socket = new ScriptedOwner(owner).connect(coordinator).socket;
        socket.say(HELLO, Signer.random(RANDOM));
        socket.assertRefused("belongs to " + owner);
    }

    @Test
    void aNewerConnectionTakesThePlaceOfAnOlderOne() {
        ScriptedOwner older = new ScriptedOwner(owner).connect(coordinator);
        ScriptedOwner newer = new ScriptedOwner(owner).connect(coordinator);
        older.socket.assertRefused("another connection");

        newer.say(new MessageToCoordinator.Release(swap, 0, Secret.random(RANDOM)));

        assertThat(newer.socket.next(MessageToAgent.Abort.class).swap()).isEqualTo(swap);
    }

    @Test
    void messagesAreHandledInOrderUpToALimitOfOneMebibyte() {
        ScriptedOwner party = new ScriptedOwner(owner).connect(coordinator);

        party.say(new MessageToCoordinator.Decline(swap, 0, "x".repeat(1_000_000)));
        IntStream.range(0, 20).forEach(repeat -> party.say(HELLO));
        IntStream.range(0, 20).forEach(repeat -> party.socket.next(MessageToAgent.Welcome.class));

        party.socket.send("x".repeat((1 << 20) + 1));
        party.socket.assertRefused("1 MiB");
    }
}
