package dev.kula.protocol.message;

import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;

/**
 * An agent's message, signed for one market, one connection and one sequence number.
 *
 * @param sequence counts the connection's messages from 0
 * @param body the JSON of a {@link MessageToCoordinator}, exactly as it was signed
 */
public record SignedEnvelope(Address owner, long sequence, String body, Signature signature) {
    private static final Bytes32 TYPE_HASH =
            Bytes32.keccak256("Message(bytes32 market,bytes32 challenge,uint64 sequence,string body)");

    public SignedEnvelope {
        Require.that(sequence >= 0, "sequence must not be negative");
    }

    public static SignedEnvelope seal(
            MessageToCoordinator message, Bytes32 market, Bytes32 challenge, long sequence, Signer owner) {
        String body = Json.write(message);
        return new SignedEnvelope(
                owner.address(), sequence, body, owner.sign(digest(market, challenge, sequence, body)));
    }

    public boolean isAuthentic(Bytes32 market, Bytes32 challenge) {
        return signature.isBy(owner, digest(market, challenge, sequence, body));
    }

    public MessageToCoordinator open() {
        return Json.read(body, MessageToCoordinator.class);
    }

    private static Bytes32 digest(Bytes32 market, Bytes32 challenge, long sequence, String body) {
        return AbiEncoder.struct(TYPE_HASH)
                .add(market)
                .add(challenge)
                .add(sequence)
                .add(body)
                .digest();
    }

    /** Leaves out the body, which may hold a secret. */
    @Override
    public String toString() {
        return "message " + sequence + " of " + owner;
    }
}
