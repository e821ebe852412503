package dev.kula.bench.simulation;

import dev.kula.agent.journal.AntiRollbackSeal;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStore;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Plan;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConnection;

/** The real journal, on SQLite in memory. It outlives crashes, which can strike just before or just after any write. */
final class SimulatedDisk implements AutoCloseable {
    /** Making the tables takes a tenth of a run, so each wallet's empty journal is made once and copied. */
    private static final Map<List<Object>, Backup> EMPTY = new ConcurrentHashMap<>();

    private final SQLiteConnection connection;
    private final Journal journal;
    private final Runnable mayCrash;
    private final Map<SeatId, Plan> plans = new LinkedHashMap<>();
    private Map<SeatId, SeatState> seats = new LinkedHashMap<>();
    private String seal = AntiRollbackSeal.NONE;
    private int sealsDrawn;

    /** A copy of the journal's file, with the seal and the seats as they were then. */
    record Backup(ByteBuffer file, String seal, Map<SeatId, SeatState> seats) {}

    SimulatedDisk(Signer owner, NetworkConfig network, Map<Bytes32, Offer> offers, Runnable mayCrash) {
        this.mayCrash = mayCrash;
        try {
            connection = JDBC.createConnection("jdbc:sqlite::memory:", new Properties());
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        List<Object> wallet = List.of(owner.address(), network.market());
        Optional.ofNullable(EMPTY.get(wallet)).ifPresent(empty -> restore(empty, true));
        journal = Journal.open(connection, new MemorySeal(), owner.address(), network.market());
        EMPTY.computeIfAbsent(wallet, unseen -> backUp());
        offers.forEach((id, offer) -> journal.offers().add(id, offer.signedBy(owner), ""));
    }

    /** The plan that each seat took, whether or not the journal still knows it. */
    Map<SeatId, Plan> plans() {
        return plans;
    }

    /** What the journal holds, without the cost of reading it. */
    Map<SeatId, SeatState> seatStates() {
        return seats;
    }

    SeatStore seats() {
        SeatStore real = journal.seats();
        return intercepting(SeatStore.class, real, "save", argument -> {
            SeatState state = (SeatState) argument;
            seats.put(state.id(), state);
            if (state instanceof SeatState.Planned planned) {
                plans.put(state.id(), planned.plan());
            }
        });
    }

    TransactionStore transactions(ChainId chain) {
        return intercepting(TransactionStore.class, journal.transactions(chain), "save", argument -> {});
    }

    /** Lets a crash strike on either side of one method of a store, and reports what it wrote. */
    private <T> T intercepting(Class<T> type, T real, String write, Consumer<Object> onWritten) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        if (!method.getName().equals(write)) {
                            return method.invoke(real, arguments);
                        }
                        mayCrash.run();
                        Object result = method.invoke(real, arguments);
                        onWritten.accept(arguments[0]);
                        mayCrash.run();
                        return result;
                    } catch (InvocationTargetException e) {
                        throw Objects.requireNonNull(e.getCause());
                    }
                }));
    }

    Backup backUp() {
        try {
            return new Backup(ByteBuffer.wrap(connection.serialize("main")), seal, new LinkedHashMap<>(seats));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Only a snapshot of the whole file system brings the seal back too. */
    void restore(Backup backup, boolean isSnapshot) {
        try {
            connection.deserialize("main", backup.file().array());
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        seats = new LinkedHashMap<>(backup.seats());
        seal = isSnapshot ? backup.seal() : seal;
    }

    @Override
    public void close() {
        journal.close();
    }

    private final class MemorySeal implements AntiRollbackSeal {
        @Override
        public String read() {
            return seal;
        }

        @Override
        public String renew() {
            seal = seal.equals(NONE) ? "first seal" : "seal " + ++sealsDrawn;
            mayCrash.run();
            return seal;
        }
    }
}
