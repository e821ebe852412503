package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.SourceTransaction;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.queue.UnsignedCall;
import dev.kula.coordinator.SampleOffers;
import dev.kula.coordinator.swap.SwapFixture;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.Seat;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(EmptyDatabases.class)
class StorageTest {
    @Parameter
    EmptyDatabases kind;

    @TempDir
    Path folder;

    private final SwapFixture ring = new SwapFixture();
    private DatabaseAddress address;
    private Storage storage;

    @BeforeEach
    void open() {
        address = kind.create(folder);
        storage = EmptyDatabases.open(address);
    }

    @AfterEach
    void close() {
        storage.close();
    }

    private void reopen() {
        close();
        storage = EmptyDatabases.open(address);
    }

    @Test
    void everyStateOfASwapReadsBackAsItWasStored() {
        List<SwapFixture> rings = List.of(
                new SwapFixture(1).accept(1),
                new SwapFixture(2).locking().release(1),
                new SwapFixture(3).releasing().release(2),
                new SwapFixture(4).claiming(),
                new SwapFixture(5).aborting().giveUp(0),
                new SwapFixture(6).aborting().see("R-R"),
                new SwapFixture(7).decline(0),
                new SwapFixture(8).claiming().see("CCC"));
        rings.forEach(each -> storage.swaps().save(each.id, each.state, Instant.EPOCH));

        reopen();

        assertThat(rings)
                .map(each -> each.state.getClass().getName())
                .containsAll(Stream.of(SwapState.class.getPermittedSubclasses())
                        .map(Class::getName)
                        .toList());
        rings.forEach(each -> assertThat(storage.swaps().find(each.id)).contains(each.state));
        assertThat(storage.swaps().live())
                .isEqualTo(rings.stream().limit(6).map(each -> each.state).toList());
    }

    @Test
    void swapsAreFoundByOwnerStateAndLockAndPagedInOrder() {
        SwapFixture other = new SwapFixture(2);
        storage.swaps().save(ring.id, ring.state, Instant.EPOCH);
        storage.swaps().save(other.id, other.state, Instant.EPOCH);
        storage.swaps().save(ring.id, ring.locking().state, Instant.EPOCH);

        Page<SwapState> first = storage.swaps().page(new PageRequest(null, null, 0, 1));
        assertThat(first.items()).containsExactly(ring.state);
        assertThat(storage.swaps().page(new PageRequest(null, null, Long.parseLong(first.next()), 1)))
                .isEqualTo(new Page<>(List.of(other.state), null));
        assertThat(storage.swaps()
                        .page(new PageRequest(other.owner(2), null, 0, 9))
                        .items())
                .containsExactly(other.state);
        assertThat(storage.swaps().page(new PageRequest(null, "locking", 0, 9)).items())
                .containsExactly(ring.state);
        assertThat(storage.swaps().findByLock(ring.lock(1).id())).contains(ring.state);
        assertThat(storage.recentActivity().swapsWith(ring.state.plan().hashlock()))
                .containsExactly(ring.id);
        assertThat(storage.swaps().liveOf(Set.of(other.owner(0), other.owner(1), other.owner(2))))
                .containsExactly(other.state);
    }

    @Test
    void aTransactionThatFailsLeavesNothing() {
        assertThatThrownBy(() -> storage.atomically(() -> {
                    storage.swaps().save(ring.id, ring.state, Instant.EPOCH);
                    throw new IllegalStateException("halfway");
                }))
                .hasMessage("halfway");

        assertThat(storage.swaps().live()).isEmpty();
    }

    @Test
    void theRelayersQueueKeepsOneTransactionANonceForEachAccount() {
        TransactionStore queue = storage.transactions(SwapFixture.ONE, ring.owner(0));
        queue.save(List.of(transaction(0, "0x00"), transaction(1, "0x01")));
        queue.save(List.of(transaction(1, "0x02")));
        queue.forgetBelow(1);

        reopen();

        assertThat(storage.transactions(SwapFixture.ONE, ring.owner(0)).load()).containsExactly(transaction(1, "0x02"));
        assertThat(storage.transactions(SwapFixture.ONE, ring.owner(1)).load()).isEmpty();
    }

    private static QueuedTransaction transaction(long nonce, String raw) {
        var call = new UnsignedCall(List.of("claim"), Address.ZERO, BigInteger.ZERO, "0x", 21_000, SwapFixture.START);
        return new QueuedTransaction(nonce, call, new GasFees(BigInteger.TWO, BigInteger.ONE), raw, SwapFixture.START);
    }

    @Test
    void lockChangesAfterABlockAreReplacedAndFoundByTheirTransaction() {
        storage.swaps().save(ring.id, ring.locking().state, Instant.EPOCH);
        Bytes32 lock = ring.lock(0).id();
        var locked = new LockStateChange(
                lock, LockState.LOCKED, new SourceTransaction(SwapFixture.ONE, 5, Bytes32.keccak256("lock")));
        var undone = new LockStateChange(
                lock, LockState.CLAIMED, new SourceTransaction(SwapFixture.ONE, 6, Bytes32.keccak256("claim")));
        storage.locks().replaceAfter(SwapFixture.ONE, 0, List.of(locked, undone), 4);
        storage.locks().replaceAfter(SwapFixture.ONE, 5, List.of(), 5);
        storage.locks().startAt(SwapFixture.ONE, 9);

        assertThat(storage.locks().cursor(SwapFixture.ONE)).contains(5L);
        assertThat(storage.locks().of(List.of(ring.lock(1).id(), ring.lock(2).id(), lock)))
                .containsExactly(locked);
        assertThat(storage.recentActivity().swapsWith(Bytes32.keccak256("lock")))
                .containsExactly(ring.id);
        assertThat(storage.recentActivity().chainOf(Bytes32.keccak256("lock"))).contains(SwapFixture.ONE);
        assertThat(storage.recentActivity().swaps(9))
                .map(RecentActivityQuery.Summary::state)
                .containsExactly("locking");
    }

    @Test
    void barsStandingsAndRoundsReadBack() {
        var round = new StoredRound(SwapFixture.START, 3, 2, BigDecimal.TEN, List.of(ring.id));
        var before = Map.of(ring.id, new UnfilledReason("passed-over", "'); --", 1));
        var after = Map.of(ring.id, new UnfilledReason("passed-over", "'); --", 2));
        storage.bans()
                .add(
                        Set.of(ring.owner(0)),
                        ring.id,
                        SwapFixture.START,
                        () -> storage.swaps().save(ring.id, ring.state, Instant.EPOCH));
        storage.bans().add(Set.of(ring.owner(0)), ring.id, SwapFixture.START, () -> {});
        storage.unfilledReasons().replace(Map.of(), before);
        storage.unfilledReasons().replace(before, after);
        storage.unfilledReasons().replaceAbsentees(Set.of(), Set.of(ring.owner(0), ring.owner(1)));
        storage.unfilledReasons().replaceAbsentees(Set.of(ring.owner(0), ring.owner(1)), Set.of(ring.owner(1)));
        storage.rounds().insert(round);
        reopen();

        assertThat(storage.bans().find(ring.owner(0)).map(NoShowBan::offences)).contains(2);
        assertThat(storage.bans().bannedAt(SwapFixture.START)).containsExactly(ring.owner(0));
        assertThat(storage.unfilledReasons().all()).isEqualTo(after);
        assertThat(storage.rounds().page(0, 9).items()).containsExactly(round);
        assertThat(storage.recentActivity().rounds()).isOne();
        assertThat(storage.unfilledReasons().absentees()).containsExactly(ring.owner(1));
    }

    @Test
    void aStatementThatFailsSpoilsNoLaterOne() {
        assertThatThrownBy(() -> storage.bans().add(Set.of(ring.owner(0)), ring.id, SwapFixture.START, () -> {}))
                .isInstanceOf(StorageException.class);

        storage.bans()
                .add(
                        Set.of(ring.owner(0)),
                        ring.id,
                        SwapFixture.START,
                        () -> storage.swaps().save(ring.id, ring.state, Instant.EPOCH));
        assertThat(storage.bans().bannedAt(SwapFixture.START)).hasSize(1);
    }

    @Test
    void aDatabaseOfAnotherMarketIsRefused() {
        close();

        assertThatThrownBy(() -> Storage.open(address, ring.id))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("but the network file names " + ring.id);
        reopen();
    }

    @Test
    void swapsThatEndedBeforeThereWereGasBudgetsCountOnce() {
        SwapFixture settled = new SwapFixture(1).claiming().see("CCC");
        Seat seat = settled.state.proposal().seats().getFirst();
        Bytes32 offer = seat.offers().getFirst();
        storage.swaps().save(settled.id, settled.state, Instant.EPOCH);
        close();
        try (var database = new Database(DatabaseEngine.open(address))) {
            Stream.of(
                            "offer_gas",
                            "uncounted_swaps",
                            "relayer_gas",
                            "closed_offers",
                            "pruned_revision",
                            "swap_steps",
                            "bonds",
                            "bond_cursors",
                            "secret_hashes")
                    .forEach(table -> database.update("DROP TABLE " + table));
            database.update("ALTER TABLE offers DROP COLUMN placed_at");
            database.update("DELETE FROM flyway_schema_history WHERE version >= '2'");
            database.update("INSERT INTO offers VALUES (?, 1, 1, ?, 'open', '', '')", offer, seat.owner());
        }
        reopen();

        storage.offerGas().countOlderSwaps();
        storage.offerGas().countOlderSwaps();

        assertThat(storage.offerGas().ofOpenOffers())
                .containsExactly(Map.entry(offer, new GasBudget.Usage(GasBudget.SIMPLEST_SWAP, 0)));
    }

    @Test
    void aRelayersTransactionIsChargedOnceAtItsHighestLimitAndThenByItsReceipt() {
        Address ann = Address.parse("0x%040d".formatted(1));
        Address bob = Address.parse("0x%040d".formatted(2));
        Address relayer = Address.parse("0x%040d".formatted(3));
        RelayerGasTable table = storage.relayerGas(new ChainId(1));
        Instant now = Instant.ofEpochSecond(1000);

        table.charge(
                new RelayerGasTable.Charge(relayer, 7, Bytes32.keccak256("first"), 900), List.of(ann, ann, bob), now);
        table.charge(new RelayerGasTable.Charge(relayer, 7, ring.id, 21), List.of(relayer), now);

        assertThat(table.spentAfter(now.minusSeconds(1))).isEqualTo(Map.of(ann, 600L, bob, 300L));
        assertThat(table.awaitingReceipts()).containsExactly(new RelayerGasTable.Charge(relayer, 7, ring.id, 900));
        table.correct(table.awaitingReceipts().getFirst(), 90);
        assertThat(table.spentAfter(now.minusSeconds(1))).isEqualTo(Map.of(ann, 60L, bob, 30L));
        assertThat(table.awaitingReceipts()).isEmpty();
        assertThat(table.totalAfter(now)).isZero();
        assertThat(storage.relayerGas(new ChainId(2)).totalAfter(Instant.EPOCH)).isZero();
    }

    @Test
    void aDatabaseOfALaterReleaseIsRefused() {
        close();
        try (var database = new Database(DatabaseEngine.open(address))) {
            database.update(
                    "INSERT INTO flyway_schema_history (installed_rank, version, description, type, script,"
                            + " installed_by, execution_time, success) VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', '', 0, TRUE)");
        }

        assertThatThrownBy(this::reopen).isInstanceOf(StorageException.class).hasMessageContaining("99");
    }

    @Test
    void aSearchByAssetStopsAtItsLimitAndGoesOnFromThere() {
        ChainAsset coin = ChainAsset.nativeOf(new ChainId(1));
        ChainAsset common = ChainAsset.nativeOf(new ChainId(2));
        ChainAsset rare = ChainAsset.nativeOf(new ChainId(3));
        Signer owner = Signer.random(new Random(1));
        SignedOffer first = new SampleOffers(ring.id, coin, 1, rare).by(owner);
        SignedOffer later = new SampleOffers(ring.id, coin, 1, common).by(owner);
        List<StoredOffer> offers = IntStream.rangeClosed(0, PageQuery.MOST_ROWS_SEARCHED)
                .mapToObj(n -> new StoredOffer(
                        Bytes32.keccak256("offer " + n),
                        n == 0 ? first : later,
                        OfferState.OPEN,
                        OfferFill.NONE,
                        Instant.ofEpochSecond(7)))
                .toList();
        storage.offers().insert(offers, 1);
        List<AssetFilter> filter = List.of(new AssetFilter(rare, false));

        Page<StoredOffer> newest = storage.offers().page(new PageRequest(null, null, filter, true, 0, 9));
        Page<StoredOffer> rest =
                storage.offers().page(new PageRequest(null, null, filter, true, Long.parseLong(newest.next()), 9));

        assertThat(newest.items()).isEmpty();
        assertThat(rest).isEqualTo(new Page<>(List.of(offers.getFirst()), null));
        Bytes32 id = offers.getLast().id();
        assertThat(storage.idPrefixes().everything(id.brief())).containsExactly(new IdPrefixQuery.Match("offer", id));
    }
}
