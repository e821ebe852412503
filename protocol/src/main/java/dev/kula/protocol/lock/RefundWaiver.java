package dev.kula.protocol.lock;

import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;

/** A recipient's signed statement that it gives up a lock, which lets anyone refund that lock at once. */
public record RefundWaiver(Bytes32 lock, Signature signature) {
    private static final Bytes32 DOMAIN_TYPE_HASH =
            Bytes32.keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256("Waiver(bytes32 lockId)");

    public static RefundWaiver of(LockTerms terms, Address htlc, Signer recipient) {
        return new RefundWaiver(terms.id(), recipient.sign(digest(terms, htlc)));
    }

    public boolean isValidFor(LockTerms terms, Address htlc) {
        return lock.equals(terms.id()) && signature.isBy(terms.recipient(), digest(terms, htlc));
    }

    private static Bytes32 digest(LockTerms terms, Address htlc) {
        Bytes32 domain = AbiEncoder.struct(DOMAIN_TYPE_HASH)
                .add("Kula Htlc")
                .add("1")
                .add(terms.chain().number())
                .add(htlc)
                .hash();
        return AbiEncoder.struct(TYPE_HASH).add(terms.id()).digestIn(domain);
    }
}
