package dev.kula.cli.demo;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.devnet.Devnet;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.network.NetworkFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Options;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs one round of a market from minting to the last claim or refund. Closing it stops everything that it started. */
final class DemoRunner implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);
    private static final int SWAPS_A_LOOK = 8;
    /** All agents share this machine, so the windows grow by a second for this many owners. */
    private static final int OWNERS_A_SECOND = 2;

    private final MarketFile file;
    private final StartingHoldings endowments;
    private final Duration blockTime;
    private final Optional<SimulatedAgentDropout> drop;
    private final DemoProgressPrinter narrator;
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final CompletableFuture<Bytes32> droppedAfterReleaseIn = new CompletableFuture<>();
    private final Path folder;

    DemoRunner(
            MarketFile file,
            StartingHoldings endowments,
            Duration blockTime,
            Optional<SimulatedAgentDropout> drop,
            DemoProgressPrinter narrator)
            throws IOException {
        this.file = file;
        this.endowments = endowments;
        this.blockTime = blockTime;
        this.drop = drop;
        this.narrator = narrator;
        this.folder = Files.createTempDirectory("kula-demo");
        closers.push(this::deleteFolder);
    }

    Path networkFile() {
        return folder.resolve("network.json");
    }

    DemoReport run(Options matching) throws InterruptedException, ExecutionException {
        narrator.say("Starting two chains, a coordinator and "
                + DisplayText.count(endowments.owners().size(), "agent") + ".");
        Devnet devnet = Devnet.start(new dev.kula.devnet.DevnetOptions(blockTime, 0, 0));
        closers.push(devnet::close);
        DeployedMarket stage = DeployedMarket.set(devnet, file, endowments);
        Coordinator coordinator = Coordinator.start(settings(stage, matching));
        closers.push(coordinator::close);
        NetworkConfig network = stage.network().withCoordinator(coordinator.address());
        NetworkFile.write(networkFile(), network);

        DemoAgents parties = new DemoAgents();
        closers.push(parties::close);
        parties.start(stage, network, folder, owner -> effects -> wrap(owner, effects));
        var translator = new MarketToProtocolOfferConverter(stage);
        var names = new MarketNameLookup(file.market(), parties.post(file.market(), translator), translator);
        narrator.offers(names);
        Chains chains = NetworkOptions.connect(network);
        OwnerBalances before = OwnerBalances.read(endowments.holdings().keySet(), stage, chains);

        List<Bytes32> proposed = coordinator.runRound();
        var client = new CoordinatorClient(network.coordinator());
        Supplier<List<SwapSnapshot>> look = () -> client.swaps().stream()
                .map(SwapSnapshot::of)
                .sorted(Comparator.comparingInt(swap -> proposed.indexOf(swap.id())))
                .toList();
        narrator.proposals(look.get(), names, Instant.now());
        List<SwapSnapshot> swaps = follow(look, names, devnet, stage, parties);

        List<LockHistory> locks = new LockSearch(chains).find(List.of(new EventFilter.AllLocks()), lock -> true);
        return new DemoReport(
                file,
                stage,
                network,
                names,
                swaps,
                locks,
                before,
                OwnerBalances.read(holdingsAfter(swaps, names), stage, chains));
    }

    private CoordinatorSettings settings(DeployedMarket stage, Options matching) {
        CoordinatorSettings usual = CoordinatorSettings.of(stage.network(), folder.resolve("coordinator.db"));
        Duration slack =
                Duration.ofSeconds(stage.wallets().size() / OWNERS_A_SECOND).plus(blockTime.multipliedBy(4));
        return usual.withRelayer(stage.relayer())
                .withRelayerBudget(RelayerBudget.UNLIMITED)
                .withMatching(matching)
                .withLimits(ClientLimits.NONE)
                .withRoundInterval(null)
                .withAcceptWindow(usual.acceptWindow().plus(slack))
                .withLockWindow(usual.lockWindow().plus(slack))
                .withReleaseWindow(usual.releaseWindow().plus(slack));
    }

    private SeatEffectRunner wrap(String owner, SeatEffectRunner effects) {
        SeatEffectRunner watched = narrator.watching(owner, effects);
        return drop.filter(dropped -> dropped.owner().equals(owner))
                .map(dropped -> dropped.around(watched, droppedAfterReleaseIn))
                .orElse(watched);
    }

    private List<SwapSnapshot> follow(
            Supplier<List<SwapSnapshot>> look,
            MarketNameLookup names,
            Devnet devnet,
            DeployedMarket stage,
            DemoAgents parties)
            throws InterruptedException {
        var timeTravel = new ChainClockAdvancer(stage.network(), blockTime);
        Optional<Address> gone = Optional.empty();
        while (true) {
            Optional<SimulatedAgentDropout> vanished = drop.filter(dropped -> droppedAfterReleaseIn.isDone()
                    || parties.of(dropped.owner()).stopped().isDone());
            List<SwapSnapshot> swaps = look.get();
            narrator.progress(swaps, names);
            if (gone.isEmpty() && vanished.isPresent()) {
                gone = vanished.map(dropped -> stage.wallet(dropped.owner()).address());
                narrator.say("  " + vanished.get().describe());
            }
            if (swaps.stream().allMatch(SwapSnapshot::hasEnded)) {
                return swaps;
            }
            timeTravel
                    .destination(swaps, gone, Optional.ofNullable(droppedAfterReleaseIn.getNow(null)))
                    .ifPresent(time -> {
                        narrator.say("  ... everyone waits, so the chains' clocks move on to " + time);
                        devnet.advanceTo(time.getEpochSecond());
                    });
            Thread.sleep(LOOK_EVERY.multipliedBy(1 + swaps.size() / SWAPS_A_LOOK));
        }
    }

    private Set<Holding> holdingsAfter(List<SwapSnapshot> swaps, MarketNameLookup names) {
        Set<Holding> holdings = new LinkedHashSet<>(endowments.holdings().keySet());
        for (SwapSnapshot swap : swaps) {
            for (Leg leg : names.swap(swap.proposal()).lockedLegs()) {
                holdings.add(new Holding(file.market().offer(leg.to()).owner(), leg.asset()));
            }
        }
        return holdings;
    }

    private void deleteFolder() {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path each : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(each);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot remove " + folder, e);
        }
    }

    @Override
    public void close() {
        Runnable next = closers.poll();
        if (next != null) {
            try {
                next.run();
            } finally {
                close();
            }
        }
    }
}
