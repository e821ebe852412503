package dev.kula.chain.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallSizerTest {
    private static final Amount AMOUNT = new Amount(ChainAsset.nativeOf(new ChainId(1)), BigInteger.ONE);

    private static LockTerms plain(int leg) {
        return new LockTerms(Address.ZERO, Address.ZERO, AMOUNT, Bytes32.ZERO, Instant.EPOCH, leg);
    }

    @Test
    void aLegOfTheHtlcStaysBehindAJointLockThatRanksHigher() {
        var transfer = new JointLock.Transfer(Address.ZERO, Address.ZERO, AMOUNT, 0);
        List<LockTerms> joint = new JointLock(
                        Address.ZERO,
                        Bytes32.ZERO,
                        List.of(transfer, transfer),
                        Bytes32.keccak256("hashlock"),
                        Instant.EPOCH,
                        Instant.EPOCH,
                        List.of())
                .legs();
        List<LockTerms> ranked = List.of(plain(0), plain(1), joint.getFirst(), plain(2), joint.getLast(), plain(3));

        assertThat(CallSizer.byLock(ranked, leg -> leg))
                .containsExactly(List.of(plain(0), plain(1)), joint, List.of(plain(2), plain(3)));
    }
}
