package dev.kula.agent.qubo;

import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;

/** Bits numbered from 0, and an energy to minimise: the sum of the weights of the terms whose bits are both set. */
public record Qubo(int size, List<Term> terms) {
    /** A term of one bit names it twice. */
    public record Term(int first, int second, BigDecimal weight) {}

    public Qubo {
        terms = List.copyOf(terms);
        Require.that(
                terms.stream()
                        .allMatch(term -> 0 <= term.first() && term.first() <= term.second() && term.second() < size),
                "a term names two of the problem's bits, the lower first");
    }

    /** Exact. */
    public BigDecimal energy(BitSet bits) {
        return terms.stream()
                .filter(term -> bits.get(term.first()) && bits.get(term.second()))
                .map(Term::weight)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
