package dev.kula.cli.endtoend;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;

/** One address in front of several coordinators. Each connection goes to the next of them that answers. */
final class RoundRobinProxy implements AutoCloseable {
    private final ServerSocket front;
    private final List<Integer> ports;
    private int turn;

    RoundRobinProxy(int port, List<Integer> ports) throws IOException {
        this.front = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
        this.ports = ports;
        Thread.startVirtualThread(this::serve);
    }

    private void serve() {
        try {
            while (true) {
                join(front.accept());
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void join(Socket client) throws IOException {
        for (int tried = 0; tried < ports.size(); tried++) {
            try {
                var server = new Socket(InetAddress.getLoopbackAddress(), ports.get(turn++ % ports.size()));
                Thread.startVirtualThread(() -> pipe(client, server));
                Thread.startVirtualThread(() -> pipe(server, client));
                return;
            } catch (IOException dead) {
                // The next may answer.
            }
        }
        client.close();
    }

    private static void pipe(Socket from, Socket to) {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException hungUp) {
            // Closing both passes that on.
        }
    }

    @Override
    public void close() throws IOException {
        front.close();
    }
}
