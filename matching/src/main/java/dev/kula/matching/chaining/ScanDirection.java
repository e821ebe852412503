package dev.kula.matching.chaining;

/** Which way the search for a ring grows from its root. */
public enum ScanDirection {
    /** From what an offer gives to those who want it. */
    FORWARD,

    /** From what an offer wants to those who give it. */
    REVERSE,

    /** Both, a layer at a time, on whichever side has fewer offers to scan. */
    TWO_WAY
}
