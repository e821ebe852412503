package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.FaultyNode.Answer;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.queue.UnsignedCall;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;
import org.web3j.utils.Numeric;

/** The transaction queue against a real node's pool and blocks. */
class PublishingTest extends BehindFaultyNodes {
    private final EvmChain chain = connect(network("3", 30, first));
    private final TransactionPublisher publisher = chain.publisher(sender, TransactionStore.NOWHERE);

    private void tendTwoBlockTimesLater() {
        now = now.plusSeconds(2);
        publisher.tend();
    }

    private void assertBecomesFinal(LockTerms terms, LockState state) {
        mine(3);
        publisher.tend();
        assertThat(read(chain, terms).finalState()).isEqualTo(state);
        assertThat(publisher.isIdle()).isTrue();
    }

    private List<Transaction1559> sent() {
        return first.asked("eth_sendRawTransaction").stream()
                .map(JsonNode::asText)
                .distinct()
                .map(raw -> (Transaction1559) TransactionDecoder.decode(raw).getTransaction())
                .toList();
    }

    private static void mineWithBaseFee(long gwei) {
        node.call("anvil_setNextBlockBaseFeePerGas", Numeric.encodeQuantity(GWEI.multiply(BigInteger.valueOf(gwei))));
        node.mine();
    }

    @Test
    void aDroppedTransactionIsSentAgainUnderItsNonce() {
        LockTerms terms = lock(publisher);
        node.call("anvil_dropAllTransactions");
        mine(3);
        assertThat(read(chain, terms).latest()).isEqualTo(LockState.NONE);

        tendTwoBlockTimesLater();

        assertBecomesFinal(terms, LockState.LOCKED);
        assertThat(sent()).extracting(Transaction1559::getNonce).containsOnly(BigInteger.ZERO);
    }

    @Test
    void aClaimSharesTheNextBlockWithAnotherProgramsTransaction() {
        LockTerms terms = lock(publisher);
        assertBecomesFinal(terms, LockState.LOCKED);
        LockTerms rival = lock(chain.publisher(sender, TransactionStore.NOWHERE));

        publisher.claim(List.of(terms), secrets);
        mine(1);

        assertThat(read(chain, rival).latest()).isEqualTo(LockState.LOCKED);
        assertThat(read(chain, terms).latest()).isEqualTo(LockState.CLAIMED);
        assertBecomesFinal(terms, LockState.CLAIMED);
    }

    @Test
    void aTransactionWhoseAnswerWasLostIsNotMadeTwice() {
        first.suffers(FaultyNode.on("eth_sendRawTransaction", (request, real) -> {
            Answer lost = real.apply(request);
            return new Answer(504, "after " + lost.status());
        }));
        assertThatThrownBy(() -> lock(publisher)).isInstanceOf(ChainException.class);
        first.suffers(FaultyNode.NONE);
        mine(3);

        await().ignoreException(ChainException.class).until(() -> {
            tendTwoBlockTimesLater();
            return publisher.isIdle();
        });
        assertThat(chain.events(
                        new EventFilter.LocksFrom(sender.address()),
                        0,
                        chain.heads().latest().number()))
                .hasSize(1);
        assertThat(sent()).hasSize(1);
    }

    @Test
    void aStuckTransactionIsReplacedUntilItOutbidsTheBaseFee() {
        LockTerms terms = lock(publisher);
        mineWithBaseFee(30);
        assertThat(read(chain, terms).latest()).isEqualTo(LockState.NONE);

        tendTwoBlockTimesLater();
        mineWithBaseFee(30);

        assertThat(read(chain, terms).latest()).isEqualTo(LockState.LOCKED);
        mineWithBaseFee(1);
        assertBecomesFinal(terms, LockState.LOCKED);
    }

    @Test
    void eachReplacementBidsATenthMoreAndNoneBidsAboveTheCeiling() {
        LockTerms terms = lock(publisher);
        IntStream.range(0, 45).forEach(round -> tendTwoBlockTimesLater());
        mineWithBaseFee(500);
        tendTwoBlockTimesLater();

        List<Transaction1559> bids = sent();
        BigInteger ceiling = chain.config().maxFeePerGas();
        for (int i = 1; i < bids.size(); i++) {
            assertThat(bids.get(i).getMaxFeePerGas())
                    .isBetween(tenthMore(bids.get(i - 1).getMaxFeePerGas()), ceiling);
            assertThat(bids.get(i).getMaxPriorityFeePerGas())
                    .isBetween(tenthMore(bids.get(i - 1).getMaxPriorityFeePerGas()), ceiling);
        }
        assertThat(tenthMore(bids.getLast().getMaxFeePerGas())).isGreaterThan(ceiling);
        assertThat(read(chain, terms).latest()).isEqualTo(LockState.NONE);

        mineWithBaseFee(1);
        tendTwoBlockTimesLater();
        assertBecomesFinal(terms, LockState.LOCKED);
    }

    private static BigInteger tenthMore(BigInteger fee) {
        return fee.add(fee.divide(BigInteger.TEN));
    }

    @Test
    void aLockAndItsClaimEachSurviveAReorganisationShortOfFinality() {
        LockTerms terms = lock(publisher);
        undoShortOfFinality(terms, LockState.NONE, LockState.LOCKED);

        publisher.claim(List.of(terms), secrets);
        undoShortOfFinality(terms, LockState.LOCKED, LockState.CLAIMED);
        assertThat(chain.revealed(terms)).contains(secrets);
    }

    private void undoShortOfFinality(LockTerms terms, LockState before, LockState after) {
        mine(2);
        publisher.tend();
        assertThat(read(chain, terms)).returns(after, LockReading::latest).returns(before, LockReading::finalState);

        node.call("anvil_reorg", 2, List.of());
        mine(1);
        assertThat(read(chain, terms).latest()).isEqualTo(before);

        tendTwoBlockTimesLater();
        assertBecomesFinal(terms, after);
    }

    /** Locks six legs of one swap, and leaves the base fee near 10 gwei. */
    private List<LockTerms> sixLegs() {
        LockTerms model = lock(publisher);
        List<LockTerms> legs = IntStream.range(0, 6)
                .mapToObj(leg -> new LockTerms(
                        model.sender(), model.recipient(), model.amount(), model.hashlock(), model.deadline(), leg))
                .toList();
        legs.forEach(leg -> publisher.lock(leg, model.hashlock()));
        mineWithBaseFee(10);
        tendTwoBlockTimesLater();
        mineWithBaseFee(10);
        return legs;
    }

    private void assertClaimsAll(List<LockTerms> legs, TransactionPublisher claimant) {
        for (int block = 0; block < 5; block++) {
            claimant.tend();
            claimant.claim(
                    legs.stream()
                            .filter(leg -> read(chain, leg).latest() == LockState.LOCKED)
                            .toList(),
                    secrets);
            mineWithBaseFee(10);
        }
        mineWithBaseFee(1);
        assertThat(legs).allMatch(leg -> read(chain, leg).latest() == LockState.CLAIMED);
    }

    @Test
    void aBatchOverTheNodesCapOnFeesGoesOutInParts() {
        List<LockTerms> legs = sixLegs();
        BigInteger cap = GWEI.multiply(BigInteger.valueOf(12_000_000));
        first.suffers(FaultyNode.on("eth_sendRawTransaction", (request, real) -> {
            var bid = (Transaction1559)
                    TransactionDecoder.decode(request.path("params").path(0).asText())
                            .getTransaction();
            return bid.getMaxFeePerGas().multiply(bid.getGasLimit()).compareTo(cap) > 0
                    ? Answer.error(200, "tx fee (0.04 ether) exceeds the configured cap (0.01 ether)")
                    : real.apply(request);
        }));

        assertClaimsAll(legs, publisher);
    }

    @Test
    void aBatchThatCannotBeAffordedGoesOutInPartsInTheOrderGiven() {
        List<LockTerms> legs = sixLegs();
        // At about 11 gwei, this pays for the limit of a batch of two legs, and not of three.
        Signer poor = Signer.random(new Random(7));
        devnet.mint(
                poor.address(),
                new Amount(ChainAsset.nativeOf(Devnet.FIRST), GWEI.multiply(BigInteger.valueOf(9_000_000))));
        TransactionPublisher claimant = chain.publisher(poor, TransactionStore.NOWHERE);

        claimant.claim(legs, secrets);
        mineWithBaseFee(10);
        assertThat(legs)
                .filteredOn(leg -> read(chain, leg).latest() == LockState.CLAIMED)
                .isEqualTo(legs.subList(0, 2));

        assertClaimsAll(legs, claimant);
    }

    @Test
    void aClaimThatLostItsNonceIsRepeatedThoughNoNodeGivesAnEstimate() {
        LockTerms terms = lock(publisher);
        assertBecomesFinal(terms, LockState.LOCKED);
        publisher.claim(List.of(terms), secrets);
        node.call("anvil_dropAllTransactions");
        lock(chain.publisher(sender, TransactionStore.NOWHERE));
        mine(1);
        first.suffers(FaultyNode.on("eth_estimateGas", (request, real) -> new Answer(503, "")));

        // The failure pauses the node for a moment, so a send may have to be repeated.
        await().ignoreException(ChainException.class).until(() -> {
            tendTwoBlockTimesLater();
            publisher.claim(List.of(terms), secrets);
            mine(1);
            return read(chain, terms).latest() == LockState.CLAIMED;
        });
    }

    @Test
    void aRevertIsGivenItsCause() {
        LockTerms terms = lock(publisher);
        var nodes = new FailoverNodePool(chain.config(), devnet.network(), () -> now);
        var account = new EvmAccount(chain, nodes, new FeeOracle(nodes, () -> now, Duration.ZERO), sender);
        String data = new HtlcCallEncoder(chain.config().htlc(), nodes.any()).withdraw(terms, sender.address());
        var call = new UnsignedCall(
                List.of("withdraw"), chain.config().htlc(), BigInteger.ZERO, data, 100_000, terms.deadline());
        GasFees fees = account.marketFees();
        var notOwed = new QueuedTransaction(1, call, fees, account.sign(1, call, fees), now);

        account.send(notOwed);
        assertThat(account.revertCause(notOwed)).isEmpty();
        mine(1);
        assertThat(account.revertCause(notOwed)).contains("NotOwed");
    }

    @Test
    void theTextOfARevertStaysText() {
        String text = Numeric.toHexStringNoPrefix("paused\u001b[2J".getBytes(StandardCharsets.US_ASCII));
        String data = "0x08c379a0" + "%064x%064x".formatted(32, text.length() / 2) + text + "00".repeat(22);

        assertThat(RevertReasonDecoder.of(new RpcErrorException("a node", "eth_call", "execution reverted", data)))
                .isEqualTo("\"paused?[2J\"");
    }

    @Test
    void whereTheFinalStateIsPrunedALockBecomesFinalByAnEarlierReadingThatIsStillOnTheChain() {
        LockTerms terms = lock(publisher);
        var chains = new Chains(List.of(chain));
        EvmChain direct = connect(network("3", 30, second));
        first.suffers((request, real) -> {
            String block = request.path("params").path(1).asText();
            boolean isOld = block.startsWith("0x")
                    && Long.decode(block) < direct.latest().number();
            return isOld ? Answer.error(200, "missing trie node") : real.apply(request);
        });
        Supplier<LockReading> reading = () -> {
            publisher.tend();
            return chains.read(List.of(terms)).of(terms);
        };

        mine(1);
        assertThat(reading.get())
                .returns(LockState.LOCKED, LockReading::latest)
                .returns(false, LockReading::isFinallyLocked);
        node.call("anvil_reorg", 1, List.of());
        tendTwoBlockTimesLater();
        mine(2);
        assertThat(reading.get())
                .returns(LockState.LOCKED, LockReading::latest)
                .returns(false, LockReading::isFinallyLocked);

        for (int block = 0; block < 8; block++) {
            mine(1);
            assertThat(reading.get().latest()).isEqualTo(LockState.LOCKED);
        }
        assertThat(reading.get().isFinallyLocked()).isTrue();
        assertThat(publisher.isIdle()).isTrue();
    }

    @Test
    void underTheFinalizedTagALockIsFinalOnlyOnceTheNodeSaysSo() {
        EvmChain tagged = connect(network("finalized", 300, first));
        TransactionPublisher patient = tagged.publisher(sender, TransactionStore.NOWHERE);
        LockTerms terms = lock(patient);

        // anvil's tag trails its head by 64 blocks.
        mine(64);
        patient.tend();
        assertThat(read(tagged, terms))
                .returns(LockState.LOCKED, LockReading::latest)
                .returns(false, LockReading::isFinallyLocked);
        assertThat(patient.isIdle()).isFalse();

        mine(1);
        patient.tend();
        assertThat(read(tagged, terms).isFinallyLocked()).isTrue();
        assertThat(patient.isIdle()).isTrue();
    }
}
