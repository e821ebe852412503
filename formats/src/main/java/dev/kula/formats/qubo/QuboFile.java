package dev.kula.formats.qubo;

import dev.kula.agent.qubo.Qubo;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A problem in qbsolv's {@code .qubo} text format. */
public final class QuboFile {
    private static final int MOST_BITS = 1_000_000;
    private static final BigDecimal LARGEST = BigDecimal.TEN.pow(100);
    private static final Pattern SPACE = Pattern.compile("\\h+");
    private static final Pattern PLAIN =
            Pattern.compile("[+-]?([0-9]{1,200}\\.?[0-9]{0,200}|\\.[0-9]{1,200})([eE][+-]?[0-9]{1,3})?");
    private static final String PROGRAM_LINE = "p qubo 0 BITS NODES COUPLERS";

    private final TextFile file;
    private final List<Qubo.Term> terms = new ArrayList<>();
    private final Map<List<Integer>, Integer> lineByPair = new HashMap<>();

    private record ProgramLine(int line, int bits, int nodes, int couplers) {}

    private QuboFile(TextFile file) {
        this.file = file;
    }

    public static Qubo read(Path path, List<String> warnings) {
        return new QuboFile(TextFile.read(path, warnings)).parse();
    }

    /** The format wants the nodes before the couplers, and no coupler of weight zero. */
    public static String write(Qubo qubo, List<String> comments) {
        List<Qubo.Term> nodes = qubo.terms().stream()
                .filter(term -> term.first() == term.second())
                .toList();
        List<Qubo.Term> couplers = qubo.terms().stream()
                .filter(term -> term.first() != term.second() && term.weight().signum() != 0)
                .toList();
        var text = new StringBuilder();
        comments.forEach(comment -> text.append("c ")
                .append(DisplayText.safe(comment).replaceAll("[^ -~]", "?"))
                .append('\n'));
        text.append("p qubo 0 " + qubo.size() + " " + nodes.size() + " " + couplers.size() + "\n");
        Stream.concat(nodes.stream(), couplers.stream())
                .forEach(term -> text.append(
                        term.first() + " " + term.second() + " " + term.weight().toPlainString() + "\n"));
        return text.toString();
    }

    private Qubo parse() {
        ProgramLine program = null;
        int number = 0;
        for (Iterator<String> lines = file.text().lines().iterator(); lines.hasNext(); ) {
            List<String> words = SPACE.splitAsStream(lines.next())
                    .filter(word -> !word.isEmpty())
                    .toList();
            number++;
            if (words.isEmpty() || "cC#".indexOf(words.getFirst().charAt(0)) >= 0) {
                continue;
            }
            if (program == null) {
                program = program(number, words);
            } else {
                terms.add(term(number, words, program.bits()));
            }
        }
        if (program == null) {
            throw file.error(1, "found no program line; begin with " + PROGRAM_LINE);
        }
        checkCounts(program);
        return new Qubo(program.bits(), terms);
    }

    private ProgramLine program(int line, List<String> words) {
        if (words.size() != 6
                || !words.get(0).equalsIgnoreCase("p")
                || !words.get(1).equalsIgnoreCase("qubo")) {
            throw file.error(line, "expected the program line, " + PROGRAM_LINE + "; a comment begins with c");
        }
        return new ProgramLine(
                line,
                whole(line, "the number of bits", words.get(3), MOST_BITS),
                whole(line, "the number of nodes", words.get(4), MOST_BITS),
                whole(line, "the number of couplers", words.get(5), Integer.MAX_VALUE));
    }

    /** A coupler written the other way round means the same product, so a full matrix is read as x'Qx. */
    private Qubo.Term term(int line, List<String> words, int bits) {
        if (words.size() != 3) {
            throw file.error(line, "expected two bits and a weight, as in 0 1 -2.5, or a comment that begins with c");
        }
        int first = whole(line, "a bit", words.get(0), bits - 1);
        int second = whole(line, "a bit", words.get(1), bits - 1);
        Integer earlier = lineByPair.put(List.of(first, second), line);
        if (earlier != null) {
            throw file.error(line, first + " " + second + " is on line " + earlier + " too; keep one, or add them up");
        }
        return new Qubo.Term(Math.min(first, second), Math.max(first, second), weight(line, words.get(2)));
    }

    private int whole(int line, String what, String word, int most) {
        if (!word.matches("[0-9]{1,18}") || Long.parseLong(word) > most) {
            throw file.error(
                    line, what + " is " + DisplayText.quoted(word) + ", but must be a whole number from 0 to " + most);
        }
        return Integer.parseInt(word);
    }

    private BigDecimal weight(int line, String word) {
        try {
            BigDecimal weight = PLAIN.matcher(word).matches()
                    ? new BigDecimal(word)
                    : DecimalParser.signed(word, DecimalParser::parse);
            Require.that(weight.abs().compareTo(LARGEST) <= 0, "it must lie within 1e100 of zero");
            return weight;
        } catch (IllegalArgumentException refusal) {
            throw file.error(line, "the weight: " + refusal.getMessage());
        }
    }

    /** A file that was cut short would otherwise be solved as a different problem. */
    private void checkCounts(ProgramLine program) {
        long nodes =
                terms.stream().filter(term -> term.first() == term.second()).count();
        if (nodes != program.nodes() || terms.size() - nodes != program.couplers()) {
            throw file.error(
                    program.line(),
                    "the program line promises " + DisplayText.count(program.nodes(), "node") + " and "
                            + DisplayText.count(program.couplers(), "coupler") + ", but the file has " + nodes + " and "
                            + (terms.size() - nodes) + "; correct it, or see if the file was cut short");
        }
    }
}
