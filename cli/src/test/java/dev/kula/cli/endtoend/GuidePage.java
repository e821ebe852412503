package dev.kula.cli.endtoend;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.parser.Parser;

/**
 * Reads the steps of a guide from its Markdown. Each line of an {@code sh} block is a command, and a {@code text} block
 * shows some of the output of the command before it. Any other block is an error, unless it is marked as not run.
 *
 * <p>A comment on the line before a block marks it:
 *
 * <ul>
 *   <li>{@code <!-- not run: REASON -->}
 *   <li>{@code <!-- keeps running; ready when it says: TEXT -->}, for commands that each need a terminal of their own
 *   <li>{@code <!-- run once another terminal says: TEXT -->}
 * </ul>
 */
final class GuidePage extends AbstractVisitor {
    private static final Pattern MARK = Pattern.compile(
            "<!-- (not run|keeps running; ready when it says|run once another terminal says): (\\S.*) -->");

    sealed interface Step {}

    record Run(String command) implements Step {}

    record Start(String command, String readyText) implements Step {}

    record Await(String text) implements Step {}

    record ShownOutput(List<String> lines) implements Step {}

    private final List<Step> steps = new ArrayList<>();

    private GuidePage() {}

    static List<Step> steps(String markdown) {
        var page = new GuidePage();
        Parser.builder().build().parse(markdown).accept(page);
        return page.steps;
    }

    @Override
    public void visit(IndentedCodeBlock block) {
        throw new IllegalArgumentException("this block needs a fence:\n" + block.getLiteral());
    }

    @Override
    public void visit(FencedCodeBlock block) {
        String kind = "";
        String text = "";
        if (block.getPrevious() instanceof HtmlBlock comment) {
            Matcher mark = MARK.matcher(comment.getLiteral().strip());
            if (!mark.matches()) {
                throw new IllegalArgumentException("this mark is unknown, or lacks its text: " + comment.getLiteral());
            }
            kind = mark.group(1);
            text = mark.group(2);
        }
        if (kind.equals("not run")) {
            return;
        }
        if (block.getInfo().equals("text") && !steps.isEmpty()) {
            steps.add(new ShownOutput(block.getLiteral().lines().toList()));
            return;
        }
        if (!block.getInfo().equals("sh")) {
            throw new IllegalArgumentException("this block is neither run nor marked:\n" + block.getLiteral());
        }
        if (kind.startsWith("run once")) {
            steps.add(new Await(text));
        }
        for (String command : block.getLiteral().replace("\\\n", "").lines().toList()) {
            steps.add(kind.startsWith("keeps running") ? new Start(command, text) : new Run(command));
        }
    }
}
