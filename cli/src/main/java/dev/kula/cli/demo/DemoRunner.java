package dev.kula.cli.demo;

import dev.kula.agent.AgentListener;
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
import dev.kula.devnet.DevnetOptions;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one round of a market from minting to the last claim or refund. Closing it stops everything that it started. */
final class DemoRunner implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);
    private static final int SWAPS_A_LOOK = 8;
    /** All agents share this machine, so the windows grow by a second for this many owners. */
    private static final int OWNERS_A_SECOND = 2;

    private final MarketFile file;
    private final StartingHoldings startingHoldings;
    private final DevnetOptions devnetOptions;
    private final Duration blockTime;
    private final Map<String, DroppingAgent> dropping = new LinkedHashMap<>();
    private final DemoProgressPrinter printer;
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Path folder;

    DemoRunner(
            MarketFile file,
            StartingHoldings startingHoldings,
            DevnetOptions devnetOptions,
            List<SimulatedAgentDropout> drops,
            DemoProgressPrinter printer)
            throws IOException {
        this.file = file;
        this.startingHoldings = startingHoldings;
        this.devnetOptions = devnetOptions;
        this.blockTime = devnetOptions.blockTime();
        drops.forEach(drop -> dropping.put(drop.owner(), new DroppingAgent(drop)));
        this.printer = printer;
        this.folder = Files.createTempDirectory("kula-demo");
        closers.push(this::deleteFolder);
    }

    Path networkFile() {
        return folder.resolve("network.json");
    }

    DemoReport run(Options matching) throws InterruptedException, ExecutionException {
        printer.say("Starting two chains, a coordinator and "
                + DisplayText.count(startingHoldings.owners().size(), "agent") + ".");
        Devnet devnet = Devnet.start(devnetOptions);
        closers.push(devnet::close);
        DeployedMarket deployed = DeployedMarket.create(devnet, file, startingHoldings);
        Coordinator coordinator = Coordinator.start(settings(deployed, matching));
        closers.push(coordinator::close);
        NetworkConfig network = deployed.network().withCoordinator(coordinator.address());
        NetworkFile.write(networkFile(), network);

        DemoAgents parties = new DemoAgents();
        closers.push(parties::close);
        parties.start(deployed, network, folder, owner -> effects -> wrap(owner, effects), this::listenerOf);
        var translator = new MarketToProtocolOfferConverter(deployed);
        var names = new MarketNameLookup(file.market(), parties.post(file.market(), translator), translator);
        printer.offers(names);
        Chains chains = NetworkOptions.connect(network);
        OwnerBalances before = OwnerBalances.read(startingHoldings.holdings().keySet(), deployed, chains);

        List<Bytes32> proposed = coordinator.runRound();
        var client = new CoordinatorClient(network);
        Supplier<List<SwapSnapshot>> look = () -> client.swaps().stream()
                .map(SwapSnapshot::of)
                .sorted(Comparator.comparingInt(swap -> proposed.indexOf(swap.id())))
                .toList();
        printer.proposals(look.get(), names, Instant.now());
        List<SwapSnapshot> swaps = follow(look, names, devnet, deployed);

        List<LockHistory> locks = new LockSearch(chains).find(List.of(new EventFilter.AllLocks()), lock -> true);
        return new DemoReport(
                file,
                deployed,
                network,
                names,
                swaps,
                locks,
                devnetOptions.jointLocks() ? DemoGas.of(locks, chains) : null,
                before,
                OwnerBalances.read(holdingsAfter(swaps, names), deployed, chains));
    }

    private CoordinatorSettings settings(DeployedMarket deployed, Options matching) {
        CoordinatorSettings usual = CoordinatorSettings.of(deployed.network(), folder.resolve("coordinator.db"));
        Duration slack =
                Duration.ofSeconds(deployed.wallets().size() / OWNERS_A_SECOND).plus(blockTime.multipliedBy(4));
        return usual.withRelayer(deployed.relayer())
                .withRelayerBudget(RelayerBudget.UNLIMITED)
                .withMatching(matching)
                .withLimits(ClientLimits.NONE)
                .withRoundInterval(null)
                .withAcceptWindow(usual.acceptWindow().plus(slack))
                .withLockWindow(usual.lockWindow().plus(slack))
                .withReleaseWindow(usual.releaseWindow().plus(slack));
    }

    private SeatEffectRunner wrap(String owner, SeatEffectRunner effects) {
        SeatEffectRunner watched = printer.watching(owner, effects);
        DroppingAgent dropped = dropping.get(owner);
        return dropped == null ? watched : dropped.around(watched);
    }

    private AgentListener listenerOf(String owner) {
        return Objects.requireNonNullElse(dropping.get(owner), AgentListener.NONE);
    }

    private List<SwapSnapshot> follow(
            Supplier<List<SwapSnapshot>> look, MarketNameLookup names, Devnet devnet, DeployedMarket deployed)
            throws InterruptedException {
        var clocks = new ChainClockAdvancer(deployed.network(), blockTime);
        Set<String> toldOf = new HashSet<>();
        while (true) {
            List<String> vanished = dropping.entrySet().stream()
                    .filter(each -> each.getValue().isGone())
                    .map(Map.Entry::getKey)
                    .toList();
            List<SwapSnapshot> swaps = look.get();
            printer.progress(swaps, names);
            dropping.forEach((owner, agent) -> {
                if (vanished.contains(owner) && toldOf.add(owner)) {
                    printer.say("  " + agent.describe());
                }
            });
            if (swaps.stream().allMatch(SwapSnapshot::hasEnded)) {
                return swaps;
            }
            clocks.destination(swaps, swap -> missingFrom(swap, deployed)).ifPresent(time -> {
                printer.say("  ... everyone waits, so the chains' clocks move on to " + time);
                devnet.advanceTo(time.getEpochSecond());
            });
            Thread.sleep(LOOK_EVERY.multipliedBy(1 + swaps.size() / SWAPS_A_LOOK));
        }
    }

    private Set<Address> missingFrom(SwapSnapshot swap, DeployedMarket deployed) {
        return dropping.entrySet().stream()
                .filter(each -> each.getValue().isMissingFrom(swap))
                .map(each -> deployed.wallet(each.getKey()).address())
                .collect(Collectors.toSet());
    }

    private Set<Holding> holdingsAfter(List<SwapSnapshot> swaps, MarketNameLookup names) {
        Set<Holding> holdings = new LinkedHashSet<>(startingHoldings.holdings().keySet());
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
