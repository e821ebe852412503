package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The network file: the market, chains and assets that a party trusts.
 *
 * @param market names one coordinator's market; nothing signed for it is valid in another
 * @param reactionTime the step between deadlines. It must be long enough to see a claim on one chain, wait out the
 *     grace period, and get a claim final on another, allowing for clock skew and a restart.
 * @param caCert vouches for the coordinator's TLS certificate; if null, the public authorities do
 */
public record NetworkConfig(
        int version,
        Bytes32 market,
        URI coordinator,
        Duration reactionTime,
        List<ChainConfig> chains,
        List<AssetListing> assets,
        @JsonSetter(nulls = Nulls.SET) @Nullable TrustedCertificates caCert) {
    public static final int VERSION = 1;
    public static final URI LOCAL_COORDINATOR = URI.create("http://127.0.0.1:7420");
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.[0-9]{1,3}){3}|\\[[0:]*:0*1]");

    public NetworkConfig {
        Require.that(version == VERSION, "this release reads network files of version 1, not " + version);
        chains = List.copyOf(chains);
        assets = List.copyOf(assets);
        requireHttp(coordinator, "coordinator");
        Require.wholeSeconds(reactionTime, "reactionTime");
        Require.that(!chains.isEmpty(), "a network needs a chain");
        Require.that(
                chains.stream().map(ChainConfig::id).distinct().count() == chains.size(), "a chain is listed twice");
    }

    public NetworkConfig(
            int version,
            Bytes32 market,
            URI coordinator,
            Duration reactionTime,
            List<ChainConfig> chains,
            List<AssetListing> assets) {
        this(version, market, coordinator, reactionTime, chains, assets, null);
    }

    public static void requireHttp(URI address, String name) {
        Require.that(
                ("http".equals(address.getScheme()) || "https".equals(address.getScheme()))
                        && address.getHost() != null,
                name + " must be an http:// or https:// address");
    }

    public Optional<ChainConfig> chain(ChainId id) {
        return chains.stream().filter(chain -> chain.id().equals(id)).findFirst();
    }

    /** The Htlc's address on one of this network's chains. */
    public Address htlc(ChainId id) {
        return chain(id)
                .orElseThrow(() -> new IllegalArgumentException("the network has no chain " + id))
                .htlc();
    }

    /** The JointHtlc's address on a chain, if the market has joint locks there. */
    public Optional<Address> jointContract(ChainId id) {
        return chain(id).map(ChainConfig::joint).map(JointContract::address);
    }

    /** How long an agent leaves a claim or refund to the coordinator's relayer before it sends its own. */
    public Duration grace() {
        return reactionTime.dividedBy(6);
    }

    /** A node whose newest block is older than this is lagging, and an agent will not lock on its word. */
    public Duration oldestHead() {
        return reactionTime.dividedBy(3);
    }

    public AssetCatalog catalog() {
        return new AssetCatalog(assets);
    }

    public NetworkConfig withCoordinator(URI address) {
        return new NetworkConfig(version, market, address, reactionTime, chains, assets, caCert);
    }

    public NetworkConfig withCaCert(@Nullable TrustedCertificates trusted) {
        return new NetworkConfig(version, market, coordinator, reactionTime, chains, assets, trusted);
    }

    /** Whether others on the network can read and change what passes between this party and the coordinator. */
    public boolean isCoordinatorExposed() {
        return "http".equals(coordinator.getScheme())
                && !LOOPBACK.matcher(coordinator.getHost()).matches();
    }

    public NetworkConfig withReactionTime(Duration time) {
        return new NetworkConfig(version, market, coordinator, time, chains, assets, caCert);
    }

    public NetworkConfig withChains(UnaryOperator<ChainConfig> change) {
        return new NetworkConfig(
                version,
                market,
                coordinator,
                reactionTime,
                chains.stream().map(change).toList(),
                assets,
                caCert);
    }

    /** The same market, with this chain and no other. */
    public NetworkConfig only(ChainConfig chain) {
        return new NetworkConfig(version, market, coordinator, reactionTime, List.of(chain), assets, caCert);
    }

    /** Lists an asset, in place of its earlier listing if it has one. */
    public NetworkConfig withListing(AssetListing listing) {
        return withAssets(Stream.concat(
                        assets.stream().map(each -> each.asset().equals(listing.asset()) ? listing : each),
                        Stream.of(listing))
                .distinct()
                .toList());
    }

    public NetworkConfig withAssets(List<AssetListing> listings) {
        return new NetworkConfig(version, market, coordinator, reactionTime, chains, listings, caCert);
    }
}
