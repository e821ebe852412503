package dev.kula.chain.evm;

import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.web3j.protocol.Web3j;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;

/** Encodes the JointHtlc's calls through its generated bindings. It sends nothing. */
final class JointCallEncoder {
    private static final BigInteger PAYOUT_GAS = BigInteger.valueOf(MinimumGasLimits.PAYOUT);

    private final JointHtlc contract;

    /** The data of a call does not depend on the contract's address. */
    JointCallEncoder(Web3j node) {
        String anywhere = Address.ZERO.toString();
        this.contract = JointHtlc.load(
                anywhere, node, new ReadonlyTransactionManager(node, anywhere), new DefaultGasProvider());
    }

    String lockOrSettle(SignedJointLock signed) {
        JointLock lock = signed.lock();
        List<byte[]> signatures = signed.signatures().stream()
                .map(each -> each.signature().toArray())
                .toList();
        List<JointHtlc.Permit> permits = signed.signatures().stream()
                .flatMap(each ->
                        each.permits().stream().flatMap(permit -> struct(lock, each.signer(), permit).stream()))
                .toList();
        return (lock.isDirect()
                        ? contract.settle(struct(lock), signatures, permits)
                        : contract.lock(struct(lock), signatures, permits))
                .encodeFunctionCall();
    }

    String claim(JointLock lock, List<LockTerms> payouts, List<Secret> secrets) {
        List<byte[]> words =
                secrets.stream().map(secret -> secret.value().toArray()).toList();
        return contract.claim(struct(lock), words, mask(payouts), PAYOUT_GAS).encodeFunctionCall();
    }

    String refund(JointLock lock, List<LockTerms> payouts, List<RefundWaiver> waivers) {
        List<byte[]> signatures =
                waivers.stream().map(waiver -> waiver.signature().toArray()).toList();
        return contract.refund(struct(lock), signatures, mask(payouts), PAYOUT_GAS)
                .encodeFunctionCall();
    }

    String withdraw(JointLock lock, int position, Address to) {
        return contract.withdraw(struct(lock), BigInteger.valueOf(position), to.toString())
                .encodeFunctionCall();
    }

    String owedOf(Bytes32 lock) {
        return contract.owedOf(lock.toArray()).encodeFunctionCall();
    }

    private static BigInteger mask(List<LockTerms> legs) {
        return legs.stream()
                .map(leg -> BigInteger.ONE.shiftLeft(leg.position()))
                .reduce(BigInteger.ZERO, BigInteger::or);
    }

    /** The contract takes a permit's owner and token from the leg that the permit names. */
    private static Optional<JointHtlc.Permit> struct(JointLock lock, Address owner, TokenPermit permit) {
        byte[] signature = permit.signature().toArray();
        return lock.legs().stream()
                .filter(leg -> leg.sender().equals(owner)
                        && leg.amount().asset().contract().equals(permit.token()))
                .findFirst()
                .map(leg -> new JointHtlc.Permit(
                        BigInteger.valueOf(leg.position()),
                        permit.value(),
                        BigInteger.valueOf(permit.deadline().getEpochSecond()),
                        BigInteger.valueOf(Byte.toUnsignedInt(signature[2 * Bytes32.LENGTH])),
                        Arrays.copyOfRange(signature, 0, Bytes32.LENGTH),
                        Arrays.copyOfRange(signature, Bytes32.LENGTH, 2 * Bytes32.LENGTH)));
    }

    private static JointHtlc.JointTerms struct(JointLock lock) {
        return new JointHtlc.JointTerms(
                lock.swap().toArray(),
                lock.transfers().stream().map(JointCallEncoder::struct).toList(),
                lock.hashlock().toArray(),
                BigInteger.valueOf(lock.lockBy().getEpochSecond()),
                BigInteger.valueOf(lock.deadline().getEpochSecond()),
                lock.crossingRecipients().stream().map(Address::toString).toList());
    }

    private static JointHtlc.JointLeg struct(JointLock.Transfer transfer) {
        ChainAsset asset = transfer.amount().asset();
        return new JointHtlc.JointLeg(
                transfer.sender().toString(),
                transfer.recipient().toString(),
                BigInteger.valueOf(asset.kind().code()),
                asset.contract().toString(),
                asset.tokenId(),
                transfer.amount().units(),
                BigInteger.valueOf(transfer.number()));
    }
}
