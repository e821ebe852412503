package dev.kula.chain.evm;

import dev.kula.chain.WrongChainException;
import dev.kula.chain.queue.CallEncoder;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;

/** Encodes operations on locks as calls of the Htlc, the JointHtlc and token contracts. */
record EvmCallEncoder(EvmChain chain, HtlcCallEncoder htlc, JointCallEncoder joint) implements CallEncoder {
    @Override
    public BigInteger allowance(LockTerms terms) {
        return chain.allowance(terms.sender(), terms.amount().asset(), contractOf(terms));
    }

    @Override
    public Encoded approve(LockTerms terms, BigInteger units) {
        ChainAsset asset = terms.amount().asset();
        // The two standards share this function, whose number is an amount in one and a token id in the other.
        BigInteger number = asset.kind() == AssetKind.ERC721 ? asset.tokenId() : units;
        return new Encoded(asset.contract(), TokenContractCalls.approve(contractOf(terms), number));
    }

    @Override
    public Encoded lock(LockTerms terms, Bytes32 swap) {
        Require.that(!terms.isJoint(), "a joint lock needs its senders' signatures");
        ChainAsset asset = terms.amount().asset();
        return asset.kind().hasTokenId()
                ? new Encoded(asset.contract(), TokenContractCalls.sendWithTerms(terms, swap, contractOf(terms)))
                : new Encoded(contractOf(terms), htlc.lock(terms, swap));
    }

    @Override
    public Encoded lock(SignedJointLock lock) {
        return new Encoded(contractOf(lock.lock().legs().getFirst()), joint.lockOrSettle(lock));
    }

    @Override
    public Encoded claim(List<LockTerms> locks, List<Secret> secrets) {
        LockTerms first = locks.getFirst();
        return new Encoded(
                contractOf(first),
                first.joint()
                        .map(lock -> joint.claim(lock, locks, secrets))
                        .orElseGet(() -> htlc.claim(locks, secrets)));
    }

    @Override
    public Encoded refund(List<RefundRequest> refunds) {
        RefundRequest first = refunds.getFirst();
        List<LockTerms> legs = refunds.stream().map(RefundRequest::terms).toList();
        return new Encoded(
                contractOf(first.terms()),
                first.terms()
                        .joint()
                        .map(lock -> joint.refund(lock, legs, first.waivers()))
                        .orElseGet(() -> htlc.refund(refunds)));
    }

    @Override
    public Encoded withdraw(LockTerms terms, Address to) {
        return new Encoded(
                contractOf(terms),
                terms.joint()
                        .map(lock -> joint.withdraw(lock, terms.position(), to))
                        .orElseGet(() -> htlc.withdraw(terms, to)));
    }

    /** A proposal names a joint lock's contract, and no approval or secret may go to one that was not verified. */
    private Address contractOf(LockTerms leg) {
        if (!chain.holds(leg)) {
            throw new WrongChainException(leg + " is not in a contract that the network file names for "
                    + chain.config().id());
        }
        return leg.joint().map(JointLock::contract).orElse(chain.config().htlc());
    }
}
