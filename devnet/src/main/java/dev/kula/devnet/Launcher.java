package dev.kula.devnet;

import java.net.URI;
import java.util.List;

/** Somewhere to run anvil. */
interface Launcher {
    /** Returns once anvil listens on the given port of loopback, or on a free one for port 0. */
    Running launch(List<String> arguments, int port);

    record Running(URI rpc, Runnable stop) {}

    /** Local processes, unless the build's {@code containers} profile names its own launcher. */
    static Launcher configured() {
        String name = System.getProperty("kula.launcher");
        if (name == null) {
            return new ProcessLauncher(AnvilBinary.find());
        }
        try {
            return Class.forName(name)
                    .asSubclass(Launcher.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new DevnetException("cannot load the launcher that kula.launcher names", e);
        }
    }
}
