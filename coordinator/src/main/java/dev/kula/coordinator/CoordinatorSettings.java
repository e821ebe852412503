package dev.kula.coordinator;

import dev.kula.coordinator.api.TlsIdentity;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.TrustedProxies;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.matching.Options;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Proposal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a coordinator runs. Start from {@link #of}.
 *
 * @param port 0 for any free one
 * @param relayer pays for claims and refunds; without one, agents send their own
 * @param matching the options for matching, whose cap must be from 2 to 64 legs
 * @param roundInterval null if rounds run only when {@link Coordinator#runRound} is called
 * @param acceptWindow how long seats have to accept a proposal
 * @param lockWindow how long they then have until every lock is final
 * @param releaseWindow how long they then have to release, unless the deadlines leave less
 * @param tls null to serve plain HTTP
 * @param pruneAfter how long closed offers are kept, or null for ever
 * @param bond what crossing seats must have bonded, or null for nothing
 */
public record CoordinatorSettings(
        NetworkConfig network,
        DatabaseAddress database,
        String host,
        int port,
        @Nullable Signer relayer,
        RelayerBudget relayerBudget,
        Options matching,
        @Nullable Duration roundInterval,
        Duration acceptWindow,
        Duration lockWindow,
        Duration releaseWindow,
        ClientLimits limits,
        @Nullable TlsIdentity tls,
        TrustedProxies proxies,
        @Nullable Duration pruneAfter,
        @Nullable BondRequirement bond) {

    public CoordinatorSettings {
        Require.that(port >= 0 && port <= 65_535, "a port lies between 0 and 65535");
        Require.that(
                matching.maxLegs() != Options.NO_CAP && matching.maxLegs() <= Proposal.MOST_SEATS,
                "a coordinator needs a cap of 2 to 64 legs, since a swap has at most 64 seats");
        Require.that(roundInterval == null || roundInterval.toMillis() > 0, "the time between rounds must be above 0");
        Require.wholeSeconds(acceptWindow, "the accept window");
        Require.wholeSeconds(lockWindow, "the lock window");
        Require.wholeSeconds(releaseWindow, "the release window");
        Require.that(pruneAfter == null || pruneAfter.toMinutes() >= 1, "closed offers must be kept for at least 1m");
        if (bond != null) {
            bond.requireFits(network);
        }
    }

    /**
     * The defaults: a free port on loopback, no relayer, a round a second, and 10, 60 and 30 s to accept, lock and
     * release.
     */
    public static CoordinatorSettings of(NetworkConfig network, DatabaseAddress database) {
        return new CoordinatorSettings(
                network,
                database,
                "127.0.0.1",
                0,
                null,
                RelayerBudget.DEFAULT,
                Options.DEFAULT,
                Duration.ofSeconds(1),
                Duration.ofSeconds(10),
                Duration.ofSeconds(60),
                Duration.ofSeconds(30),
                ClientLimits.DEFAULT,
                null,
                TrustedProxies.NONE,
                null,
                null);
    }

    public static CoordinatorSettings of(NetworkConfig network, Path file) {
        return of(network, new DatabaseAddress.File(file));
    }

    public CoordinatorSettings withHost(String name) {
        return with(draft -> draft.host = name);
    }

    public CoordinatorSettings withPort(int number) {
        return with(draft -> draft.port = number);
    }

    public CoordinatorSettings withRelayer(@Nullable Signer signer) {
        return with(draft -> draft.relayer = signer);
    }

    public CoordinatorSettings withRelayerBudget(RelayerBudget budget) {
        return with(draft -> draft.relayerBudget = budget);
    }

    public CoordinatorSettings withMatching(Options options) {
        return with(draft -> draft.matching = options);
    }

    public CoordinatorSettings withRoundInterval(@Nullable Duration interval) {
        return with(draft -> draft.roundInterval = interval);
    }

    public CoordinatorSettings withAcceptWindow(Duration window) {
        return with(draft -> draft.acceptWindow = window);
    }

    public CoordinatorSettings withLockWindow(Duration window) {
        return with(draft -> draft.lockWindow = window);
    }

    public CoordinatorSettings withReleaseWindow(Duration window) {
        return with(draft -> draft.releaseWindow = window);
    }

    public CoordinatorSettings withLimits(ClientLimits bounds) {
        return with(draft -> draft.limits = bounds);
    }

    public CoordinatorSettings withTls(@Nullable TlsIdentity identity) {
        return with(draft -> draft.tls = identity);
    }

    public CoordinatorSettings withProxies(TrustedProxies trusted) {
        return with(draft -> draft.proxies = trusted);
    }

    public CoordinatorSettings withPruneAfter(@Nullable Duration kept) {
        return with(draft -> draft.pruneAfter = kept);
    }

    public CoordinatorSettings withBond(@Nullable BondRequirement required) {
        return with(draft -> draft.bond = required);
    }

    private CoordinatorSettings with(Consumer<Builder> change) {
        var draft = new Builder();
        change.accept(draft);
        return new CoordinatorSettings(
                network,
                database,
                draft.host,
                draft.port,
                draft.relayer,
                draft.relayerBudget,
                draft.matching,
                draft.roundInterval,
                draft.acceptWindow,
                draft.lockWindow,
                draft.releaseWindow,
                draft.limits,
                draft.tls,
                draft.proxies,
                draft.pruneAfter,
                draft.bond);
    }

    /** A copy that can be changed. */
    private final class Builder {
        String host = host();
        int port = port();

        @Nullable
        Signer relayer = relayer();

        RelayerBudget relayerBudget = relayerBudget();
        Options matching = matching();

        @Nullable
        Duration roundInterval = roundInterval();

        Duration acceptWindow = acceptWindow();
        Duration lockWindow = lockWindow();
        Duration releaseWindow = releaseWindow();
        ClientLimits limits = limits();

        @Nullable
        TlsIdentity tls = tls();

        TrustedProxies proxies = proxies();

        @Nullable
        Duration pruneAfter = pruneAfter();

        @Nullable
        BondRequirement bond = bond();
    }
}
