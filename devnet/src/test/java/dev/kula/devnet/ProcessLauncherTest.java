package dev.kula.devnet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@DisabledIfSystemProperty(named = "kula.containers", matches = ".*", disabledReason = "the nodes are not processes")
class ProcessLauncherTest {
    /** Starts a node and waits to be killed. */
    static final class Parent {
        public static void main(String[] arguments) throws Exception {
            System.out.println(LocalNode.start(Devnet.FIRST, Duration.ZERO, 0).rpc());
            Thread.sleep(60_000);
        }
    }

    @Test
    void noChildOutlivesAJvmThatIsKilled() throws Exception {
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin/java").toString(),
                        "--class-path",
                        System.getProperty("java.class.path"),
                        "-Dkula.root=" + System.getProperty("kula.root"),
                        "-Dkula.node=" + System.getProperty("kula.node", "anvil"),
                        Parent.class.getName())
                .start();
        List<ProcessHandle> children;
        try {
            assertThat(jvm.inputReader(UTF_8).readLine()).startsWith("http://127.0.0.1:");
            children = jvm.descendants().toList();
        } finally {
            jvm.destroyForcibly();
        }

        assertThat(children).hasSize(2);
        await().until(() -> children.stream().noneMatch(ProcessLauncherTest::runs));
    }

    @Test
    void theNodeIsTheOneThatThePropertyNames() {
        try (LocalNode node = LocalNode.start(Devnet.FIRST, Duration.ZERO, 0)) {
            assertThat(node.ask(node.web3j().web3ClientVersion()).getWeb3ClientVersion())
                    .startsWithIgnoringCase(System.getProperty("kula.node", "anvil"));
        }
    }

    @Test
    void aPortInUseIsNamedAndTheOtherChainIsStopped() throws Exception {
        List<ProcessHandle> before = ProcessHandle.current().children().toList();
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> Devnet.start(DevnetOptions.DEFAULT.withPorts(taken.getLocalPort(), 0)))
                    .isInstanceOf(DevnetException.class)
                    .hasMessageStartingWith("port " + taken.getLocalPort() + " is in use");
        }
        assertThat(ProcessHandle.current().children()).isSubsetOf(before);
    }

    @Test
    void aNodeThatFailsToStartIsQuoted() {
        assertThatThrownBy(() -> new ProcessLauncher(AnvilBinary.find()).launch(List.of("--no-such-option"), 0))
                .hasMessageContainingAll("did not start", "--no-such-option");
    }

    @Test
    void anvilIsSoughtByNameThenInTheCheckoutThenOnThePath(@TempDir Path directory) throws Exception {
        String checkout = System.getProperty("kula.root");
        String empty = directory.toString();
        assertThatThrownBy(() -> AnvilBinary.find(null, empty, empty)).hasMessageContaining("cannot find anvil");
        assertThatThrownBy(() -> AnvilBinary.find(empty, checkout, null)).hasMessageContaining("not a program");

        Path own = Files.createFile(directory.resolve("anvil"));
        assertThat(own.toFile().setExecutable(true)).isTrue();
        assertThat(AnvilBinary.find(own.toString(), checkout, null)).isEqualTo(own);
        assertThat(AnvilBinary.find(null, checkout, empty).toString()).contains("node_modules");
        assertThat(AnvilBinary.find(null, empty, empty)).isEqualTo(own);
    }

    /** An orphan that nobody has reaped counts as alive, but has no command. */
    private static boolean runs(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }
}
