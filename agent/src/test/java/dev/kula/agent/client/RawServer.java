package dev.kula.agent.client;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.bouncycastle.jcajce.provider.digest.SHA1;

/** A server on loopback that writes whatever bytes a test likes, including what no HTTP library would send. */
final class RawServer implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> clients = new CopyOnWriteArrayList<>();

    /** Completes when a write fails because the client has closed the connection. */
    final CompletableFuture<Void> hungUp = new CompletableFuture<>();

    interface Script {
        void answer(Peer peer) throws IOException, InterruptedException;
    }

    /** A connection whose request has been read up to its body. */
    record Peer(String head, OutputStream out) {
        void write(String text) throws IOException {
            out.write(text.getBytes(StandardCharsets.ISO_8859_1));
        }

        void forEver(String text, long pauseMillis) throws IOException, InterruptedException {
            while (true) {
                write(text);
                Thread.sleep(pauseMillis);
            }
        }

        /** The handshake of RFC 6455. */
        void upgrade() throws IOException {
            String key = head.replaceFirst("(?is).*sec-websocket-key: *(\\S+).*", "$1");
            var digest = new SHA1.Digest();
            byte[] accept =
                    digest.digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(StandardCharsets.UTF_8));
            write(
                    "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                            + Base64.getEncoder().encodeToString(accept) + "\r\n\r\n");
        }
    }

    RawServer(Script script) throws IOException {
        Thread.startVirtualThread(() -> {
            try {
                while (true) {
                    Socket client = server.accept();
                    clients.add(client);
                    Thread.startVirtualThread(() -> serve(client, script));
                }
            } catch (IOException closed) {
                // The test is over.
            }
        });
    }

    private void serve(Socket client, Script script) {
        try {
            var reader =
                    new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.ISO_8859_1));
            String head = reader.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
            script.answer(new Peer(head, client.getOutputStream()));
        } catch (IOException | UncheckedIOException | InterruptedException e) {
            hungUp.complete(null);
        }
    }

    /** A WebSocket frame: its first byte, which holds the final bit and the opcode, and under 64 KiB of payload. */
    static String frame(int firstByte, String payload) {
        int size = payload.length();
        String length = size < 126 ? "" + (char) size : "" + (char) 126 + (char) (size >> 8) + (char) (size & 0xff);
        return (char) firstByte + length + payload;
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + server.getLocalPort());
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket client : clients) {
            client.close();
        }
    }
}
