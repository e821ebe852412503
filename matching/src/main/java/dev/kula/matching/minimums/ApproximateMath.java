package dev.kula.matching.minimums;

/** Floating point for the search. It errs toward allowing a trade, since exact integers decide in the end. */
final class ApproximateMath {
    static final double TOLERANCE = 1e-9;

    /** Two such numbers multiply without overflow. */
    private static final double HUGE = 1e150;

    private ApproximateMath() {}

    static boolean atLeast(double number, double bound) {
        return number >= bound * (1 - TOLERANCE);
    }

    static double times(double one, double other) {
        return Math.clamp(one * other, 1 / HUGE, HUGE);
    }

    /** Dividing by nothing gives a huge number: what has no worth is given for anything. */
    static double over(double dividend, double divisor) {
        return divisor == 0 ? HUGE : Math.clamp(dividend / divisor, 1 / HUGE, HUGE);
    }
}
