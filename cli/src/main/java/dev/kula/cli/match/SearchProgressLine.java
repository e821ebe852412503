package dev.kula.cli.match;

import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Progress;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** One line on a terminal that is redrawn while the search runs, and wiped after it. A quick search shows none. */
final class SearchProgressLine implements AutoCloseable {
    private static final long REDRAW_MILLIS = 200;

    /** A line that wrapped could not be redrawn. */
    private static final int WIDEST = 79;

    private final PrintWriter terminal;
    private final long started = System.nanoTime();
    private final Timer timer = new Timer("progress", true);
    private volatile @Nullable Progress latest;
    private int width;
    private boolean closed;

    SearchProgressLine(PrintWriter terminal) {
        this.terminal = terminal;
        TimerTask redraw = new TimerTask() {
            @Override
            public void run() {
                draw();
            }
        };
        timer.schedule(redraw, REDRAW_MILLIS, REDRAW_MILLIS);
    }

    /** Returns at once, so that a slow terminal cannot hold up the search. */
    void update(Progress progress) {
        latest = progress;
    }

    @Override
    public synchronized void close() {
        timer.cancel();
        closed = true;
        if (width > 0) {
            terminal.print("\r" + " ".repeat(width) + "\r");
            terminal.flush();
        }
    }

    private synchronized void draw() {
        if (!closed) {
            String line =
                    String.format(Locale.ROOT, "Searching for %.1f s%s", (System.nanoTime() - started) / 1e9, found());
            width = Math.clamp(line.length(), width, WIDEST);
            terminal.print("\r" + (line + " ".repeat(width)).substring(0, width));
            terminal.flush();
        }
    }

    private String found() {
        Progress progress = latest;
        if (progress == null || !Double.isFinite(progress.value())) {
            return "";
        }
        BigDecimal value = BigDecimal.valueOf(progress.value());
        BigDecimal bound = progress.bound();
        return ": value " + DisplayText.rounded(value)
                + (bound == null ? "" : ", " + OptimalityGap.words(value, bound));
    }
}
