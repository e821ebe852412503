package dev.kula.bench.load;

import java.io.PrintWriter;
import java.util.Locale;

/** Prints each figure as a row of a table as soon as it is known, so that a run that fails keeps what it had. */
@SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
final class LoadReport {
    private final PrintWriter out;
    private final PrintWriter err;

    LoadReport(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
        out.println("| figure | value |");
        out.println("| --- | --- |");
    }

    void figure(String name, String format, Object... values) {
        out.println("| " + name + " | " + String.format(Locale.ROOT, format, values) + " |");
        out.flush();
    }

    void progress(String format, Object... values) {
        err.println("load: " + String.format(Locale.ROOT, format, values));
        err.flush();
    }
}
