package dev.kula.devnet;

import java.net.URI;
import java.util.List;

/** Starts a node, in a local process or in a container. */
interface NodeLauncher {
    /** Returns once the node listens on the given port of loopback, or on a free one for port 0. */
    Running launch(List<String> arguments, int port);

    record Running(URI rpc, Runnable stop) {}

    /**
     * The launcher for anvil. It uses local processes unless {@code -Dkula.containers} is set, which also makes Maven
     * build the container launcher.
     */
    static NodeLauncher configured() {
        if (System.getProperty("kula.containers") == null) {
            return new ProcessLauncher(AnvilBinary.find());
        }
        try {
            return Class.forName("dev.kula.devnet.ContainerLauncher")
                    .asSubclass(NodeLauncher.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new DevnetException("this build cannot use containers; build it with -Dkula.containers", e);
        }
    }
}
