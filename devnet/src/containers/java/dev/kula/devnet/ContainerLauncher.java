package dev.kula.devnet;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/** Runs anvil in Foundry's image. Testcontainers removes the container if this JVM dies first. */
final class ContainerLauncher implements NodeLauncher {
    private static final String IMAGE = "ghcr.io/foundry-rs/foundry:v1.7.1";
    private static final int RPC_PORT = 8545;

    @Override
    public Running launch(List<String> arguments, int port) {
        var onLoopback = port == 0 ? Ports.Binding.bindIp("127.0.0.1") : Ports.Binding.bindIpAndPort("127.0.0.1", port);
        GenericContainer<?> container = new GenericContainer<>(IMAGE);
        container
                .withExposedPorts(RPC_PORT)
                .withCommand(Stream.concat(Stream.of("--host", "0.0.0.0"), arguments.stream())
                        .toArray(String[]::new))
                .withCreateContainerCmdModifier(create -> create.withEntrypoint("anvil"))
                .withCreateContainerCmdModifier(create -> Objects.requireNonNull(create.getHostConfig())
                        .withPortBindings(new PortBinding(onLoopback, ExposedPort.tcp(RPC_PORT))))
                .waitingFor(Wait.forLogMessage("Listening on .*", 1))
                .start();
        return new Running(URI.create("http://127.0.0.1:" + container.getMappedPort(RPC_PORT)), container::stop);
    }
}
