package dev.kula.matching.chaining;

import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import dev.kula.matching.amounts.Remaining;
import dev.kula.matching.chaining.Ring.Link;
import dev.kula.matching.search.IntList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps the network's bounds in step with what remains, and closes the lines that run out. */
final class Capacities {
    private final ChainingNetwork network;
    private final Side<Give> gives;
    private final Side<Want> wants;
    private final Remaining remaining;

    Capacities(Market market, ChainingNetwork network) {
        this.network = network;
        gives = network.gives();
        wants = network.wants();
        remaining = new Remaining(
                market,
                IntStream.range(0, network.size()).mapToObj(network::offer).toList());
        IntStream.range(0, gives.size()).forEach(this::updateGive);
        IntStream.range(0, wants.size()).forEach(this::updateWant);
    }

    /** Takes what the ring can carry out of the capacities, and returns its swap; or nothing if no amounts fit. */
    Optional<Swap> send(Ring ring) {
        int[] from = ring.links().stream().mapToInt(Link::give).toArray();
        int[] to = ring.links().stream().mapToInt(Link::want).toArray();
        return remaining.quote(from, to).map(quote -> {
            quote.spend();
            Arrays.stream(from).forEach(this::updateAround);
            Arrays.stream(to).forEach(this::updateWant);
            return quote.swap();
        });
    }

    private void updateAround(int line) {
        IntList sharing = remaining.sharingHolding(line);
        sharing.retainIf(gives::isOpen);
        for (int index = 0; index < sharing.size(); index++) {
            updateGive(sharing.get(index));
        }
        int offer = gives.offer(line);
        IntStream.range(gives.first(offer), gives.end(offer)).forEach(this::updateGive);
    }

    private void updateGive(int line) {
        update(gives, line, remaining.leastToGive(line), remaining.mostToGive(line));
    }

    private void updateWant(int line) {
        update(wants, line, wants.line(line).min().max(BigInteger.ONE), remaining.mostToTake(line));
    }

    private void update(Side<?> side, int line, BigInteger least, @Nullable BigInteger most) {
        side.limit(line, least, most);
        if (most != null && most.compareTo(least) < 0) {
            network.close(side, line);
        }
    }
}
