package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.Envelope;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StreamTest extends OnDevnet {
    private static final ToCoordinator HELLO = new ToCoordinator.Hello();

    private final Signer owner = Signer.random(RANDOM);
    private final Bytes32 swap = Bytes32.random(RANDOM);

    @Test
    void anEnvelopeIsGoodOnlyInItsOwnPlaceConnectionAndMarket() {
        assertRefused(
                socket -> Envelope.seal(HELLO, network.market(), socket.challenge, 1, owner), "expected sequence 0");
        assertRefused(socket -> Envelope.seal(HELLO, network.market(), swap, 0, owner), "signature");
        assertRefused(socket -> Envelope.seal(HELLO, swap, socket.challenge, 0, owner), "signature");
        assertRefused(socket -> Map.of("owner", "me"), "malformed");
    }

    private void assertRefused(Function<Socket, Object> message, String words) {
        var socket = new Socket(coordinator);
        socket.send(Json.write(message.apply(socket)));
        socket.assertRefused(words);
    }

    @Test
    void aConnectionBeginsWithAHelloAndKeepsItsOwner() {
        var rude = new Socket(coordinator);
        rude.say(new ToCoordinator.Decline(swap, 0, ""), owner);
        rude.assertRefused("hello");

        Socket socket = new Party(owner).connect(coordinator).socket;
        socket.say(HELLO, Signer.random(RANDOM));
        socket.assertRefused("belongs to " + owner);
    }

    @Test
    void aNewerConnectionTakesThePlaceOfAnOlderOne() {
        Party older = new Party(owner).connect(coordinator);
        Party newer = new Party(owner).connect(coordinator);
        older.socket.assertRefused("another connection");

        newer.say(new ToCoordinator.Release(swap, 0, Secret.random(RANDOM)));

        assertThat(newer.socket.next(ToAgent.Abort.class).swap()).isEqualTo(swap);
    }

    @Test
    void messagesAreHandledInOrderUpToALimitOfOneMebibyte() {
        Party party = new Party(owner).connect(coordinator);

        party.say(new ToCoordinator.Decline(swap, 0, "x".repeat(1_000_000)));
        IntStream.range(0, 20).forEach(repeat -> party.say(HELLO));
        IntStream.range(0, 20).forEach(repeat -> party.socket.next(ToAgent.Welcome.class));

        party.socket.send("x".repeat((1 << 20) + 1));
        party.socket.assertRefused("1 MiB");
    }
}
