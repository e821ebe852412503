package dev.kula.cli.endtoend;

import dev.kula.agent.Agent;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.keys.Mnemonic;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.SampleAssets;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A devnet with the sample assets and a home folder that points at it, for commands to run against. */
final class LocalMarket implements AutoCloseable {
    final Devnet devnet;
    final NetworkConfig network;
    final Path home;
    final Path phrase;

    LocalMarket(Path home) throws IOException {
        this(home, SampleAssets::install);
    }

    LocalMarket(Path home, Function<Devnet, NetworkConfig> assets) throws IOException {
        this(home, DevnetOptions.DEFAULT, assets);
    }

    LocalMarket(Path home, DevnetOptions options, Function<Devnet, NetworkConfig> assets) throws IOException {
        this.devnet = Devnet.start(options);
        this.network = assets.apply(devnet)
                .withCoordinator(URI.create("http://127.0.0.1:" + KulaProcess.freePort()))
                .withChains(chain -> chain.withPollMillis(50));
        this.home = home;
        this.phrase = Files.writeString(home.resolve("phrase"), Devnet.MNEMONIC);
        NetworkFile.write(home.resolve("network.json"), network);
    }

    static Signer account(int number) {
        return Mnemonic.account(Devnet.MNEMONIC, number);
    }

    Path journal(int account) {
        return home.resolve(account + ".journal");
    }

    CoordinatorSettings settings() {
        return CoordinatorSettings.of(network, home.resolve("coordinator.db"))
                .withPort(network.coordinator().getPort())
                .withRelayer(account(0))
                .withRoundInterval(Duration.ofMillis(100));
    }

    Agent agent(int account, UnaryOperator<SeatEffectRunner> wrap) {
        return Agent.start(network, account(account), journal(account), wrap);
    }

    Agent agent(int account) {
        return agent(account, UnaryOperator.identity());
    }

    List<String> as(int account, String... arguments) {
        Stream<Object> wallet = Stream.of(
                "--home", home, "--mnemonic-file", phrase, "--account", account, "--journal", journal(account));
        return Stream.concat(Stream.of(arguments), wallet).map(Object::toString).toList();
    }

    CommandResult run(int account, String... arguments) {
        return CommandResult.kula(as(account, arguments).toArray());
    }

    String offer(int account, String give, String want) {
        return run(account, "offer", "add", "--give", give, "--want", want, "--json")
                .json()
                .path("id")
                .asText();
    }

    List<String> swapStates() {
        return new CoordinatorClient(network.coordinator())
                .swaps().stream().map(swap -> swap.path("state").asText()).toList();
    }

    /** In whole tokens. */
    String balance(int account, String symbol) {
        ChainAsset asset = network.catalog().resolve(symbol);
        BigInteger units = NetworkOptions.connect(network)
                .get(asset.chain())
                .balance(account(account).address(), asset);
        return network.catalog().wholeTokens(new Amount(asset, units)).toPlainString();
    }

    @Override
    public void close() {
        devnet.close();
    }
}
