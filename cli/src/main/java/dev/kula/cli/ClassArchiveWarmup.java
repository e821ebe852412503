package dev.kula.cli;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the usual commands once, so that the launcher can archive the classes that they load and start sooner. It works in
 * a folder of its own, against a server of its own on loopback, so most of the commands fail after their first request.
 */
public final class ClassArchiveWarmup {
    private static final String PHRASE = "test ".repeat(11) + "junk";
    private static final byte[] ANSWER =
            "{\"jsonrpc\":\"2.0\",\"id\":0,\"result\":\"0x2\"}".getBytes(StandardCharsets.UTF_8);
    private static final String ADDRESS = "0x" + "1".repeat(40);

    private ClassArchiveWarmup() {}

    /** Takes an empty folder, and then the folder of the examples. */
    public static void main(String[] folders) throws IOException {
        Path home = Path.of(folders[0]);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, ANSWER.length);
                exchange.getResponseBody().write(ANSWER);
            }
        });
        server.start();
        String network = Files.writeString(
                        home.resolve("network.json"),
                        network(server.getAddress().getPort()))
                .toString();
        String key = "--account 1 --mnemonic-file "
                + Files.writeString(home.resolve("phrase"), PHRASE).getFileName();

        run(List.of("--help"));
        for (String example : List.of("art-for-ether.json", "board-games.txt")) {
            for (String options : List.of("--max-legs 0", "--max-legs 3 --json", "--time-limit 50ms")) {
                run(Stream.concat(
                                Stream.of("match", Path.of(folders[1], example).toString()),
                                Stream.of(options.split(" ")))
                        .toList());
            }
        }
        for (String line : List.of(
                "offer add --give 1_A --want 2_B -y " + key,
                "offer list " + key,
                "wallet balances " + key,
                "history " + key,
                "inspect " + ADDRESS,
                "book")) {
            run(Stream.concat(
                            Stream.of(line.split(" "))
                                    .map(word -> word.equals("phrase")
                                            ? home.resolve(word).toString()
                                            : word.replace('_', ' ')),
                            Stream.of("--home", home.toString(), "--network", network))
                    .toList());
        }
        System.exit(0);
    }

    private static void run(List<String> arguments) {
        var log = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        Kula.run(new PrintWriter(Writer.nullWriter()), log, arguments.toArray(String[]::new));
    }

    private static String network(int port) {
        return """
                {"version": 1, "market": "%1$s", "coordinator": "http://127.0.0.1:%2$d", "reactionTime": 30,
                 "chains": [{"id": "eip155:1", "rpc": ["http://127.0.0.1:%2$d"], "htlc": "%3$s", "codeHash": "%1$s",
                   "deployedAt": 0, "finality": "1", "blockTime": 1, "pollMillis": 200, "gasReserve": "0", "maxFeePerGas": "1"}],
                 "assets": [{"symbol": "A", "asset": "eip155:1/slip44:60", "decimals": 18, "price": "2"},
                   {"symbol": "B", "asset": "eip155:1/erc20:%3$s", "decimals": 6, "price": "1"}]}
                """.formatted("0x" + "1".repeat(64), port, ADDRESS);
    }
}
