package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.WrongChainException;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.network.JointContract;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.utils.Numeric;

/** Joint locks and direct swaps, through the same reader and publisher as the Htlc's locks. */
class JointLockTest extends OnJointChain {
    /** Has only an allowance, which {@code approve} refuses to change from one amount above zero to another. */
    private static final String LIKE_USDT =
            "0x5f3560e01c63095ea7b3146016575f545f5260205ff35b60243580155f5415176026575f5ffd5b5f5500";
    /** Loops until its gas is gone. */
    private static final String BURNS_GAS = "0x5b5f56";

    private static List<LockTerms> legsIn(List<LockEvent> events) {
        return events.stream()
                .flatMap(event -> event instanceof LockEvent.Locked locked ? Stream.of(locked.terms()) : Stream.empty())
                .toList();
    }

    private long sentBy(Signer signer) throws IOException {
        return node.web3j()
                .ethGetTransactionCount(signer.address().toString(), DefaultBlockParameterName.LATEST)
                .send()
                .getTransactionCount()
                .longValueExact();
    }

    private LockTerms legOf(ChainAsset asset, long units) {
        var transfer =
                new JointLock.Transfer(alice.address(), bob.address(), new Amount(asset, BigInteger.valueOf(units)), 0);
        return new JointLock(
                        contract,
                        Bytes32.random(RANDOM),
                        List.of(transfer),
                        hashlock,
                        lockBy,
                        deadline,
                        List.of(bob.address()))
                .legs()
                .getFirst();
    }

    @Test
    void theContractThatIsBuiltIsOneThatThisReleaseKnows() {
        Bytes32 built = Objects.requireNonNull(chain.config().joint()).codeHash();

        assertThat(KnownContract.JOINT_HTLC.hasCodeHash(built))
                .as("KnownContract lists %s", built)
                .isTrue();
    }

    @Test
    void aDirectSwapOfTheMostLegsSettlesOnPermitsAndIsReadBackFromItsLogs() {
        JointLock swap = make(directSwapOf(JointLock.MOST_DIRECT_LEGS));

        assertThat(state(swap)).isEqualTo(LockState.CLAIMED);
        assertThat(held(bob)).isEqualTo(2200);
        List<LockEvent> toBob = events(new EventFilter.LocksTo(bob.address()));
        assertThat(legsIn(toBob)).hasSize(22).allMatch(leg -> leg.recipient().equals(bob.address()));
        List<LockEvent> all = chain.receipt(toBob.getFirst().origin().transaction())
                .orElseThrow()
                .events();
        assertThat(legsIn(all)).isEqualTo(swap.legs());
        assertThat(all).hasSize(65).last().isInstanceOf(LockEvent.Claimed.class);
        assertThat(chain.revealed(swap.legs().getFirst())).isEmpty();
    }

    @Test
    void oneClaimClosesLocksOfBothContractsAndPaysOnlyTheLegsGiven() throws IOException {
        JointLock lock = make(lockOf(4));
        List<LockTerms> legs = lock.legs();
        var plain = new LockTerms(
                alice.address(),
                bob.address(),
                new Amount(ChainAsset.nativeOf(Devnet.FIRST), UNITS),
                hashlock,
                deadline,
                4);
        TransactionPublisher ofAlice = publisher(alice, ETHER);
        ofAlice.lock(plain, lock.swap());
        finish(ofAlice);
        assertThat(legsIn(events(new EventFilter.LocksFrom(alice.address()))))
                .containsExactly(legs.get(0), legs.get(3), plain);
        assertThat(legsIn(events(new EventFilter.LocksUnder(hashlock)))).hasSize(5);

        TransactionPublisher ofBob = publisher(bob, ETHER);
        ofBob.claim(List.of(legs.get(0), plain, legs.get(3)), secrets);
        finish(ofBob);

        assertThat(sentBy(bob)).isEqualTo(2);
        assertThat(chain.states(List.of(lock.id(), Bytes32.ZERO, plain.id()), chain.latest()))
                .containsExactly(LockState.CLAIMED, LockState.NONE, LockState.CLAIMED);
        assertThat(held(bob)).isEqualTo(200);
        assertThat(legs).filteredOn(chain::isOwed).containsExactly(legs.get(1), legs.get(2));
        assertThat(chain.revealed(legs.get(1))).contains(secrets);

        relayer.withdraw(legs.get(1), carol.address());
        finish(relayer);
        assertThat(held(carol)).isEqualTo(100);
        assertThat(new LockSearch(new Chains(List.of(chain))).under(hashlock))
                .filteredOn(LockHistory::isOwed)
                .extracting(LockHistory::terms)
                .containsExactly(legs.get(2));
    }

    @Test
    void theLargestLockIsRefundedEarlyOnWaiversAndItsLegsArePushedTogether() {
        JointLock lock = make(lockOf(JointLock.MOST_LEGS));
        List<LockTerms> legs = lock.legs();
        List<RefundWaiver> waivers = Stream.of(carol, alice)
                .map(each -> RefundWaiver.of(legs.getFirst(), Address.ZERO, each))
                .toList();

        relayer.refund(legs.subList(0, 14).stream()
                .map(leg -> RefundRequest.of(leg, waivers))
                .toList());
        finish(relayer);
        assertThat(legs).filteredOn(chain::isOwed).isEqualTo(legs.subList(14, 16));
        legs.subList(14, 16).forEach(leg -> relayer.withdraw(leg, leg.sender()));
        finish(relayer);

        assertThat(state(lock)).isEqualTo(LockState.REFUNDED);
        assertThat(List.of(held(alice), held(bob), held(carol))).containsExactly(600L, 500L, 500L);
    }

    /** The least is about what closing uses, and the most is the limit to close with no payouts. */
    @ParameterizedTest
    @ValueSource(longs = {160_000, 340_000})
    void aWalletWithLittleGasClosesTheLargestLockThoughItsTokenBurnsGas(long gas) throws IOException {
        JointLock lock = make(lockOf(JointLock.MOST_LEGS));
        String code = codeOf(token.contract());
        node.call("anvil_setCode", token.contract().toString(), BURNS_GAS);
        try {
            BigInteger fee = BigInteger.TEN.pow(10).multiply(BigInteger.valueOf(5));
            node.call("anvil_setNextBlockBaseFeePerGas", Numeric.encodeQuantity(fee));
            node.mine();
            TransactionPublisher poor = publisher(bob, fee.multiply(BigInteger.valueOf(gas)));
            poor.claim(lock.legs(), secrets);
            finish(poor);
        } finally {
            node.call("anvil_setCode", token.contract().toString(), code);
        }

        assertThat(state(lock)).isEqualTo(LockState.CLAIMED);
        assertThat(lock.legs()).allMatch(chain::isOwed);
    }

    @Test
    void aTrialNamesTheSenderAtFault() {
        JointLock lock = lockOf(3);
        List<LockSignature> good = sign(lock).signatures();
        Function<LockSignature, JointLockTrial> withBobs =
                bobs -> chain.tryLock(new SignedJointLock(lock, List.of(good.get(0), bobs, good.get(2))));

        assertThat(withBobs.apply(LockSignature.of(lock, bob)))
                .isEqualTo(new JointLockTrial.Reverted("NoApproval", Optional.of(bob.address())));
        assertThat(withBobs.apply(good.get(0)))
                .isEqualTo(new JointLockTrial.Reverted("BadSignature", Optional.of(bob.address())));
        node.advanceTo(lockBy.getEpochSecond());
        assertThat(withBobs.apply(good.get(1)))
                .isEqualTo(new JointLockTrial.Reverted("LockByPassed", Optional.empty()));
    }

    @Test
    void aLockWithAnAbsurdDeadlineStopsNoSearch() {
        make(lockOf(3, Instant.MAX));
        JointLock sound = make(lockOf(3));

        assertThat(legsIn(events(new EventFilter.LocksTo(bob.address()))))
                .containsExactly(sound.legs().getFirst());
        assertThat(legsIn(events(new EventFilter.LocksUnder(hashlock)))).isEqualTo(sound.legs());
    }

    @Test
    void aJointLockOfAnotherContractIsNeitherReadNorServed() {
        var foreign = new JointLock(
                carol.address(), Bytes32.ZERO, transfers(1), hashlock, lockBy, deadline, List.of(bob.address()));
        LockTerms leg = foreign.legs().getFirst();
        LockTerms own = lockOf(1).legs().getFirst();

        LockReadings readings = new Chains(List.of(chain)).read(List.of(leg, own));

        assertThat(readings.of(leg)).isEqualTo(LockReading.UNKNOWN);
        assertThat(readings.of(own)).isNotEqualTo(LockReading.UNKNOWN);
        assertThatThrownBy(() -> relayer.approveJointLock(leg, UNITS)).isInstanceOf(WrongChainException.class);
        assertThatThrownBy(() -> connect(chain.config().withJoint(new JointContract(contract, Bytes32.ZERO, 0))))
                .isInstanceOf(WrongChainException.class)
                .hasMessageContaining("is not the JointHtlc");
    }

    @Test
    void anAllowanceIsRaisedAtOnceAndIsResetOnlyIfTheTokenInsists() throws IOException {
        ChainAsset usdt = ChainAsset.erc20(Devnet.FIRST, carol.address());
        node.call("anvil_setCode", usdt.contract().toString(), LIKE_USDT);
        TransactionPublisher publisher = publisher(alice, ETHER);
        List<Long> sent = new ArrayList<>();

        for (ChainAsset asset : List.of(token, usdt)) {
            for (long total : List.of(5L, 12L, 7L)) {
                publisher.approveJointLock(legOf(asset, 5), BigInteger.valueOf(total));
                finish(publisher);
                sent.add(sentBy(alice));
            }
            assertThat(chain.allowance(alice.address(), asset, contract)).isEqualTo(12);
        }

        assertThat(sent).containsExactly(1L, 2L, 2L, 3L, 5L, 5L);
    }

    @Test
    void onlyTheOneErc721IsApprovedAndAnApprovalThatFailsIsGivenUp() throws IOException {
        ChainAsset art = devnet.deployErc721(Devnet.FIRST, "ART");
        List<Amount> pieces = Stream.of(7, 8)
                .map(id -> new Amount(art.withTokenId(BigInteger.valueOf(id)), BigInteger.ONE))
                .toList();
        devnet.mint(Map.of(alice.address(), pieces));
        LockTerms notOwned = legOf(art, 1);
        List<LockTerms> legs =
                List.of(legOf(pieces.getFirst().asset(), 1), notOwned, legOf(devnet.deployErc1155(Devnet.FIRST), 1));
        TransactionPublisher publisher = publisher(alice, ETHER);

        for (int round = 0; round < 4; round++) {
            legs.forEach(leg -> publisher.approveJointLock(leg, BigInteger.ONE));
            finish(publisher);
        }

        assertThat(pieces)
                .filteredOn(piece -> chain.isApproved(alice.address(), piece))
                .containsExactly(pieces.getFirst());
        assertThat(sentBy(alice)).isEqualTo(1 + 2);
    }

    @Test
    void aPermitIsTheSameEachTimeAndIsGivenOnlyToATokenThatWouldHonourIt() throws IOException {
        Function<ChainAsset, Optional<TokenPermit>> permit =
                asset -> chain.permit(alice, new Amount(asset, UNITS), lockBy);
        assertThat(permit.apply(token)).isPresent().isEqualTo(permit.apply(token));
        assertThat(permit.apply(devnet.deployErc20(Devnet.FIRST, "PLAIN", 0))).isEmpty();

        // This token passes every call to the real one, so a permit for it would be a permit for the real one.
        node.call(
                "anvil_setCode",
                bob.address().toString(),
                "0x365f5f375f5f365f5f73" + hex(token.contract()) + "5af13d5f5f3e602a573d5ffd5b3d5ff3");
        assertThat(permit.apply(ChainAsset.erc20(Devnet.FIRST, bob.address()))).isEmpty();

        ChainAsset odd = devnet.deployErc20WithPermit(Devnet.FIRST, "ODD", 0);
        node.call("anvil_setCode", carol.address().toString(), codeOf(odd.contract()));
        Instant later = lockBy;
        // The token stays as it was but for one function, at which it reverts as DAI would at a permit, or just stops.
        for (String ending : List.of("5f5ffd", "00")) {
            for (String function : List.of("ffffffff", "d505accf")) {
                node.call(
                        "anvil_setCode",
                        odd.contract().toString(),
                        "0x5f3560e01c63" + function + "14603b57365f5f375f5f365f73" + hex(carol.address())
                                + "5af43d5f5f3e6037573d5ffd5b3d5ff35b" + ending);
                later = later.plusSeconds(1);
                assertThat(chain.permit(alice, new Amount(odd, UNITS), later).isPresent())
                        .isEqualTo(function.equals("ffffffff"));
            }
        }
    }

    private static String hex(Address address) {
        return address.toString().substring(2);
    }

    private static String codeOf(Address address) throws IOException {
        return node.web3j()
                .ethGetCode(address.toString(), DefaultBlockParameterName.LATEST)
                .send()
                .getCode();
    }
}
