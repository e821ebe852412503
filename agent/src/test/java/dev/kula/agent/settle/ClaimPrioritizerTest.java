package dev.kula.agent.settle;

import static dev.kula.agent.seat.SeatFixture.B;
import static dev.kula.agent.seat.SeatFixture.KEYS;
import static dev.kula.agent.seat.SeatFixture.OFFERS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.seat.SeatFixture;
import dev.kula.protocol.lock.LockTerms;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaimPrioritizerTest {
    @Test
    void theLegsThatAreWorthMostGoFirstEvenIfTheOfferWasCancelled(@TempDir Path folder) {
        SeatFixture ring = new SeatFixture("ring");
        LockTerms small = ring.plan.incoming(B).getFirst();
        LockTerms large = new SeatFixture("ring", 3).plan.incoming(B).getLast();
        try (Journal journal =
                Journal.open(folder.resolve("journal"), KEYS.get(B).address(), SeatFixture.NETWORK.market())) {
            journal.offers().add(OFFERS.get(B).id(), OFFERS.get(B).signedBy(KEYS.get(B)), "");
            journal.offers().mark(OFFERS.get(B).id(), OfferLedger.OfferStatus.CANCELLED);

            assertThat(ClaimPrioritizer.mostValuableFirst(List.of(small, large), ring.proposal, journal.seats()))
                    .containsExactly(large, small);
        }
    }
}
