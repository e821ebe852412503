package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A coordinator in a process of its own with a 256 MiB heap, and unruly clients from other loopback addresses. */
class FloodTest extends OnDevnet {
    private static final String UPGRADE = """
            GET /api/v1/stream HTTP/1.1\r
            Host: kula\r
            Connection: Upgrade\r
            Upgrade: websocket\r
            Sec-WebSocket-Version: 13\r
            Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r
            \r
            """;

    private static final String POST = "POST /api/v1/offers HTTP/1.1\r\nHost: kula\r\nContent-Length: ";

    private final Signer honest = wallet(x);
    private final List<Socket> sockets = new ArrayList<>();
    private Process process;
    private URI address;

    /** The process under test. Its one line of output is its address. */
    static final class Served {
        private Served() {}

        public static void main(String[] arguments) throws IOException {
            // Longer than the test, so that no deadline frees memory, or cuts off the honest on a busy machine.
            ClientLimits limits = withPatience(Duration.ofMinutes(10));
            try (var served = Coordinator.start(
                    CoordinatorSettings.of(Json.read(arguments[0], NetworkConfig.class), Path.of(arguments[1]))
                            .withLimits(limits))) {
                System.out.println(served.address());
                System.in.readAllBytes();
            }
        }
    }

    private static ClientLimits withPatience(Duration patience) {
        ClientLimits usual = ClientLimits.DEFAULT;
        return new ClientLimits(
                usual.addressRate(), usual.ownerRate(), usual.connections(), patience, usual.bookLines());
    }

    @Override
    URI address() {
        return address;
    }

    @AfterEach
    void stop() throws IOException {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Test
    @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anHonestOfferGetsThroughSlowAndFloodingClients(@TempDir Path folder) throws IOException {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "needs more than one loopback address");
        Path log = folder.resolve("log");
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Served.class.getName(),
                        Json.write(network),
                        folder.resolve("flood.db").toString())
                .redirectError(log.toFile())
                .start();
        address = URI.create(process.inputReader().readLine());

        fillTheBook();
        assertServesTheHonest();
        leaveAnswersUnread();
        assertServesTheHonest();
        sendAllButTheLastByte();
        assertServesTheHonest();
        loiter();
        assertServesTheHonest();

        assertThat(process.isAlive()).isTrue();
        assertThat(Files.readString(log)).doesNotContain("OutOf", "ERROR");
    }

    @Test
    void clientsThatTrickleOrNeverSayHelloAreCutOff() throws IOException {
        restart(settings.withLimits(withPatience(Duration.ofSeconds(1))));
        address = coordinator.address();

        List<Socket> trickling = startRequests();
        await().pollInterval(Duration.ofMillis(100)).until(() -> {
            trickling.removeIf(socket -> !write(socket, new byte[] {'x'}));
            return trickling.isEmpty();
        });
        // On a busy machine one may be cut off before it has been challenged.
        await().pollInSameThread().ignoreException(SocketException.class).until(() -> {
            byte[] untilCutOff = open(10, UPGRADE, new byte[0]).getInputStream().readAllBytes();
            return new String(untilCutOff, StandardCharsets.ISO_8859_1).contains("challenge");
        });
    }

    private void assertServesTheHonest() {
        place(offer(x, 10, y).by(honest));
        new ScriptedOwner(honest).connect(address);
    }

    /** Offers that give a relay need no funds, so anyone can make them. */
    private void fillTheBook() {
        ScriptedOwner maker = new ScriptedOwner(Signer.random(RANDOM)).connect(address);
        Answer answer;
        int posted = 0;
        do {
            String prefix = "%" + posted++ + "x".repeat(110);
            List<OfferLine> lines = IntStream.range(0, 4095)
                    .mapToObj(n -> OfferLine.of(new RelayAsset(prefix + n), BigInteger.TEN.pow(60), BigInteger.ONE))
                    .toList();
            answer = post(offer(new RelayAsset("%r"), 1, y)
                    .with(draft -> draft.want = lines)
                    .by(maker.signer));
        } while (answer.status() == 201 && posted < 100);
        answer.assertProblem(503, "book-full", "lines");
        JsonNode page = get("/offers?limit=1000");
        assertThat(page.path("items")).hasSize(2);
        assertThat(page.path("next").asText()).isEqualTo("2");
    }

    private void leaveAnswersUnread() throws IOException {
        for (int client = 0; client < 12; client++) {
            open(client % 3, "GET /api/v1/offers HTTP/1.1\r\nHost: kula\r\n\r\n".repeat(30), new byte[0]);
        }
    }

    /** 300 MiB of bodies and as much of frames, none of which ever ends. */
    private void sendAllButTheLastByte() throws IOException {
        int size = 1 << 20;
        byte[] frame = ByteBuffer.allocate(size)
                .put((byte) 0x81)
                .put((byte) 0xff)
                .putLong(size)
                .array();
        for (int client = 0; client < 300; client++) {
            open(client % 8, POST + size + "\r\n\r\n", new byte[size - 1]);
            Socket stream = open(client % 8, UPGRADE, new byte[0]);
            try {
                stream.getInputStream().read();
                stream.getOutputStream().write(frame);
            } catch (SocketException cutOff) {
                stream.close();
            }
        }
    }

    /** More connections than an address may have, then three that never finish a request or say hello. */
    private void loiter() throws IOException {
        Socket oldest = open(9, "", new byte[0]);
        for (int client = 0; client < ClientLimits.DEFAULT.connections() / 4; client++) {
            open(9, "", new byte[0]);
        }
        assertThat(oldest.getInputStream().read()).isEqualTo(-1);

        startRequests();
        open(10, UPGRADE, new byte[0]);
    }

    /** One is in its header, and one in its body. */
    private List<Socket> startRequests() throws IOException {
        return new ArrayList<>(List.of(
                open(10, "GET /health HTTP/1.1\r\nSlow: ", new byte[0]), open(10, POST + "1000\r\n\r\n", new byte[0])));
    }

    private Socket open(int client, String head, byte[] body) throws IOException {
        var socket = new Socket();
        sockets.add(socket);
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(30_000);
        socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) (2 + client)}), 0));
        socket.connect(new InetSocketAddress(address.getHost(), address.getPort()));
        write(socket, head.getBytes(StandardCharsets.US_ASCII));
        write(socket, body);
        return socket;
    }

    /** Whether the coordinator was still listening. */
    private static boolean write(Socket socket, byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
            return true;
        } catch (IOException cutOff) {
            return false;
        }
    }
}
