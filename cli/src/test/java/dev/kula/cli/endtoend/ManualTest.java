package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks of the manual that start no process. {@link GuidesTest} runs its commands. */
class ManualTest {
    private static final Path DOCS = KulaProcess.ROOT.resolve("docs");

    /** A page's links, and the anchors that GitHub gives its headings. */
    private static final class Outline extends AbstractVisitor {
        final List<String> links = new ArrayList<>();
        final List<String> anchors = new ArrayList<>();

        static Outline of(Path page) throws IOException {
            var outline = new Outline();
            Parser.builder().build().parse(Files.readString(page)).accept(outline);
            return outline;
        }

        @Override
        public void visit(Link link) {
            links.add(link.getDestination());
            visitChildren(link);
        }

        @Override
        public void visit(Image image) {
            links.add(image.getDestination());
        }

        @Override
        public void visit(Heading heading) {
            String title = TextContentRenderer.builder().build().render(heading).strip();
            anchors.add(
                    title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'));
            visitChildren(heading);
        }
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(DOCS)) {
            return Stream.concat(files, Stream.of(KulaProcess.ROOT.resolve("README.md")))
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    @Test
    void everyLinkLeadsToAFileAndAHeadingThatExist() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            for (String link : Outline.of(page).links) {
                URI target = URI.create(link);
                if (!target.isAbsolute() && !exists(page, target)) {
                    broken.add(page.getFileName() + ": " + link);
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    private static boolean exists(Path page, URI target) throws IOException {
        Path file = target.getPath().isEmpty() ? page : page.resolveSibling(target.getPath());
        return Files.exists(file)
                && (target.getFragment() == null || Outline.of(file).anchors.contains(target.getFragment()));
    }

    @Test
    void theIndexListsEveryPage() throws IOException {
        assertThat(Outline.of(DOCS.resolve("README.md")).links)
                .containsAll(pages().stream()
                        .map(page -> page.getFileName().toString())
                        .filter(name -> !name.equals("README.md"))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "```\n./kula book\n```",
                "```bash\n./kula book\n```",
                "    ./kula book",
                "```text\noutput of no command\n```",
                "<!-- not run: -->\n```sh\n./kula book\n```"
            })
    void aGuideMayHaveNoBlockThatIsSkippedWithoutAReason(String markdown) {
        assertThatIllegalArgumentException().isThrownBy(() -> GuidePage.steps(markdown));
    }
}
