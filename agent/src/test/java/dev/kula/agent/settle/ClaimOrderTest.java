package dev.kula.agent.settle;

import static dev.kula.agent.seat.Ring.B;
import static dev.kula.agent.seat.Ring.KEYS;
import static dev.kula.agent.seat.Ring.OFFERS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.seat.Ring;
import dev.kula.protocol.lock.Terms;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaimOrderTest {
    @Test
    void theLegsThatAreWorthMostGoFirstEvenIfTheOfferWasCancelled(@TempDir Path folder) {
        Ring ring = new Ring("ring");
        Terms small = ring.plan.incoming(B).getFirst();
        Terms large = new Ring("ring", 3).plan.incoming(B).getLast();
        try (Journal journal =
                Journal.open(folder.resolve("journal"), KEYS.get(B).address(), Ring.NETWORK.market())) {
            journal.offers().add(OFFERS.get(B).id(), OFFERS.get(B).signedBy(KEYS.get(B)), "");
            journal.offers().mark(OFFERS.get(B).id(), OfferLedger.Standing.CANCELLED);

            assertThat(ClaimOrder.mostValuableFirst(List.of(small, large), ring.proposal, journal.seats()))
                    .containsExactly(large, small);
        }
    }
}
