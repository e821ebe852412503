package dev.kula.coordinator;

import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.api.MarketRoutes;
import dev.kula.coordinator.api.OfferRoutes;
import dev.kula.coordinator.api.Routes;
import dev.kula.coordinator.api.Server;
import dev.kula.coordinator.api.SwapRoutes;
import dev.kula.coordinator.book.Admission;
import dev.kula.coordinator.book.Arrivals;
import dev.kula.coordinator.book.Balances;
import dev.kula.coordinator.book.Book;
import dev.kula.coordinator.book.Intake;
import dev.kula.coordinator.door.Rate;
import dev.kula.coordinator.explorer.Receipts;
import dev.kula.coordinator.explorer.Search;
import dev.kula.coordinator.follow.ChainClock;
import dev.kula.coordinator.follow.Follower;
import dev.kula.coordinator.follow.Indexer;
import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.post.Courier;
import dev.kula.coordinator.post.Roster;
import dev.kula.coordinator.post.Switchboard;
import dev.kula.coordinator.round.Matcher;
import dev.kula.coordinator.round.Proposer;
import dev.kula.coordinator.round.Rounds;
import dev.kula.coordinator.round.Standings;
import dev.kula.coordinator.settle.Bench;
import dev.kula.coordinator.settle.Effects;
import dev.kula.coordinator.settle.Relayer;
import dev.kula.coordinator.settle.RelayerGasMeter;
import dev.kula.coordinator.settle.SecretSearches;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.coordinator.store.Lease;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.stream.StreamRoute;
import dev.kula.coordinator.stream.Viewers;
import dev.kula.coordinator.swap.SwapMachine;
import dev.kula.coordinator.swap.Windows;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.Network;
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
final class Wiring {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);
    private static final String STORING = "storing offers";
    private static final String FOLLOWING = "following ";
    private static final String RELAYING = "relaying on ";

    private final InstantSource wall = InstantSource.system();
    private final ChainClock clock = new ChainClock(wall);
    private final Switchboard switchboard = new Switchboard();
    private final Settings settings;
    private final Parts parts;
    private final Tasks tasks;
    private final Network network;
    private final Windows windows;
    private final Admission admission;
    private final List<EvmChain> nodes;
    private final Chains chains;
    private final Storage storage;
    private final Server server;
    private final Book book;
    private final Arrivals arrivals;
    private final Balances balances;
    private final Viewers viewers;
    private final Metrics metrics;
    private final Chair chair;

    Wiring(Settings settings, Parts parts) {
        this.settings = settings;
        this.parts = parts;
        tasks = new Tasks(parts);
        network = settings.network();
        windows = new Windows(settings.acceptWindow(), settings.lockWindow(), settings.releaseWindow());
        admission =
                new Admission(network, windows.longestLockup(settings.matching().maxLegs(), network.reactionTime()));
        Supplier<Storage> openingStorage = parts.openAside(() -> Storage.open(settings.database(), network.market()));
        Supplier<Server> openingServer = parts.openAside(Server::new);
        nodes = EvmChain.connect(network, wall);
        chains = new Chains(nodes);
        storage = openingStorage.get();
        server = openingServer.get();
        // None of a new database's swaps can be older than the head.
        nodes.forEach(chain -> storage.locks()
                .startAt(chain.config().id(), clock.read(chain).finalized().number()));
        book = new Book(storage, Intake.MOST_OPEN_OFFERS, settings.limits().bookLines());
        arrivals = new Arrivals(book, () -> tasks.wake(STORING));
        balances = new Balances(chains, wall);
        viewers = new Viewers(storage.overview(), clock);
        chair = new Chair(storage, switchboard, this::office);
        metrics = new Metrics(
                network,
                storage,
                settings.relayerBudget(),
                switchboard::connected,
                () -> chair.office().isPresent(),
                clock);
    }

    Chair chair() {
        return chair;
    }

    Server server() {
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
            var courier = new Courier(storage, switchboard);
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

    private Runnable asChair(Consumer<Office> task) {
        return asChair(task, () -> {});
    }

    private Runnable asChair(Consumer<Office> task, Runnable otherwise) {
        return () -> chair.office().ifPresentOrElse(task, otherwise);
    }

    /** It asks no chain, so one that is down cannot keep the chair empty. */
    private Office office(Lease lease) {
        book.catchUp();
        Storage fenced = lease.storage();
        Roster roster = switchboard.newRoster(lease.term(), wall);
        Map<ChainId, Relayer> relayers = relayers(fenced);
        var searches = new SecretSearches();
        var bench = new Bench(fenced.bars(), clock);
        var effects = new Effects(roster, relayers, searches, bench);
        var settlement = new Settlement(
                new SwapMachine(network, windows), fenced.swaps(), fenced.offerGas(), book, effects, clock);
        Map<ChainId, Follower> followers = new HashMap<>();
        for (EvmChain chain : nodes) {
            ChainId id = chain.config().id();
            followers.put(id, new Follower(chain, clock, new Indexer(chain, fenced.locks()), settlement, searches));
            settlement.whenBusy(() -> tasks.wake(FOLLOWING + id));
        }
        var rounds = new Rounds(
                book,
                settlement,
                () -> bench.eligibleAmong(roster.connected()),
                new Matcher(network.catalog(), balances, settings.matching(), wall),
                new Proposer(admission, windows, book, settlement, chains, clock),
                round -> {
                    fenced.rounds().insert(round);
                    metrics.ran(round);
                },
                new Standings(fenced.standings()),
                wall);
        return new Office(lease, roster, settlement, rounds, followers, relayers);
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

    private Routes routes() {
        var owners = new Rate<Address>("owner", settings.limits().ownerRate(), System::nanoTime);
        return new Routes(
                new OfferRoutes(new Intake(book, arrivals, admission, balances, owners, clock), storage, clock),
                new SwapRoutes(storage.swaps(), storage.locks(), storage.offers()),
                new MarketRoutes(network, storage, metrics, tasks::failures),
                new Search(storage),
                new Receipts(storage.overview(), chains),
                new StreamRoute(server.vertx(), network.market(), switchboard, viewers, settings.limits()));
    }
}
