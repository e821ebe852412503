package dev.kula.agent.qubo;

import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;

/**
 * A quadratic unconstrained binary optimisation problem. Bits are numbered from 0. The energy to minimise is the sum of
 * the weights of the terms whose two bits are both set.
 */
public record Qubo(int size, List<Term> terms) {
    /** A linear term names the same bit twice. */
    public record Term(int first, int second, BigDecimal weight) {}

    public Qubo {
        terms = List.copyOf(terms);
        Require.that(
                terms.stream()
                        .allMatch(term -> 0 <= term.first() && term.first() <= term.second() && term.second() < size),
                "a term names two of the problem's bits, the lower first");
    }

    /** The problem whose minimum is this one's maximum. */
    public Qubo negated() {
        return new Qubo(
                size,
                terms.stream()
                        .map(term -> new Term(
                                term.first(), term.second(), term.weight().negate()))
                        .toList());
    }

    /** The energy, with no rounding. */
    public BigDecimal energy(BitSet bits) {
        return terms.stream()
                .filter(term -> bits.get(term.first()) && bits.get(term.second()))
                .map(Term::weight)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
