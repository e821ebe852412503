package dev.kula.chain;

/**
 * The result of one check of a party's set-up.
 *
 * @param mend what the user should do about it, or empty where all is well
 */
public record Finding(String check, Status status, String detail, String mend) {
    /** After a warning swaps still settle. After a failure they may not. */
    public enum Status {
        OK,
        WARNING,
        FAILED
    }

    public static Finding ok(String check, String detail) {
        return new Finding(check, Status.OK, detail, "");
    }

    public static Finding warning(String check, String detail, String mend) {
        return new Finding(check, Status.WARNING, detail, mend);
    }

    public static Finding failed(String check, String detail, String mend) {
        return new Finding(check, Status.FAILED, detail, mend);
    }
}
