package dev.kula.coordinator;

import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.api.ApiRouter;
import dev.kula.coordinator.api.ApiServer;
import dev.kula.coordinator.api.MarketRoutes;
import dev.kula.coordinator.api.OfferRoutes;
import dev.kula.coordinator.api.SwapRoutes;
import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OfferAdmissionRules;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.book.OfferIntake;
import dev.kula.coordinator.book.OfferWriteBatcher;
import dev.kula.coordinator.chainsync.ChainClock;
import dev.kula.coordinator.chainsync.LiveLockWatcher;
import dev.kula.coordinator.chainsync.LockLogIndexer;
import dev.kula.coordinator.cluster.AgentDirectory;
import dev.kula.coordinator.cluster.MailboxPoller;
import dev.kula.coordinator.cluster.MessageRouter;
import dev.kula.coordinator.explorer.ExplorerSearch;
import dev.kula.coordinator.explorer.ReceiptLookup;
import dev.kula.coordinator.limits.RateLimiter;
import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.round.FundedSwapMatcher;
import dev.kula.coordinator.round.MatchingRoundRunner;
import dev.kula.coordinator.round.SwapProposer;
import dev.kula.coordinator.round.WaitingOfferTracker;
import dev.kula.coordinator.settle.OwnerSuspensions;
import dev.kula.coordinator.settle.PendingSecretSearches;
import dev.kula.coordinator.settle.Relayer;
import dev.kula.coordinator.settle.RelayerGasMeter;
import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.coordinator.settle.SwapEffectRunner;
import dev.kula.coordinator.store.PrimaryLease;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.stream.StreamRoute;
import dev.kula.coordinator.stream.ViewerBroadcaster;
import dev.kula.coordinator.swap.StepTimeouts;
import dev.kula.coordinator.swap.SwapStateMachine;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The one place where a coordinator's objects are made and joined, and its threads started. */
final class CoordinatorFactory {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);
    private static final String STORING = "storing offers";
    private static final String FOLLOWING = "following ";
    private static final String RELAYING = "relaying on ";

    private final InstantSource wall = InstantSource.system();
    private final ChainClock clock = new ChainClock(wall);
    private final MessageRouter switchboard = new MessageRouter();
    private final CoordinatorSettings settings;
    private final CloseableStack parts;
    private final BackgroundTasks tasks;
    private final NetworkConfig network;
    private final StepTimeouts windows;
    private final OfferAdmissionRules admission;
    private final List<EvmChain> nodes;
    private final Chains chains;
    private final Storage storage;
    private final ApiServer server;
    private final OfferBook book;
    private final OfferWriteBatcher arrivals;
    private final BalanceCache balances;
    private final ViewerBroadcaster viewers;
    private final Metrics metrics;
    private final PrimaryElection chair;

    CoordinatorFactory(CoordinatorSettings settings, CloseableStack parts) {
        this.settings = settings;
        this.parts = parts;
        tasks = new BackgroundTasks(parts);
        network = settings.network();
        windows = new StepTimeouts(settings.acceptWindow(), settings.lockWindow(), settings.releaseWindow());
        admission = new OfferAdmissionRules(
                network, windows.longestLockup(settings.matching().maxLegs(), network.reactionTime()));
        Supplier<Storage> openingStorage = parts.openAside(() -> Storage.open(settings.database(), network.market()));
        Supplier<ApiServer> openingServer = parts.openAside(ApiServer::new);
        nodes = EvmChain.connect(network, wall);
        chains = new Chains(nodes);
        storage = openingStorage.get();
        server = openingServer.get();
        // None of a new database's swaps can be older than the head.
        nodes.forEach(chain -> storage.locks()
                .startAt(chain.config().id(), clock.read(chain).finalized().number()));
        book = new OfferBook(
                storage, OfferIntake.MOST_OPEN_OFFERS, settings.limits().bookLines());
        arrivals = new OfferWriteBatcher(book, () -> tasks.wake(STORING));
        balances = new BalanceCache(chains, wall);
        viewers = new ViewerBroadcaster(storage.overview(), clock);
        chair = new PrimaryElection(storage, switchboard, this::office);
        metrics = new Metrics(
                network,
                storage,
                settings.relayerBudget(),
                switchboard::connected,
                () -> chair.office().isPresent(),
                clock);
    }

    PrimaryElection chair() {
        return chair;
    }

    ApiServer server() {
        return server;
    }

    /** Takes the chair if it is free, starts the threads and then serves. */
    URI start() {
        addTasks();
        nodes.forEach(this::addTasks);
        chair.attend();
        URI address = server.listen(settings.host(), settings.port(), settings.limits(), routes());
        tasks.start();
        return address;
    }

    private void addTasks() {
        tasks.add("keeping the chair", chair::attend, () -> TICK);
        tasks.add(STORING, arrivals::store, () -> IDLE_POLL);
        tasks.add("telling viewers", viewers::publish, () -> TICK);
        tasks.add("settling", asChair(office -> office.settlement().tick()), () -> TICK);
        tasks.add("expiring offers", asChair(office -> book.expire(clock.instant())), () -> IDLE_POLL);
        Duration interval = settings.roundInterval();
        if (interval != null) {
            tasks.add("matching", asChair(office -> office.rounds().runIfDue()), () -> interval);
        }
        if (storage.isShared()) {
            var courier = new MailboxPoller(storage, switchboard);
            parts.add(courier);
            tasks.add("carrying letters", courier::carry, () -> courier.isInTouch() ? Duration.ZERO : TICK);
            tasks.add("reading others' offers", book::catchUp, () -> TICK);
            tasks.add("forgetting balances", asChair(office -> {}, () -> balances.keepOnly(Set.of())), () -> IDLE_POLL);
        }
    }

    /** Each chain has threads of its own, so one that is slow holds up no other. */
    private void addTasks(EvmChain chain) {
        ChainId id = chain.config().id();
        Duration poll = Duration.ofMillis(chain.config().pollMillis());
        Duration idlePoll = Collections.max(List.of(poll, IDLE_POLL));
        tasks.add(
                FOLLOWING + id,
                asChair(office -> office.follow(id), () -> clock.read(chain)),
                () -> chair.office()
                                .filter(office -> office.settlement().isBusy())
                                .isPresent()
                        ? poll
                        : idlePoll);
        if (settings.relayer() != null) {
            tasks.add(RELAYING + id, asChair(office -> office.relay(id)), () -> poll);
        }
    }

    private Runnable asChair(Consumer<PrimaryServices> task) {
        return asChair(task, () -> {});
    }

    private Runnable asChair(Consumer<PrimaryServices> task, Runnable otherwise) {
        return () -> chair.office().ifPresentOrElse(task, otherwise);
    }

    /** It asks no chain, so one that is down cannot keep the chair empty. */
    private PrimaryServices office(PrimaryLease lease) {
        book.catchUp();
        Storage fenced = lease.storage();
        AgentDirectory roster = switchboard.newRoster(lease.term(), wall);
        Map<ChainId, Relayer> relayers = relayers(fenced);
        var searches = new PendingSecretSearches();
        var bench = new OwnerSuspensions(fenced.bars(), clock);
        var effects = new SwapEffectRunner(roster, relayers, searches, bench);
        var settlement = new SettlementDriver(
                new SwapStateMachine(network, windows), fenced.swaps(), fenced.offerGas(), book, effects, clock);
        Map<ChainId, LiveLockWatcher> followers = new HashMap<>();
        for (EvmChain chain : nodes) {
            ChainId id = chain.config().id();
            followers.put(
                    id,
                    new LiveLockWatcher(chain, clock, new LockLogIndexer(chain, fenced.locks()), settlement, searches));
            settlement.whenBusy(() -> tasks.wake(FOLLOWING + id));
        }
        var rounds = new MatchingRoundRunner(
                book,
                settlement,
                () -> bench.eligibleAmong(roster.connected()),
                new FundedSwapMatcher(network.catalog(), balances, settings.matching(), wall),
                new SwapProposer(admission, windows, book, settlement, chains, clock),
                round -> {
                    fenced.rounds().insert(round);
                    metrics.ran(round);
                },
                new WaitingOfferTracker(fenced.standings()),
                wall);
        return new PrimaryServices(lease, roster, settlement, rounds, followers, relayers);
    }

    private Map<ChainId, Relayer> relayers(Storage fenced) {
        Map<ChainId, Relayer> relayers = new HashMap<>();
        Signer payer = settings.relayer();
        if (payer != null) {
            for (EvmChain chain : nodes) {
                ChainId id = chain.config().id();
                var meter = new RelayerGasMeter(
                        settings.relayerBudget(),
                        chain,
                        payer.address(),
                        fenced,
                        clock,
                        limit -> metrics.relayerDeclined(id, limit));
                relayers.put(id, new Relayer(chain.publisher(payer, meter), meter, () -> tasks.wake(RELAYING + id)));
            }
        }
        return relayers;
    }

    private ApiRouter routes() {
        var owners = new RateLimiter<Address>("owner", settings.limits().ownerRate(), System::nanoTime);
        return new ApiRouter(
                new OfferRoutes(new OfferIntake(book, arrivals, admission, balances, owners, clock), storage, clock),
                new SwapRoutes(storage.swaps(), storage.locks(), storage.offers()),
                new MarketRoutes(network, storage, metrics, tasks::failures),
                new ExplorerSearch(storage),
                new ReceiptLookup(storage.overview(), chains),
                new StreamRoute(server.vertx(), network.market(), switchboard, viewers, settings.limits()));
    }
}
