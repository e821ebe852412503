package dev.kula.coordinator.stream;

import dev.kula.coordinator.cluster.MessageRouter;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.network.NetworkConfig;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Authenticates one connection's envelopes, and forwards their messages. Give it one envelope at a time. */
final class AgentMessageHandler {
    private final NetworkConfig network;
    private final Bytes32 market;
    private final Bytes32 challenge;
    private final WebSocketSender webSocket;
    private final MessageRouter router;
    private volatile @Nullable Address owner;
    private long sequence;
    private boolean refused;

    AgentMessageHandler(NetworkConfig network, Bytes32 challenge, WebSocketSender webSocket, MessageRouter router) {
        this.network = network;
        this.market = network.market();
        this.challenge = challenge;
        this.webSocket = webSocket;
        this.router = router;
    }

    /** The authenticated owner, or null before its hello. */
    @Nullable
    Address owner() {
        return owner;
    }

    private boolean hasOwner() {
        return owner != null;
    }

    void receive(String text) {
        // An agent may disconnect right after its last message. That can be a secret or a waiver, so it is still
        // handled.
        if (refused || (webSocket.isClosed() && !hasOwner())) {
            return;
        }
        try {
            SignedEnvelope envelope = Json.read(text, SignedEnvelope.class);
            if (check(envelope) instanceof Verdict.Refused(String reason)) {
                refuse(reason);
            } else {
                sequence++;
                deliver(envelope.owner(), envelope.open());
            }
        } catch (MalformedJsonException e) {
            refuse("the message is malformed: " + e.getMessage());
        }
    }

    private void refuse(String reason) {
        refused = true;
        webSocket.refuse(reason);
    }

    private Verdict check(SignedEnvelope envelope) {
        return Verdict.require(owner == null || envelope.owner().equals(owner), "this connection belongs to " + owner)
                .and(envelope.sequence() == sequence, "expected sequence " + sequence + ", not " + envelope.sequence())
                .and(() -> Verdict.require(
                        envelope.isAuthentic(market, challenge),
                        "the signature is not " + envelope.owner() + "'s for this connection and market " + market));
    }

    private void deliver(Address sender, MessageToCoordinator message) {
        if (!hasOwner()) {
            if (!(message instanceof MessageToCoordinator.Hello hello)) {
                refuse("the first message must be a hello");
                return;
            }
            owner = sender;
            router.connect(sender, webSocket, jointLocksOf(hello));
            webSocket.whenClosed(() -> router.disconnect(sender, webSocket));
        }
        // The primary has the contracts already, and needs a hello only as a request to greet the agent.
        router.pass(sender, message instanceof MessageToCoordinator.Hello ? new MessageToCoordinator.Hello() : message);
    }

    /** Only this market's contracts are kept, so a hello cannot make the coordinator remember much. */
    private Set<MessageToCoordinator.ContractOnChain> jointLocksOf(MessageToCoordinator.Hello hello) {
        List<MessageToCoordinator.ContractOnChain> announced =
                Objects.requireNonNullElse(hello.jointLocks(), List.of());
        return announced.stream()
                .filter(each -> network.jointContract(each.chain()).equals(Optional.of(each.contract())))
                .collect(Collectors.toUnmodifiableSet());
    }
}
