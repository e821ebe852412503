package dev.kula.cli.sandbox;

import dev.kula.agent.Agent;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.keys.Mnemonic;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.standing.StandingOfferLoop;
import dev.kula.cli.offer.OfferSigningOptions;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.SampleAssets;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A devnet, a coordinator and the sample traders' agents, all in this process. */
final class Sandbox implements AutoCloseable {
    /** The user's wallet. Account 0 is the relayer's. */
    static final int USER_ACCOUNT = 1;

    private static final Logger LOG = LoggerFactory.getLogger(Sandbox.class);
    private static final Duration LONGEST_START = Duration.ofSeconds(60);

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();
    private final CountDownLatch firstOffers = new CountDownLatch(
            SampleTrader.ALL.stream().mapToInt(trader -> trader.sales().size()).sum());

    /** Returns once every sample offer is in the book. Close the sandbox even if this throws. */
    NetworkConfig start(SandboxHome home, DevnetOptions chains, int port) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory("kula-sandbox");
        parts.push(() -> delete(scratch));
        Devnet devnet = closing(Devnet.start(chains));
        NetworkConfig listed = SampleAssets.install(devnet);
        if (chains.jointLocks()) {
            SampleTrader.ALL.forEach(trader -> approveErc1155s(trader, listed.catalog(), devnet));
        }
        Coordinator coordinator =
                closing(Coordinator.start(CoordinatorSettings.of(listed, scratch.resolve("coordinator.db"))
                        .withPort(port)
                        .withLockWindow(listed.reactionTime().multipliedBy(2))
                        .withRelayer(Mnemonic.account(Devnet.MNEMONIC, 0))
                        .withRelayerBudget(RelayerBudget.UNLIMITED)));
        NetworkConfig network = listed.withCoordinator(coordinator.address());
        for (SampleTrader trader : SampleTrader.ALL) {
            start(
                    trader,
                    new WalletContext(
                            network,
                            Mnemonic.account(Devnet.MNEMONIC, trader.account()),
                            scratch.resolve(trader.account() + ".journal")));
        }
        if (!firstOffers.await(LONGEST_START.toSeconds(), TimeUnit.SECONDS)) {
            throw new IllegalStateException(
                    "the sample traders did not place their offers within " + LONGEST_START.toSeconds() + " s");
        }
        parts.push(() -> home.uninstall(network.market()));
        home.install(network, USER_ACCOUNT);
        return network;
    }

    /** An ERC-1155 joins a joint lock only with its owner's standing approval. */
    private static void approveErc1155s(SampleTrader trader, AssetCatalog catalog, Devnet devnet) {
        trader.sales().stream()
                .map(sale -> catalog.resolve(sale.given()))
                .filter(token -> token.kind() == AssetKind.ERC1155)
                .forEach(token -> devnet.approveJoint(
                        Mnemonic.account(Devnet.MNEMONIC, trader.account()).address(), token));
    }

    private void start(SampleTrader trader, WalletContext wallet) {
        Journal journal = closing(wallet.openJournal());
        Agent agent = closing(Agent.start(wallet.network(), wallet.signer(), wallet.journalFile()));
        var unused = agent.stopped().exceptionally(cause -> {
            failure.completeExceptionally(cause);
            return null;
        });
        List<StandingOfferIntent> intents = trader.sales().stream()
                .map(sale -> sale.intent(wallet.network().catalog()))
                .toList();
        closing(new StandingOfferLoop(
                        new OfferSigningOptions().standingOffers(wallet, journal), intents, new TraderListener(trader)))
                .start(agent.welcomed());
    }

    /** Completes, exceptionally, if a trader's agent fails. */
    CompletableFuture<Void> failure() {
        return failure;
    }

    private <T extends AutoCloseable> T closing(T part) {
        parts.push(part);
        return part;
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("a part of the sandbox did not stop cleanly: {}", e.getMessage());
            }
        }
    }

    private final class TraderListener implements StandingOfferLoop.Listener {
        private final SampleTrader trader;

        TraderListener(SampleTrader trader) {
            this.trader = trader;
        }

        @Override
        public void signed(StandingOfferIntent intent, Offer offer) {
            firstOffers.countDown();
        }

        @Override
        public void withdrew(StandingOfferIntent intent, boolean isRenewalDue) {}

        @Override
        public void withdrewOnClose(StandingOfferIntent intent, Bytes32 offer) {}

        @Override
        public void failed(StandingOfferIntent intent, Throwable fault, String cause) {
            LOG.warn("the {} cannot offer {}: {}", trader.role(), intent.purpose(), cause);
        }
    }
}
