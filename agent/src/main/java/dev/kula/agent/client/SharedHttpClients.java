package dev.kula.agent.client;

import dev.kula.protocol.network.TrustedCertificates;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Each HTTP client has threads of its own, so all callers that trust the same certificates share one. */
public final class SharedHttpClients {
    private static final Map<Optional<TrustedCertificates>, HttpClient> CLIENTS = new ConcurrentHashMap<>();

    private SharedHttpClients() {}

    static HttpClient trusting(@Nullable TrustedCertificates caCert) {
        return CLIENTS.computeIfAbsent(Optional.ofNullable(caCert), SharedHttpClients::newClient);
    }

    /** Call it just before the process exits. The JVM would otherwise wait 0.3 s for each client's selector thread. */
    public static void shutDown() {
        CLIENTS.values().forEach(HttpClient::shutdownNow);
    }

    private static HttpClient newClient(Optional<TrustedCertificates> caCert) {
        var builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
        caCert.ifPresent(trusted -> builder.sslContext(trusted.sslContext()));
        return builder.build();
    }
}
