package dev.kula.matching;

/** One owner's stock of one asset, which all that owner's offers share. */
public record Holding(String owner, String asset) {}
