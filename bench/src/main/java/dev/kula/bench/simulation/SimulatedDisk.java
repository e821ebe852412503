package dev.kula.bench.simulation;

import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStore;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A journal that outlives crashes, which can strike just before or just after any write. */
final class SimulatedDisk implements SeatStore {
    private final Map<Bytes32, Offer> offers;
    private final Runnable mayCrash;
    private final Map<SeatId, SeatState> seats = new LinkedHashMap<>();
    private final Map<SeatId, Bytes32> hashes = new LinkedHashMap<>();
    private final Map<SeatId, Plan> plans = new LinkedHashMap<>();
    private final Map<ChainId, Queued> queues = new HashMap<>();

    SimulatedDisk(Map<Bytes32, Offer> offers, Runnable mayCrash) {
        this.offers = offers;
        this.mayCrash = mayCrash;
    }

    /** The plan that each seat took. */
    Map<SeatId, Plan> plans() {
        return plans;
    }

    TransactionStore transactions(ChainId chain) {
        return queues.computeIfAbsent(chain, unseen -> new Queued());
    }

    private void write(Runnable change) {
        mayCrash.run();
        change.run();
        mayCrash.run();
    }

    @Override
    public void save(SeatState state) {
        write(() -> {
            SeatId id = state.id();
            seats.put(id, state);
            if (state instanceof SeatState.Accepted accepted) {
                hashes.put(id, accepted.secret().hash());
            } else if (state instanceof SeatState.Planned planned) {
                plans.put(id, planned.plan());
            }
        });
    }

    @Override
    public Optional<SeatState> seat(SeatId id) {
        return Optional.ofNullable(seats.get(id));
    }

    @Override
    public List<SeatState> liveSeats() {
        return seats.values().stream()
                .filter(seat -> !(seat instanceof SeatState.Closed))
                .toList();
    }

    @Override
    public Optional<Offer> liveOffer(Bytes32 id) {
        return Optional.ofNullable(offers.get(id));
    }

    @Override
    public List<SeatState> seatsDrawingOn(Bytes32 offer) {
        return seats.values().stream()
                .filter(seat -> seat.drawsOnOffers()
                        && seat.proposal().seats().get(seat.seat()).offers().contains(offer))
                .toList();
    }

    /** No run is long enough for this count to matter. */
    @Override
    public int seatsGivenUp(Bytes32 offer, Instant since) {
        return 0;
    }

    @Override
    public boolean hasHashOutside(Bytes32 swap, Bytes32 hash) {
        return hashes.entrySet().stream()
                .anyMatch(each ->
                        !each.getKey().swap().equals(swap) && each.getValue().equals(hash));
    }

    @Override
    public boolean hasHashlockOutside(Bytes32 swap, Bytes32 hashlock) {
        return plans.values().stream()
                .anyMatch(plan -> !plan.id().equals(swap) && plan.hashlock().equals(hashlock));
    }

    private final class Queued implements TransactionStore {
        private final NavigableMap<Long, QueuedTransaction> byNonce = new TreeMap<>();

        @Override
        public List<QueuedTransaction> load() {
            return List.copyOf(byNonce.values());
        }

        @Override
        public void save(List<QueuedTransaction> transactions) {
            write(() -> transactions.forEach(each -> byNonce.put(each.nonce(), each)));
        }

        @Override
        public void forgetBelow(long nonce) {
            write(() -> byNonce.headMap(nonce).clear());
        }
    }
}
