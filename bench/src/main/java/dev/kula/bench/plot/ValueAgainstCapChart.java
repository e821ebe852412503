package dev.kula.bench.plot;

import dev.kula.formats.text.DisplayText;
import java.util.List;
import java.util.Locale;

/** Small charts side by side, one a market, with the cap on a logarithmic axis. */
final class ValueAgainstCapChart {
    /** One share, from 0 to 1, for each cap. */
    record Panel(String title, List<Double> best, List<Double> chaining) {}

    private static final int COLUMNS = 3;
    private static final int WIDTH = 230;
    private static final int HEIGHT = 140;
    private static final int MARGIN = 56;
    private static final int HEADING = 76;
    private static final String BEST = "#0b62a4";
    private static final String CHAINING = "#c2570c";

    private final List<Integer> caps;
    private final List<Panel> panels;
    private final StringBuilder svg = new StringBuilder();

    ValueAgainstCapChart(List<Integer> caps, List<Panel> panels) {
        this.caps = caps;
        this.panels = panels;
    }

    String svg() {
        svg.setLength(0);
        int width = COLUMNS * (WIDTH + MARGIN) + MARGIN / 2;
        int height = HEADING + Math.ceilDiv(panels.size(), COLUMNS) * (HEIGHT + MARGIN);
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='11'>",
                width, height);
        add("<rect width='%d' height='%d' fill='white'/>", width, height);
        add("<text x='%d' y='22' font-size='14'>Value as a share of the optimum with no cap</text>", MARGIN);
        legend(MARGIN, "best", BEST);
        legend(MARGIN + 72, "chaining as published", CHAINING);
        add(
                "<text x='%d' y='%d' text-anchor='middle' font-size='12'>most legs in a swap</text>",
                (width + MARGIN / 2) / 2, height - 14);
        for (int index = 0; index < panels.size(); index++) {
            add(
                    "<g transform='translate(%d %d)'>",
                    MARGIN + index % COLUMNS * (WIDTH + MARGIN), HEADING + index / COLUMNS * (HEIGHT + MARGIN));
            draw(panels.get(index));
            add("</g>");
        }
        return svg + "</svg>";
    }

    private void legend(int left, String name, String colour) {
        add("<path d='M%d 38h16' stroke='%s' stroke-width='2'/>", left, colour);
        add("<text x='%d' y='42' font-size='12' fill='%s'>%s</text>", left + 22, colour, name);
    }

    private void draw(Panel panel) {
        add(
                "<text y='-10' font-weight='bold'>%s</text>",
                DisplayText.safe(panel.title())
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;"));
        for (int percent = 0; percent <= 100; percent += 25) {
            double y = y(percent / 100.0);
            add("<path d='M0 %.1fh%d' stroke='#ddd'/>", y, WIDTH);
            add("<text x='-8' y='%.1f' text-anchor='end' fill='#555'>%d%%</text>", y + 4, percent);
        }
        for (int cap : caps) {
            add("<text x='%.1f' y='%d' text-anchor='middle' fill='#555'>%d</text>", x(cap), HEIGHT + 16, cap);
        }
        curve(panel.chaining(), CHAINING, "white");
        curve(panel.best(), BEST, BEST);
    }

    private void curve(List<Double> shares, String colour, String fill) {
        StringBuilder points = new StringBuilder();
        for (int index = 0; index < caps.size(); index++) {
            points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(caps.get(index)), y(shares.get(index))));
        }
        add("<g stroke='%s' stroke-width='1.5' fill='%s'>", colour, fill);
        add("<polyline fill='none' points='%s'/>", points.toString().strip());
        for (int index = 0; index < caps.size(); index++) {
            double share = shares.get(index);
            add(
                    "<circle cx='%.1f' cy='%.1f' r='2.5'><title>%.1f%%</title></circle>",
                    x(caps.get(index)), y(share), 100 * share);
        }
        add("</g>");
    }

    private double x(int cap) {
        return WIDTH * Math.log((double) cap / caps.getFirst()) / Math.log((double) caps.getLast() / caps.getFirst());
    }

    private static double y(double share) {
        return HEIGHT * (1 - share);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
