package dev.kula.coordinator;

import dev.kula.chain.Chains;
import dev.kula.chain.evm.EvmChain;
import dev.kula.coordinator.api.MarketRoutes;
import dev.kula.coordinator.api.OfferRoutes;
import dev.kula.coordinator.api.Routes;
import dev.kula.coordinator.api.Server;
import dev.kula.coordinator.api.SwapRoutes;
import dev.kula.coordinator.book.Admission;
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
import dev.kula.coordinator.round.Matcher;
import dev.kula.coordinator.round.Proposer;
import dev.kula.coordinator.round.Rounds;
import dev.kula.coordinator.round.Standings;
import dev.kula.coordinator.settle.Bench;
import dev.kula.coordinator.settle.Effects;
import dev.kula.coordinator.settle.Relayer;
import dev.kula.coordinator.settle.SecretSearches;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.stream.Connections;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** The one place where a coordinator's objects are made and joined, and its threads started. */
final class Wiring {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);

    private final InstantSource wall = InstantSource.system();
    private final ChainClock clock = new ChainClock(wall);
    private final Connections connections = new Connections();
    private final SecretSearches searches = new SecretSearches();
    private final Bench bench;
    private final List<Loop> loops = new CopyOnWriteArrayList<>();
    private final Settings settings;
    private final Parts parts;
    private final Network network;
    private final Windows windows;
    private final Admission admission;
    private final Chains chains;
    private final Storage storage;
    private final Server server;
    private final Book book;
    private final Balances balances;
    private final Metrics metrics;
    private final Settlement settlement;
    private final Map<ChainId, Relayer> relayers = new HashMap<>();

    Wiring(Settings settings, Parts parts) {
        this.settings = settings;
        this.parts = parts;
        network = settings.network();
        windows = new Windows(settings.acceptWindow(), settings.lockWindow(), settings.releaseWindow());
        admission =
                new Admission(network, windows.longestLockup(settings.matching().maxLegs(), network.reactionTime()));

        Supplier<Storage> openingStorage = parts.openAside(() -> Storage.open(settings.database()));
        Supplier<Server> openingServer = parts.openAside(Server::new);
        List<EvmChain> connected = EvmChain.connect(network, wall);
        chains = new Chains(connected);
        storage = openingStorage.get();
        server = openingServer.get();

        book = new Book(storage, Intake.MOST_OPEN_OFFERS, settings.limits().bookLines());
        bench = new Bench(storage.bars(), clock);
        balances = new Balances(chains, wall);
        var effects = new Effects(connections, relayers, searches, bench);
        settlement = new Settlement(new SwapMachine(network, windows), storage.swaps(), book, effects, clock);
        connected.forEach(this::attach);
        metrics = new Metrics(network, storage, connections, clock);
    }

    /** Each chain has threads of its own, so one that is slow holds up no other. */
    private void attach(EvmChain chain) {
        ChainId id = chain.config().id();
        Duration poll = Duration.ofMillis(chain.config().pollMillis());
        Duration idlePoll = Collections.max(List.of(poll, IDLE_POLL));
        var indexer = new Indexer(chain, storage.locks(), clock.read(chain));
        var follower = new Follower(chain, clock, indexer, settlement, searches);
        settlement.whenBusy(loop("following " + id, follower::poll, () -> settlement.isBusy() ? poll : idlePoll)::wake);
        Signer payer = settings.relayer();
        if (payer != null) {
            var relayer = new Relayer(chain.publisher(payer, storage.transactions(id, payer.address())));
            relayer.whenUrgent(loop("relaying on " + id, relayer::publish, () -> poll)::wake);
            relayers.put(id, relayer);
        }
    }

    Rounds rounds() {
        return new Rounds(
                book,
                settlement,
                this::presentOwners,
                new Matcher(network.catalog(), balances, settings.matching(), wall),
                new Proposer(admission, windows, book, settlement, chains, clock),
                round -> {
                    storage.rounds().insert(round);
                    metrics.ran(round);
                },
                new Standings(storage.standings()),
                wall);
    }

    private Set<Address> presentOwners() {
        Set<Address> owners = new HashSet<>(connections.connected());
        owners.removeAll(bench.sittingOut());
        return owners;
    }

    URI listen() {
        var viewers = new Viewers(storage.overview(), clock);
        loop("telling viewers", viewers::publish, () -> TICK);
        var routes = new Routes(
                new OfferRoutes(
                        new Intake(
                                book,
                                admission,
                                balances,
                                new Rate<>("owner", settings.limits().ownerRate(), System::nanoTime),
                                clock),
                        storage.offers(),
                        storage.standings(),
                        settlement,
                        bench),
                new SwapRoutes(storage.swaps(), storage.locks(), storage.offers()),
                new MarketRoutes(
                        network,
                        storage,
                        metrics,
                        () -> loops.stream()
                                .flatMap(loop -> loop.failure().stream())
                                .toList()),
                new Search(storage),
                new Receipts(storage.overview(), chains),
                new StreamRoute(server.vertx(), network.market(), connections, viewers, settlement, settings.limits()));
        return server.listen(settings.host(), settings.port(), settings.limits(), routes);
    }

    Server server() {
        return server;
    }

    void startLoops(Rounds rounds) {
        loop("settling", settlement::tick, () -> TICK);
        loop("expiring offers", () -> book.expire(clock.instant()), () -> IDLE_POLL);
        Duration interval = settings.roundInterval();
        if (interval != null) {
            loop("matching", rounds::runIfDue, () -> interval);
        }
        loops.forEach(Loop::start);
    }

    private Loop loop(String name, Runnable task, Supplier<Duration> pause) {
        var loop = new Loop(name, task, pause);
        loops.add(loop);
        parts.add(loop);
        return loop;
    }
}
