package dev.kula.coordinator;

import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.api.ApiRouter;
import dev.kula.coordinator.api.ApiServer;
import dev.kula.coordinator.api.BookRoutes;
import dev.kula.coordinator.api.MarketRoutes;
import dev.kula.coordinator.api.OfferRoutes;
import dev.kula.coordinator.api.SwapRoutes;
import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OfferAdmissionRules;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.book.OfferIntake;
import dev.kula.coordinator.book.OfferWriteBatcher;
import dev.kula.coordinator.chainsync.BondIndexer;
import dev.kula.coordinator.chainsync.ChainClock;
import dev.kula.coordinator.chainsync.ChainRestartDetector;
import dev.kula.coordinator.chainsync.LiveLockWatcher;
import dev.kula.coordinator.chainsync.LockLogIndexer;
import dev.kula.coordinator.cluster.AgentDirectory;
import dev.kula.coordinator.cluster.MailboxPoller;
import dev.kula.coordinator.cluster.MessageRouter;
import dev.kula.coordinator.explorer.ExplorerSearch;
import dev.kula.coordinator.explorer.ReceiptLookup;
import dev.kula.coordinator.limits.RateLimiter;
import dev.kula.coordinator.market.MarketViews;
import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.round.BondRules;
import dev.kula.coordinator.round.FundedSwapMatcher;
import dev.kula.coordinator.round.JointLockPolicy;
import dev.kula.coordinator.round.MatchingRoundRunner;
import dev.kula.coordinator.round.SidelinedOffers;
import dev.kula.coordinator.round.SwapProposer;
import dev.kula.coordinator.round.WaitingOfferTracker;
import dev.kula.coordinator.settle.JointLockSender;
import dev.kula.coordinator.settle.OwedPayoutPusher;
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
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.NetworkConfig;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Creates and connects all of a coordinator's objects, and starts its threads. */
final class CoordinatorFactory {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);
    private static final Duration LONGEST_BETWEEN_PRUNINGS = Duration.ofHours(1);
    private static final String STORING = "storing offers";
    private static final String FOLLOWING = "following ";
    private static final String RELAYING = "relaying on ";

    private final InstantSource wall = InstantSource.system();
    private final ChainClock clock = new ChainClock(wall);
    private final MessageRouter router = new MessageRouter();
    private final CoordinatorSettings settings;
    private final CloseableStack resources;
    private final BackgroundTasks tasks;
    private final NetworkConfig network;
    private final StepTimeouts windows;
    private final OfferAdmissionRules admission;
    private final List<EvmChain> nodes;
    private final Chains chains;
    private final Storage storage;
    private final ApiServer server;
    private final OfferBook book;
    private final OfferWriteBatcher offerWriter;
    private final BalanceCache balances;
    private final ViewerBroadcaster viewers;
    private final Metrics metrics;
    private final PrimaryElection election;

    CoordinatorFactory(CoordinatorSettings settings, CloseableStack resources) {
        this.settings = settings;
        this.resources = resources;
        tasks = new BackgroundTasks(resources);
        network = settings.network();
        windows = new StepTimeouts(settings.acceptWindow(), settings.lockWindow(), settings.releaseWindow());
        admission = new OfferAdmissionRules(
                network, windows.longestLockup(settings.matching().maxLegs(), network.reactionTime()));
        Supplier<Storage> openingStorage =
                resources.openInBackground(() -> Storage.open(settings.database(), network.market()));
        Supplier<ApiServer> openingServer = resources.openInBackground(() -> new ApiServer(settings.tls()));
        nodes = EvmChain.connect(network, wall);
        chains = new Chains(nodes);
        storage = openingStorage.get();
        server = openingServer.get();
        // A new database has no swap older than the current block, so indexing starts there.
        nodes.forEach(chain -> storage.locks()
                .startAt(chain.config().id(), clock.read(chain).finalized().number()));
        book = new OfferBook(
                storage, OfferIntake.MOST_OPEN_OFFERS, settings.limits().bookLines());
        offerWriter = new OfferWriteBatcher(book, () -> tasks.wake(STORING));
        balances = new BalanceCache(chains, wall);
        viewers = new ViewerBroadcaster(storage.recentActivity(), clock);
        election = new PrimaryElection(storage, router, this::services);
        metrics = new Metrics(
                network,
                storage,
                settings.relayerBudget(),
                router::connected,
                () -> election.services().isPresent(),
                clock);
    }

    PrimaryElection election() {
        return election;
    }

    ApiServer server() {
        return server;
    }

    /** Becomes the primary if there is none, then serves requests and starts the background threads. */
    URI start() {
        addTasks();
        nodes.forEach(this::addTasks);
        election.poll();
        URI address = server.listen(settings.host(), settings.port(), settings.limits(), settings.proxies(), routes());
        tasks.start();
        return address;
    }

    private void addTasks() {
        tasks.add("electing the primary", election::poll, () -> TICK);
        tasks.add(STORING, offerWriter::store, () -> IDLE_POLL);
        tasks.add("telling viewers", viewers::publish, () -> TICK);
        tasks.add("settling", asPrimary(services -> services.settlement().tick()), () -> TICK);
        tasks.add("expiring offers", asPrimary(services -> book.expire(clock.instant())), () -> IDLE_POLL);
        Duration interval = settings.roundInterval();
        if (interval != null) {
            tasks.add("matching", asPrimary(services -> services.rounds().runIfDue()), () -> interval);
        }
        Duration kept = settings.pruneAfter();
        if (kept != null) {
            Duration pause = Collections.min(List.of(kept.dividedBy(60), LONGEST_BETWEEN_PRUNINGS));
            tasks.add(
                    "pruning offers",
                    asPrimary(services ->
                            services.lease().storage().closedOffers().prune(clock.instant(), kept)),
                    () -> pause);
        }
        BondRequirement bond = settings.bond();
        if (bond != null) {
            var indexer = new BondIndexer(chains.get(bond.asset().chain()), network.market(), bond.asset());
            tasks.add(
                    "reading bonds",
                    asPrimary(
                            services -> indexer.index(services.lease().storage().bonds())),
                    () -> IDLE_POLL);
        }
        if (storage.isShared()) {
            var mailboxPoller = new MailboxPoller(storage, router);
            resources.add(mailboxPoller);
            tasks.add(
                    "exchanging cluster messages",
                    mailboxPoller::poll,
                    () -> mailboxPoller.isConnected() ? Duration.ZERO : TICK);
            tasks.add("reading others' offers", book::catchUp, () -> TICK);
            tasks.add(
                    "forgetting balances",
                    asPrimary(services -> {}, () -> balances.keepOnly(Set.of())),
                    () -> IDLE_POLL);
        }
    }

    /** Each chain has threads of its own, so one that is slow holds up no other. */
    private void addTasks(EvmChain chain) {
        ChainId id = chain.config().id();
        Duration poll = Duration.ofMillis(chain.config().pollMillis());
        Duration idlePoll = Collections.max(List.of(poll, IDLE_POLL));
        tasks.add(
                FOLLOWING + id,
                asPrimary(services -> services.follow(id), () -> clock.read(chain)),
                () -> election.services()
                                .filter(services -> services.settlement().isBusy())
                                .isPresent()
                        ? poll
                        : idlePoll);
        Duration rarePoll = Collections.max(List.of(poll.multipliedBy(15), IDLE_POLL));
        tasks.add("recognising " + id, new ChainRestartDetector(chain)::check, () -> rarePoll);
        if (settings.relayer() != null) {
            tasks.add(RELAYING + id, asPrimary(services -> services.relay(id)), () -> poll);
        }
    }

    private Runnable asPrimary(Consumer<PrimaryServices> task) {
        return asPrimary(task, () -> {});
    }

    private Runnable asPrimary(Consumer<PrimaryServices> task, Runnable otherwise) {
        return () -> election.services().ifPresentOrElse(task, otherwise);
    }

    /**
     * Builds the primary's services. It asks no chain, so a chain that is down cannot leave the cluster without a
     * primary.
     */
    private PrimaryServices services(PrimaryLease lease) {
        book.catchUp();
        Storage fenced = lease.storage();
        AgentDirectory directory = router.newDirectory(lease.term(), wall);
        Map<ChainId, Relayer> relayers = relayers(fenced);
        var searches = new PendingSecretSearches();
        var suspensions = new OwnerSuspensions(fenced.bans(), clock);
        Map<ChainId, JointLockSender> lockSenders = new HashMap<>();
        for (EvmChain chain : nodes) {
            ChainId id = chain.config().id();
            lockSenders.put(id, new JointLockSender(chain, relayers.get(id), () -> tasks.wake(FOLLOWING + id)));
        }
        var effects = new SwapEffectRunner(directory, relayers, lockSenders, searches, suspensions);
        var settlement = new SettlementDriver(
                new SwapStateMachine(network, windows), fenced.swaps(), fenced.offerGas(), book, effects, clock);
        Map<ChainId, LiveLockWatcher> lockWatchers = new HashMap<>();
        for (EvmChain chain : nodes) {
            ChainId id = chain.config().id();
            lockWatchers.put(
                    id,
                    new LiveLockWatcher(
                            chain,
                            clock,
                            new LockLogIndexer(chain, fenced.locks(), settlement::checkLabel),
                            settlement,
                            searches,
                            Objects.requireNonNull(lockSenders.get(id))));
            settlement.whenBusy(() -> tasks.wake(FOLLOWING + id));
        }
        var jointLocks = new JointLockPolicy(
                network,
                windows,
                directory::takesJointLocks,
                (chain, senders) -> Optional.ofNullable(relayers.get(chain))
                        .filter(relayer -> relayer.couldLock(senders))
                        .isPresent(),
                (owner, amount) -> chains.get(amount.asset().chain()).isApproved(owner, amount));
        var rounds = new MatchingRoundRunner(
                book,
                settlement,
                () -> suspensions.eligibleAmong(directory.connected()),
                new SidelinedOffers(book, suspensions, jointLocks, chains, wall),
                new BondRules(
                        settings.bond(),
                        network.catalog(),
                        jointLocks,
                        fenced.bonds(),
                        settlement::proposalsUnderWay,
                        clock),
                new FundedSwapMatcher(network.catalog(), balances, settings.matching(), wall),
                new SwapProposer(admission, windows, jointLocks, book, settlement, chains, clock),
                round -> {
                    fenced.rounds().insert(round);
                    metrics.ran(round);
                },
                new WaitingOfferTracker(fenced.unfilledReasons()),
                wall);
        return new PrimaryServices(lease, directory, settlement, rounds, lockWatchers, relayers);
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
                TransactionPublisher publisher = chain.publisher(payer, meter);
                var owed = new OwedPayoutPusher(chain, publisher, meter, wall);
                relayers.put(id, new Relayer(chain, publisher, meter, owed, () -> tasks.wake(RELAYING + id)));
            }
        }
        return relayers;
    }

    private ApiRouter routes() {
        var owners = new RateLimiter<Address>("owner", settings.limits().ownerRate(), System::nanoTime);
        var views = new MarketViews(
                book,
                storage,
                offer -> admission
                        .objection(offer, clock.instant().plus(windows.accept()))
                        .isEmpty(),
                balances,
                network.catalog(),
                settings.matching(),
                clock);
        resources.add(views);
        return new ApiRouter(
                new OfferRoutes(
                        new OfferIntake(book, offerWriter, admission, balances, owners, clock),
                        storage,
                        network.catalog(),
                        clock),
                new SwapRoutes(storage.swaps(), storage.locks(), storage.offers(), network.catalog()),
                new BookRoutes(views),
                new MarketRoutes(network, settings.bond(), storage, metrics, tasks::failures),
                new ExplorerSearch(storage),
                new ReceiptLookup(storage.recentActivity(), chains),
                new StreamRoute(server.vertx(), network, router, viewers, settings.limits()));
    }
}
