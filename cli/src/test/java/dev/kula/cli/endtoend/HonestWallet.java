package dev.kula.cli.endtoend;

import static org.awaitility.Awaitility.await;

import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The wallet under test in one market, run through the {@code kula} command, with the scripted coordinator that it
 * connects to. {@code -Dkula.wallet=LAUNCHER} runs another build's command instead of today's.
 */
final class HonestWallet implements AutoCloseable {
    static final Address ADDRESS = LocalMarket.account(1).address();
    private static final KulaBuildUnderTest BUILD = KulaBuildUnderTest.named("kula.wallet");

    final NetworkConfig network;
    final ScriptedCoordinator coordinator;
    final Path journal;
    private final Path home;
    private final Path phrase;
    private final List<KulaProcess> processes = new ArrayList<>();

    HonestWallet(LocalMarket market, NetworkConfig chains) throws IOException {
        Bytes32 id = Bytes32.random(new SecureRandom());
        coordinator = new ScriptedCoordinator(id);
        network = new NetworkConfig(
                NetworkConfig.VERSION,
                id,
                coordinator.address(),
                chains.reactionTime(),
                chains.chains(),
                chains.assets());
        home = Files.createTempDirectory(market.home, "wallet");
        journal = home.resolve("wallet.journal");
        phrase = market.phrase;
        NetworkFile.write(home.resolve("network.json"), network);
    }

    CommandResult tryOffer(String give, String want, String... options) {
        List<String> arguments = new ArrayList<>(List.of("offer", "add", "--json", "--give", give, "--want", want));
        arguments.addAll(List.of(options));
        return BUILD.run(home, withKey(1, journal, arguments));
    }

    Bytes32 offer(String give, String want, String... options) {
        return Bytes32.parse(tryOffer(give, want, options).json().path("id").asText());
    }

    /** Returns once the agent has connected. */
    KulaProcess startAgent() {
        int before = coordinator.hellos();
        KulaProcess agent = start(withKey(1, journal, List.of("agent"))).says("connected to the coordinator");
        await().atMost(KulaProcess.PATIENCE).until(() -> coordinator.hellos() > before);
        return agent;
    }

    KulaProcess startTrade(String give, String want) {
        return start(withKey(1, journal, List.of("trade", "--give", give, "--want", want)));
    }

    KulaProcess startRescue() {
        return start(withKey(1, journal, List.of("rescue", "--wait")));
    }

    /** A watchtower has a key of its own, and no sight of the wallet's journal. */
    KulaProcess startWatchtower() {
        return start(withKey(3, home.resolve("watchtower.journal"), List.of("watch", ADDRESS.toString())));
    }

    /** Removes the journal and every file beside it that bears its name. */
    void loseJournal() throws IOException {
        try (var files = Files.newDirectoryStream(home, journal.getFileName() + "*")) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    private KulaProcess start(List<String> arguments) {
        processes.add(BUILD.start(home, arguments));
        return processes.getLast();
    }

    private List<String> withKey(int account, Path file, List<String> arguments) {
        Stream<Object> key =
                Stream.of("--home", home, "--mnemonic-file", phrase, "--account", account, "--journal", file);
        return Stream.concat(arguments.stream(), key).map(Object::toString).toList();
    }

    /** What its commands have said, to explain a failure. */
    String log() {
        return processes.stream()
                .flatMap(process -> process.err().lines())
                .filter(line -> !line.contains("is not a live offer"))
                .limit(200)
                .collect(Collectors.joining("\n"));
    }

    @Override
    public void close() {
        processes.forEach(KulaProcess::close);
        coordinator.close();
    }
}
