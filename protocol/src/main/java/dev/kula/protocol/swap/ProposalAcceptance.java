package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;

/** A seat's signed acceptance of a proposal, with the SHA-256 hash of its secret. */
public record ProposalAcceptance(Bytes32 swap, int seat, Bytes32 hash, Signature signature) {
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256("Acceptance(bytes32 swap,uint8 seat,bytes32 hash)");

    public ProposalAcceptance {
        Require.that(seat >= 0 && seat < Proposal.MOST_SEATS, "a seat is numbered from 0 to 63");
    }

    public static ProposalAcceptance of(Bytes32 swap, int seat, Bytes32 hash, Signer owner) {
        return new ProposalAcceptance(swap, seat, hash, owner.sign(digest(swap, seat, hash)));
    }

    public boolean isBy(Address owner) {
        return signature.isBy(owner, digest(swap, seat, hash));
    }

    private static Bytes32 digest(Bytes32 swap, int seat, Bytes32 hash) {
        return AbiEncoder.struct(TYPE_HASH).add(swap).add(seat).add(hash).digest();
    }
}
