package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.contracts.Htlc;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.web3j.protocol.Web3j;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;
import org.web3j.utils.Numeric;

/** Encodes the Htlc's calls through its generated bindings. It sends nothing. */
final class HtlcCallEncoder {
    private final Htlc htlc;

    HtlcCallEncoder(Address address, Web3j node) {
        this.htlc = Htlc.load(
                address.toString(),
                node,
                new ReadonlyTransactionManager(node, address.toString()),
                new DefaultGasProvider());
    }

    String lock(LockTerms terms, Bytes32 swap) {
        return htlc.lock(struct(terms), swap.toArray(), BigInteger.ZERO).encodeFunctionCall();
    }

    /** It always uses the batch form, which does not revert if someone else has already closed a leg. */
    String claim(List<LockTerms> locks, List<Secret> secrets) {
        return htlc.claimBatch(
                        locks.stream().map(HtlcCallEncoder::struct).toList(),
                        secrets.stream().map(secret -> secret.value().toArray()).toList())
                .encodeFunctionCall();
    }

    String refund(List<RefundRequest> refunds) {
        return htlc.refundBatch(
                        refunds.stream().map(refund -> struct(refund.terms())).toList(),
                        refunds.stream()
                                .map(refund -> refund.waivers().stream()
                                        .findFirst()
                                        .map(waiver -> waiver.signature().toArray())
                                        .orElse(new byte[0]))
                                .toList())
                .encodeFunctionCall();
    }

    String withdraw(LockTerms terms, Address to) {
        return htlc.withdraw(struct(terms), to.toString()).encodeFunctionCall();
    }

    String isOwed(Bytes32 lock) {
        return htlc.isOwed(lock.toArray()).encodeFunctionCall();
    }

    String statesOf(List<Bytes32> locks) {
        return htlc.statesOf(locks.stream().map(Bytes32::toArray).toList()).encodeFunctionCall();
    }

    /** Decodes the answer to {@link #statesOf}: an offset, a length, then one word for each lock. */
    static List<LockState> states(String answer, int count) {
        byte[] bytes = Numeric.hexStringToByteArray(answer);
        if (bytes.length != (count + 2) * Bytes32.LENGTH) {
            throw new ChainException("a node gave a malformed answer about locks");
        }
        return IntStream.range(0, count)
                .mapToObj(lock -> switch (bytes[(lock + 3) * Bytes32.LENGTH - 1]) {
                    case 0 -> LockState.NONE;
                    case 1 -> LockState.LOCKED;
                    case 2 -> LockState.CLAIMED;
                    case 3 -> LockState.REFUNDED;
                    default -> throw new ChainException("a node gave an unknown lock state");
                })
                .toList();
    }

    private static Htlc.Terms struct(LockTerms terms) {
        ChainAsset asset = terms.amount().asset();
        return new Htlc.Terms(
                terms.sender().toString(),
                terms.recipient().toString(),
                BigInteger.valueOf(asset.kind().code()),
                asset.contract().toString(),
                asset.tokenId(),
                terms.amount().units(),
                terms.hashlock().toArray(),
                BigInteger.valueOf(terms.deadline().getEpochSecond()),
                BigInteger.valueOf(terms.leg()));
    }
}
