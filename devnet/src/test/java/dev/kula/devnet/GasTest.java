package dev.kula.devnet;

import static dev.kula.devnet.Devnet.FIRST;
import static dev.kula.devnet.Devnet.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.devnet.JointRing.Approval;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** Gas from receipts. It prints the figures of docs/contract.md. */
class GasTest {
    @AutoClose
    private static final Devnet DEVNET = Devnet.start(DevnetOptions.DEFAULT.withJointLocks(true));

    private static final long PAYOUT_GAS = 200_000;

    private final Random random = new Random(1);

    /** The limits for ether and ERC-20 are Boltz's. Those for NFTs have no peer, and guard against a regression. */
    @ParameterizedTest
    @CsvSource({"NATIVE, 80009", "ERC20, 138667", "ERC721, 160000", "ERC1155, 145000"})
    void aLegOfARingOfFiveClaimedInOneBatchCostsLessThan(AssetKind kind, long limit) throws Exception {
        LockedRing ring = LockedRing.locked(DEVNET, kind, 5, 5, seeded(kind, 5));

        TransactionReceipt claim =
                relayer(5, 5).claimBatch(ring.abiLegs(), ring.secrets()).send();

        assertThat(Htlc.getClaimedEvents(claim))
                .extracting(claimed -> claimed.id)
                .containsExactlyElementsOf(
                        ring.legs().stream().map(leg -> leg.id().toArray()).toList());
        assertThat(perLeg(kind + ", ring of five, one batch", ring, List.of(claim)))
                .isLessThan(limit);
    }

    /** The limits are dcrdex's. */
    @ParameterizedTest
    @CsvSource({"NATIVE, 99377", "ERC20, 160393"})
    void aLegOfARingOfThreeClaimedByItsRecipientCostsLessThan(AssetKind kind, long limit) throws Exception {
        LockedRing ring = LockedRing.locked(DEVNET, kind, 3, 3, seeded(kind, 3));

        List<TransactionReceipt> claims = new ArrayList<>();
        for (int leg = 0; leg < 3; leg++) {
            Htlc htlc = ring.wallets().get((leg + 1) % 3).htlc();
            claims.add(htlc.claim(ring.abiLegs().get(leg), ring.secrets()).send());
        }

        assertThat(perLeg(kind + ", ring of three, claimed alone", ring, claims))
                .isLessThan(limit);
    }

    @ParameterizedTest
    @CsvSource({"NATIVE, 1, 1", "NATIVE, 1, 64", "NATIVE, 16, 1", "ERC1155, 4, 1"})
    void theFixedLimitCoversAClaimWhosePayoutsBurnAllTheirGas(AssetKind kind, int legs, int secrets) throws Exception {
        LockedRing ring = burning(LockedRing.locked(DEVNET, kind, legs, secrets, seeded(kind, 100 * legs + secrets)));

        TransactionReceipt claim = relayer(legs, secrets)
                .claimBatch(ring.abiLegs(), ring.secrets())
                .send();

        assertThat(Htlc.getOwedEvents(claim)).hasSize(legs);
    }

    @ParameterizedTest
    @CsvSource({"NATIVE, 1", "NATIVE, 16", "ERC721, 4"})
    void theFixedLimitCoversAWaivedRefundWhosePayoutsBurnAllTheirGas(AssetKind kind, int legs) throws Exception {
        LockedRing ring = burning(LockedRing.locked(DEVNET, kind, legs, 1, seeded(kind, -legs)));
        Address htlc = DEVNET.network().htlc(FIRST);
        List<byte[]> waivers = new ArrayList<>();
        for (LockTerms leg : ring.legs()) {
            DevnetWallet recipient = ring.wallets().get((leg.leg() + 1) % legs);
            waivers.add(RefundWaiver.of(leg, htlc, Signer.of(recipient.key().getEcKeyPair()))
                    .signature()
                    .toArray());
        }

        TransactionReceipt refund =
                relayer(legs, 0).refundBatch(ring.abiLegs(), waivers).send();

        assertThat(Htlc.getOwedEvents(refund)).hasSize(legs);
    }

    /** The first limit is 45% of Boltz's gas. The others have no peer, and guard against a regression. */
    @ParameterizedTest
    @CsvSource({
        "ERC20, STANDING, 62400",
        "ERC20, EXACT, 108000",
        "ERC20, PERMIT, 96000",
        "ERC721, STANDING, 75000",
        "ERC1155, STANDING, 69000"
    })
    void aLegOfADirectSwapOfFiveCostsLessThan(AssetKind kind, Approval approval, long limit) throws Exception {
        var ring = new JointRing(
                DEVNET,
                kind,
                approval,
                5,
                0,
                seeded(kind, 1000 + approval.name().length()));
        JointLock swap = ring.terms(FIRST, 0, 5);

        long settle = ring.open(swap).getGasUsed().longValueExact();

        assertPaid(swap);
        assertThat(perJointLeg(kind + ", " + approval + ", direct swap of five", 5, ring.approvalGas(), settle, 0))
                .isLessThan(limit);
    }

    /** The first limit is 80% of Boltz's gas. */
    @ParameterizedTest
    @CsvSource({
        "ERC20, STANDING, 110933",
        "ERC20, EXACT, 153000",
        "ERC20, PERMIT, 141000",
        "ERC721, STANDING, 127000",
        "ERC1155, STANDING, 117000"
    })
    void aLegOfARingOfEightInTwoJointLocksCostsLessThan(AssetKind kind, Approval approval, long limit)
            throws Exception {
        var ring = new JointRing(
                DEVNET,
                kind,
                approval,
                8,
                2,
                seeded(kind, 2000 + approval.name().length()));
        long locks = 0;
        long claims = 0;

        for (JointLock lock : List.of(ring.terms(FIRST, 0, 4), ring.terms(SECOND, 4, 4))) {
            locks += ring.open(lock).getGasUsed().longValueExact();
            claims += ring.claim(lock, PAYOUT_GAS, 2_000_000).getGasUsed().longValueExact();
            assertPaid(lock);
        }

        assertThat(perJointLeg(
                        kind + ", " + approval + ", ring of eight in two joint locks",
                        8,
                        ring.approvalGas(),
                        locks,
                        claims))
                .isLessThan(limit);
    }

    /** Fifteen recipients burn their payouts' gas, and the last is still paid. */
    @Test
    void theDocumentedLimitGivesEveryPayoutOfAFullJointLockItsGas() throws Exception {
        var ring = new JointRing(DEVNET, AssetKind.ERC1155, Approval.STANDING, 17, 64, random);
        JointLock lock = ring.terms(FIRST, 0, 16);
        ring.open(lock);
        lock.transfers()
                .subList(0, 15)
                .forEach(leg ->
                        DEVNET.node(FIRST).call("anvil_setCode", leg.recipient().toString(), "0xfe"));

        TransactionReceipt claim = ring.claim(lock, PAYOUT_GAS, 70_000 + 3_000 * 64 + 16 * (6_000 + PAYOUT_GAS));

        assertThat(JointHtlc.getOwedEvents(claim))
                .extracting(owed -> owed.legs.intValueExact())
                .containsExactly(0x7fff);
    }

    /** Each ring has its own seed, so that its gas does not depend on the order of the tests. */
    private static Random seeded(AssetKind kind, int ring) {
        return new Random(10L * ring + kind.code());
    }

    private static void assertPaid(JointLock lock) throws Exception {
        for (JointLock.Transfer leg : lock.transfers()) {
            assertThat(DevnetWallet.balance(
                            DEVNET, leg.recipient(), leg.amount().asset()))
                    .isEqualTo(leg.amount().units());
        }
    }

    private static long perJointLeg(String title, int legs, long approvals, long locks, long claims) {
        long total = approvals / legs + locks / legs + claims / legs;
        System.out.printf(
                "%s: approve %,d + lock %,d + claim %,d = %,d gas a leg%n",
                title, approvals / legs, locks / legs, claims / legs, total);
        return total;
    }

    /** Makes every wallet a contract of one invalid instruction. */
    private static LockedRing burning(LockedRing ring) {
        ring.wallets()
                .forEach(wallet ->
                        wallet.node().call("anvil_setCode", wallet.address().toString(), "0xfe"));
        return ring;
    }

    private Htlc relayer(int legs, int secrets) {
        return DevnetWallet.funded(DEVNET, DEVNET.node(FIRST), random)
                .htlc(100_000 + 270_000L * legs + 3_000L * secrets);
    }

    private static long perLeg(String title, LockedRing ring, List<TransactionReceipt> claims) {
        assertThat(claims).allMatch(claim -> Htlc.getOwedEvents(claim).isEmpty());
        int legs = ring.legs().size();
        long lock = ring.lockGas() / legs;
        long claim = claims.stream()
                        .mapToLong(receipt -> receipt.getGasUsed().longValueExact())
                        .sum()
                / legs;
        System.out.printf("%s: lock %,d + claim %,d = %,d gas a leg%n", title, lock, claim, lock + claim);
        return lock + claim;
    }
}
