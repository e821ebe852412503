package dev.kula.matching.chaining;

import java.util.List;

/** A cycle of linking arcs through distinct offers. Each link's taker is the next link's giver. */
record Ring(List<Link> links) {
    /** A linking arc, from a give line to a want line. */
    record Link(int give, int want) {}
}
