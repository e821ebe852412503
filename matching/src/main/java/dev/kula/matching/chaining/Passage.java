package dev.kula.matching.chaining;

import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;

/** A ring's way through one offer: in by a want line and out by a give line. */
public record Passage(Offer offer, Want want, Give give) {}
