package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.web3j.abi.EventEncoder;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.utils.Numeric;

/** Decodes the logs of a chain's Htlc and JointHtlc. A joint lock's log gives one event for each leg that it is about. */
final class LockLogDecoder {
    static final String REVEALED = EventEncoder.encode(Htlc.REVEALED_EVENT);
    static final String CLAIMED = EventEncoder.encode(Htlc.CLAIMED_EVENT);
    static final String REFUNDED = EventEncoder.encode(Htlc.REFUNDED_EVENT);

    static final String LOCKED = EventEncoder.encode(Htlc.LOCKED_EVENT);
    static final String OWED = EventEncoder.encode(Htlc.OWED_EVENT);
    static final String WITHDRAWN = EventEncoder.encode(Htlc.WITHDRAWN_EVENT);

    static final String JOINT_LOCKED = EventEncoder.encode(JointHtlc.LOCKED_EVENT);
    static final String JOINT_LEG = EventEncoder.encode(JointHtlc.LEGLOCKED_EVENT);
    static final String JOINT_OWED = EventEncoder.encode(JointHtlc.OWED_EVENT);
    static final String JOINT_WITHDRAWN = EventEncoder.encode(JointHtlc.WITHDRAWN_EVENT);

    /** A lock whose times need more bits than this is skipped. */
    static final int TIME_BITS = 40;

    private final ChainConfig config;

    LockLogDecoder(ChainConfig config) {
        this.config = config;
    }

    List<LockEvent> decode(Log log) {
        JointContract joint = config.joint();
        boolean isJoint = joint != null && isFrom(joint.address(), log);
        if (log.isRemoved()
                || !(isJoint || isFrom(config.htlc(), log))
                || log.getTopics().size() < 2) {
            return List.of();
        }
        try {
            return decodeOrThrow(log);
        } catch (RuntimeException e) {
            // web3j throws many kinds for data that does not fit the event.
            throw new ChainException(
                    "a node of " + config.id() + " sent a malformed log of the " + (isJoint ? "JointHtlc" : "Htlc"));
        }
    }

    private static boolean isFrom(Address contract, Log log) {
        return log.getAddress().equalsIgnoreCase(contract.toString());
    }

    private List<LockEvent> decodeOrThrow(Log log) {
        var origin = new SourceTransaction(
                config.id(), log.getBlockNumber().longValueExact(), Bytes32.parse(log.getTransactionHash()));
        String kind = log.getTopics().getFirst();
        Bytes32 subject = Bytes32.parse(log.getTopics().get(1));
        if (kind.equals(LOCKED)) {
            return locked(origin, Htlc.getLockedEventFromLog(log));
        } else if (kind.equals(JOINT_LOCKED)) {
            return jointLocked(origin, subject, log);
        } else if (kind.equals(REVEALED)) {
            return List.of(new LockEvent.Revealed(origin, subject, secretsIn(log)));
        } else if (kind.equals(CLAIMED)) {
            return List.of(new LockEvent.Claimed(origin, subject));
        } else if (kind.equals(REFUNDED)) {
            return List.of(new LockEvent.Refunded(origin, subject, Htlc.getRefundedEventFromLog(log).waived));
        } else if (kind.equals(OWED)) {
            return List.of(new LockEvent.Owed(origin, subject, 0));
        } else if (kind.equals(WITHDRAWN)) {
            return List.of(new LockEvent.Withdrawn(origin, subject, 0));
        } else if (kind.equals(JOINT_OWED)) {
            return IntStream.range(0, JointLock.MOST_LEGS)
                    .filter(firstWordOf(log)::testBit)
                    .<LockEvent>mapToObj(position -> new LockEvent.Owed(origin, subject, position))
                    .toList();
        }
        return kind.equals(JOINT_WITHDRAWN)
                ? List.of(new LockEvent.Withdrawn(
                        origin, subject, firstWordOf(log).intValueExact()))
                : List.of();
    }

    private static BigInteger firstWordOf(Log log) {
        return new BigInteger(1, Numeric.hexStringToByteArray(log.getData()), 0, Bytes32.LENGTH);
    }

    /**
     * The data is an offset, a count and the secrets. It is decoded by hand, since web3j would allocate memory for any
     * count that a node claims.
     */
    private static List<Secret> secretsIn(Log log) {
        byte[] data = Numeric.hexStringToByteArray(log.getData());
        int count = new BigInteger(1, data, Bytes32.LENGTH, Bytes32.LENGTH).intValueExact();
        Require.that(data.length == (count + 2L) * Bytes32.LENGTH, "the count does not fit the data");
        return IntStream.range(2, count + 2)
                .mapToObj(word -> Arrays.copyOfRange(data, word * Bytes32.LENGTH, (word + 1) * Bytes32.LENGTH))
                .map(bytes -> new Secret(Bytes32.of(bytes)))
                .toList();
    }

    /** Anyone can lock with a deadline too large for an {@code Instant}. No plan has one, so such a lock is skipped. */
    private List<LockEvent> locked(SourceTransaction origin, Htlc.LockedEventResponse log) {
        if (log.deadline.bitLength() > TIME_BITS) {
            return List.of();
        }
        var terms = new LockTerms(
                Address.parse(log.sender),
                Address.parse(log.recipient),
                new Amount(
                        new ChainAsset(config.id(), kindOf(log.kind), Address.parse(log.token), log.tokenId),
                        log.amount),
                Bytes32.of(log.hashlock),
                Instant.ofEpochSecond(log.deadline.longValueExact()),
                log.leg.intValueExact());
        return List.of(new LockEvent.Locked(origin, terms, Bytes32.of(log.swapId)));
    }

    private List<LockEvent> jointLocked(SourceTransaction origin, Bytes32 id, Log log) {
        Optional<JointLock> decoded = JointLockDecoder.decode(
                config.id(), Address.parse(log.getAddress()), Numeric.hexStringToByteArray(log.getData()));
        Require.that(decoded.stream().allMatch(lock -> lock.id().equals(id)), "the terms do not fit the id");
        return decoded.stream()
                .<LockEvent>flatMap(
                        lock -> lock.legs().stream().map(leg -> new LockEvent.Locked(origin, leg, lock.swap())))
                .toList();
    }

    static AssetKind kindOf(BigInteger code) {
        return Arrays.stream(AssetKind.values())
                .filter(each -> each.code() == code.intValueExact())
                .findFirst()
                .orElseThrow();
    }
}
