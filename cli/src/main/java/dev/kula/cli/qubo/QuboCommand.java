package dev.kula.cli.qubo;

import dev.kula.agent.qubo.Qubo;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.qubo.QuboFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula qubo}. */
@Command(description = "Minimise or maximise a QUBO by tabu search. It needs no chain.")
public final class QuboCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    TabuSearchOptions search = new TabuSearchOptions();

    @Parameters(paramLabel = "FILE", description = "A problem in qbsolv's .qubo format.")
    Path file = Path.of("");

    @Option(
            names = {"--maximize", "--maximise"},
            description = "Find the highest energy, not the lowest.")
    boolean maximize;

    @Override
    public void run() {
        CommandOutput output = CommandOutput.of(spec);
        List<String> warnings = new ArrayList<>();
        Qubo qubo = QuboFile.read(file, warnings);
        warnings.forEach(output::warn);
        BitSet found = search.minimise(maximize ? qubo.negated() : qubo);
        String energy = qubo.energy(found).stripTrailingZeros().toPlainString();
        List<String> bits = IntStream.range(0, qubo.size())
                .mapToObj(bit -> found.get(bit) ? "1" : "0")
                .toList();
        // An energy is no amount, so here JSON gets a number.
        output.out()
                .println(
                        output.json()
                                ? "{\"energy\":" + energy + ",\"bits\":[" + String.join(",", bits) + "]}"
                                : String.join("", bits) + System.lineSeparator() + "energy " + energy);
    }
}
