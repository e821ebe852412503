package dev.kula.bench.load;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Posts offers as fast as they are acknowledged, one in flight on each connection. It writes prepared bytes from one
 * thread, since a full HTTP client would take much of the CPU that it shares with the coordinator.
 */
final class OfferFlooder implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 60_000;
    private static final Pattern LENGTH = Pattern.compile("(?i)\r\ncontent-length: *(\\d+)");

    private final Selector selector = Selector.open();
    private final List<byte[]> requests;
    private final List<Integer> acknowledged = new ArrayList<>();
    private int sent;

    /** One connection and the request that it is waiting on. */
    private static final class Connection {
        final SocketChannel channel;
        final ByteBuffer answer = ByteBuffer.allocate(1 << 14);
        int request;
        long began;

        Connection(SocketChannel channel) {
            this.channel = channel;
        }
    }

    OfferFlooder(List<byte[]> requests) throws IOException {
        this.requests = requests;
    }

    static byte[] request(String offer) {
        return ("POST /api/v1/offers HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                        + offer.length() + "\r\n\r\n" + offer)
                .getBytes(StandardCharsets.US_ASCII);
    }

    void open(URI coordinator, int connections) throws IOException {
        for (int i = 0; i < connections; i++) {
            var connection = new Connection(
                    SocketChannel.open(new InetSocketAddress(coordinator.getHost(), coordinator.getPort())));
            connection
                    .channel
                    .setOption(StandardSocketOptions.TCP_NODELAY, true)
                    .configureBlocking(false);
            connection.channel.register(selector, SelectionKey.OP_READ, connection);
            send(connection);
        }
    }

    /** Posts until this many offers in total are acknowledged, and leaves the next ones in flight. */
    LatencyRecorder runUntil(int total) throws IOException {
        var latencies = new LatencyRecorder();
        while (acknowledged.size() < total) {
            if (selector.select(PATIENCE_MILLIS) == 0) {
                throw new IllegalStateException("the coordinator acknowledged no offer for a minute");
            }
            for (SelectionKey key : selector.selectedKeys()) {
                var connection = (Connection) key.attachment();
                if (isAcknowledged(connection)) {
                    latencies.addSince(connection.began);
                    acknowledged.add(connection.request);
                    send(connection);
                }
            }
            selector.selectedKeys().clear();
        }
        return latencies;
    }

    /** The indexes of the requests that got a 201. */
    List<Integer> acknowledged() {
        return acknowledged;
    }

    private void send(Connection connection) throws IOException {
        if (sent < requests.size()) {
            connection.request = sent++;
            connection.began = System.nanoTime();
            ByteBuffer bytes = ByteBuffer.wrap(requests.get(connection.request));
            while (bytes.hasRemaining()) {
                connection.channel.write(bytes);
            }
        }
    }

    private static boolean isAcknowledged(Connection connection) throws IOException {
        if (connection.channel.read(connection.answer) < 0) {
            throw new IllegalStateException("the coordinator closed a connection");
        }
        var text = new String(connection.answer.array(), 0, connection.answer.position(), StandardCharsets.ISO_8859_1);
        int head = text.indexOf("\r\n\r\n");
        if (head < 0) {
            return false;
        }
        Matcher length = LENGTH.matcher(text);
        if (length.find() && text.length() < head + 4 + Integer.parseInt(length.group(1))) {
            return false;
        }
        if (!text.startsWith("HTTP/1.1 201")) {
            throw new IllegalStateException("an offer was not taken in: " + text);
        }
        connection.answer.clear();
        return true;
    }

    @Override
    public void close() throws IOException {
        for (SelectionKey key : selector.keys()) {
            key.channel().close();
        }
        selector.close();
    }
}
