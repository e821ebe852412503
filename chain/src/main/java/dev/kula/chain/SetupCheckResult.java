package dev.kula.chain;

/**
 * The result of one check of a party's set-up.
 *
 * @param remedy what the user should do about it, or empty if the check passed
 */
public record SetupCheckResult(String check, Status status, String detail, String remedy) {
    /** After a warning swaps still settle. After a failure they may not. */
    public enum Status {
        OK,
        WARNING,
        FAILED
    }

    public static SetupCheckResult ok(String check, String detail) {
        return new SetupCheckResult(check, Status.OK, detail, "");
    }

    public static SetupCheckResult warning(String check, String detail, String remedy) {
        return new SetupCheckResult(check, Status.WARNING, detail, remedy);
    }

    public static SetupCheckResult failed(String check, String detail, String remedy) {
        return new SetupCheckResult(check, Status.FAILED, detail, remedy);
    }
}
