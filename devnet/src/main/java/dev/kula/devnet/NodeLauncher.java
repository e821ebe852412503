package dev.kula.devnet;

import java.net.URI;
import java.util.List;

/** Somewhere to run a node. */
interface NodeLauncher {
    /** Returns once the node listens on the given port of loopback, or on a free one for port 0. */
    Running launch(List<String> arguments, int port);

    record Running(URI rpc, Runnable stop) {}

    /** Where anvil runs: in local processes, unless {@code -Dkula.containers} is given, which also makes Maven build the other launcher. */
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
