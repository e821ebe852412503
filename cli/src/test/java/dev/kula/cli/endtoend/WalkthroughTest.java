package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/walkthrough.md as they stand there, each as a process, with only the ports changed. */
class WalkthroughTest {
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
    private static final Set<String> DAEMONS = Set.of("devnet", "coordinator", "agent");

    private final Map<String, String> environment =
            new HashMap<>(Map.of("KULA_COORDINATOR", "http://127.0.0.1:" + KulaProcess.freePort()));
    private final Deque<KulaProcess> daemons = new ArrayDeque<>();

    @TempDir
    Path home;

    @AfterEach
    void stopAll() {
        daemons.forEach(KulaProcess::close);
    }

    @Test
    void threeAgentsInTheirOwnProcessesSettleARingAndInspectShowsEachLock() throws IOException {
        Map<String, KulaProcess> last = new HashMap<>();
        for (List<String> words : commands()) {
            String name = words.getFirst();
            if (name.equals("inspect")) {
                daemons.stream().limit(3).forEach(agent -> agent.says(": settled"));
            }
            var process = new KulaProcess(
                    home, environment, name.equals("devnet") ? List.of("devnet", "--port", "0") : words);
            if (DAEMONS.contains(name)) {
                daemons.push(process);
                process.says("is ready");
            } else {
                process.succeeds();
            }
            last.put(String.join(" ", words.subList(0, name.equals("offer") ? 2 : 1)), process);
        }

        assertThat(last.get("offer add").err()).contains("Give up to 4500 USDC for ART#1.");
        assertThat(last.get("inspect").out())
                .contains(
                        "1 ART#1 on eip155:31338, claimed",
                        "1.5 ETH on eip155:31337, claimed",
                        "4500 USDC on eip155:31338, claimed");
        assertThat(last.get("offer list").out()).contains("filled", "1 ART#1 for 1.5 ETH");
        assertThat(last.get("wallet").out()).contains("1 ART#1", "1 ART#3", "995500 USDC");

        List<ProcessHandle> nodes = last.get("devnet").descendants();
        last.get("devnet").interrupt();
        await().until(() -> nodes.stream().noneMatch(ProcessHandle::isAlive));
        assertThat(nodes).isNotEmpty();
    }

    private List<List<String>> commands() throws IOException {
        List<List<String>> commands = new ArrayList<>();
        for (String line : Files.readAllLines(KulaProcess.ROOT.resolve("docs/walkthrough.md"))) {
            List<String> words = WORD.matcher(line.replace("~", home.toString()))
                    .results()
                    .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
                    .toList();
            if (line.startsWith("./kula ")) {
                commands.add(words.subList(1, words.size()));
            }
        }
        return commands;
    }
}
