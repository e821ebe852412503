package dev.kula.chain;

/**
 * The result of one check of a party's set-up.
 *
 * @param mend what the user should do about it, or empty where all is well
 */
public record SetupCheckResult(String check, Status status, String detail, String mend) {
    /** After a warning swaps still settle. After a failure they may not. */
    public enum Status {
        OK,
        WARNING,
        FAILED
    }

    public static SetupCheckResult ok(String check, String detail) {
        return new SetupCheckResult(check, Status.OK, detail, "");
    }

    public static SetupCheckResult warning(String check, String detail, String mend) {
        return new SetupCheckResult(check, Status.WARNING, detail, mend);
    }

    public static SetupCheckResult failed(String check, String detail, String mend) {
        return new SetupCheckResult(check, Status.FAILED, detail, mend);
    }
}
