package dev.kula.cli.endtoend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Follows guides as a reader does: each command goes to bash, in a new home folder and a stand-in for the checkout.
 * Only ports and ids are changed. An id that a guide shows in some output stands for the one that was really printed.
 */
final class GuideRunner implements AutoCloseable {
    private static final Pattern PORT = Pattern.compile("(?<=127\\.0\\.0\\.1:|--port )\\d+");
    private static final List<String> LINKED_FOLDERS = List.of("examples", "contracts");
    private static final int SHORT_ID = "0x12345678".length();
    private static final Pattern ID = Pattern.compile("0x\\p{XDigit}{8,}");

    /** What differs from run to run in a line of output. Three dots stand for anything. */
    private static final Pattern VARYING = Pattern.compile("(?<id>" + ID + ")|(?<number>\\d{4}-\\d\\d-\\d\\d"
            + "|\\d\\d:\\d\\d(:\\d\\d)?|(?<=127\\.0\\.0\\.1:)\\d+|(?<=leg )\\d+)|(?<gap> *\\.\\.\\. *)|(?<space> +)");

    private final Path home;
    private final Path checkout;
    private final Map<String, String> environment;
    private final Map<String, String> ports = new HashMap<>();
    private final Map<String, String> ids = new HashMap<>();
    private final Map<String, KulaProcess> terminals = new LinkedHashMap<>();
    private final List<String> running = new ArrayList<>();
    private String lastCommand = "";

    GuideRunner(Path home) throws IOException {
        this.home = home;
        checkout = Files.createDirectory(home.resolve("checkout"));
        for (String folder : LINKED_FOLDERS) {
            Files.createSymbolicLink(checkout.resolve(folder), KulaProcess.ROOT.resolve(folder));
        }
        // The real launcher would start a second Maven build inside this one.
        String java = ClassArchiveForTests.command(List.of()).stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(joining(" "));
        Path launcher = Files.writeString(checkout.resolve("kula"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
        Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
        // A reader types the password at a prompt.
        environment = Map.of(
                "KULA_PASSWORD_FILE",
                Files.writeString(home.resolve("typed"), "a long password\n").toString());
    }

    void follow(String page) throws IOException {
        List<GuidePage.Step> steps = GuidePage.steps(Files.readString(KulaProcess.ROOT.resolve(page)));
        assertThat(steps).as(page).isNotEmpty();
        for (GuidePage.Step step : steps) {
            switch (step) {
                case GuidePage.Run(String command) -> {
                    KulaProcess process = start(command);
                    assertThat(process.status())
                            .as("%s: %s%n%s", page, command, said(process))
                            .isZero();
                }
                case GuidePage.Start(String command, String readyText) -> {
                    // Several guides begin with the same sandbox, which a reader leaves running.
                    if (!running.contains(command)) {
                        running.add(command);
                        start(command).says(readyText);
                    }
                    lastCommand = command;
                }
                case GuidePage.Await(String text) ->
                    await().atMost(KulaProcess.PATIENCE)
                            .untilAsserted(() -> assertThat(running)
                                    .anySatisfy(command ->
                                            assertThat(said(terminal(command))).contains(text)));
                case GuidePage.ShownOutput(List<String> lines) -> lines.forEach(line -> requireInOutput(page, line));
            }
        }
    }

    /** The newest process whose command, as the guide gives it, holds these words. */
    KulaProcess terminal(String words) {
        return terminals.entrySet().stream()
                .filter(terminal -> terminal.getKey().contains(words))
                .map(Map.Entry::getValue)
                .reduce((older, newer) -> newer)
                .orElseThrow(() -> new AssertionError("no guide has run " + words));
    }

    private KulaProcess start(String command) {
        String typed = PORT.matcher(command)
                .replaceAll(port -> ports.computeIfAbsent(port.group(), shown -> "" + KulaProcess.freePort()))
                .replaceFirst("^\\./kula (sandbox|devnet)", "$0 --port 0");
        typed = ID.matcher(typed).replaceAll(id -> ids.getOrDefault(id.group(), id.group()));
        // With exec, a signal reaches the program and not a shell around it.
        var process = new KulaProcess(
                home, environment, "terminal", List.of("bash", "-c", "cd \"$0\" && exec " + typed, "" + checkout));
        terminals.remove(command);
        terminals.put(command, process);
        lastCommand = command;
        return process;
    }

    private void requireInOutput(String page, String shownLine) {
        if (shownLine.isBlank()) {
            return;
        }
        var pattern = new StringBuilder("(?m)^ *");
        List<String> shownIds = new ArrayList<>();
        String line = shownLine.strip();
        Matcher varying = VARYING.matcher(line);
        int from = 0;
        while (varying.find()) {
            pattern.append(Pattern.quote(line.substring(from, varying.start())));
            from = varying.end();
            if (varying.group("id") != null) {
                shownIds.add(varying.group());
                pattern.append("(0x\\p{XDigit}{" + (varying.group().length() - 2) + "})");
            } else if (varying.group("number") != null) {
                pattern.append("[\\d:-]+");
            } else {
                pattern.append(varying.group("gap") != null ? ".*" : " +");
            }
        }
        pattern.append(Pattern.quote(line.substring(from))).append(" *$");

        String output = said(terminal(lastCommand));
        Matcher real = Pattern.compile(pattern.toString()).matcher(output);
        assertThat(real.find())
                .withFailMessage("%s shows%n%s%nbut %s printed%n%s", page, shownLine, lastCommand, output)
                .isTrue();
        for (int at = 0; at < shownIds.size(); at++) {
            String shown = shownIds.get(at);
            ids.put(shown, real.group(at + 1));
            ids.put(shown.substring(0, SHORT_ID), real.group(at + 1).substring(0, SHORT_ID));
        }
    }

    private static String said(KulaProcess process) {
        return process.err() + process.out();
    }

    /** A program that was to keep running may have finished its work, but may not have failed. */
    void requireNoneFailed() {
        running.stream()
                .map(this::terminal)
                .filter(process -> !process.isAlive())
                .forEach(KulaProcess::succeeds);
    }

    @Override
    public void close() throws IOException {
        for (KulaProcess process : terminals.values()) {
            List<ProcessHandle> children = process.descendants();
            process.close();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        // JUnit warns of each link that it finds in a temporary folder.
        for (String folder : LINKED_FOLDERS) {
            Files.delete(checkout.resolve(folder));
        }
    }
}
