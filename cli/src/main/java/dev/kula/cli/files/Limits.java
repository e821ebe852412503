package dev.kula.cli.files;

/** Past one of these, a file is refused. */
final class Limits {
    static final int FILE_MEBIBYTES = 256;
    static final int JSON_DEPTH = 32;
    static final int NUMBER_DIGITS = 200;
    static final int AMOUNT_BITS = 256;
    static final int LINES_AN_OFFER = 4096;
    static final int OFFERS_AN_OWNER = 10_000;

    private Limits() {}
}
