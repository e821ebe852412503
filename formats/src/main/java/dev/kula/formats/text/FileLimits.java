package dev.kula.formats.text;

/** The limits on the size of a file and of what it holds. A file past one of them is refused. */
public final class FileLimits {
    public static final int FILE_MEBIBYTES = 256;
    public static final int JSON_DEPTH = 32;
    public static final int NUMBER_DIGITS = 200;
    public static final int AMOUNT_BITS = 256;
    public static final int LINES_AN_OFFER = 4096;
    public static final int OFFERS_AN_OWNER = 10_000;

    private FileLimits() {}
}
