package dev.kula.bench.simulation;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.EventFilter;
import dev.kula.chain.Heads;
import dev.kula.chain.LockEvent;
import dev.kula.chain.Receipt;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One party's node of a chain, which can fall behind or fall silent. */
final class SimulatedNode implements Chain {
    private static final Bytes32 ANY_HASH = Bytes32.keccak256("block");

    private final SimulatedChain chain;
    private int lag;
    private boolean silent;

    SimulatedNode(SimulatedChain chain) {
        this.chain = chain;
    }

    void suffer(int blocksBehind, boolean fallSilent) {
        lag = blocksBehind;
        silent = fallSilent;
    }

    /** The chain, if the node answers. */
    SimulatedChain reach() {
        if (silent) {
            throw new ChainException("no node of " + config().id() + " answers");
        }
        return chain;
    }

    @Override
    public ChainConfig config() {
        return chain.config();
    }

    @Override
    public Heads heads() {
        int latest = reach().height() - lag;
        return new Heads(header(latest), header(latest - SimulatedChain.CONFIRMATIONS + 1));
    }

    private Heads.Block header(int number) {
        return new Heads.Block(number, ANY_HASH, chain.block(number).time());
    }

    @Override
    public Readings read(List<Bytes32> locks, Heads at) {
        Map<Bytes32, LockReading> readings = new HashMap<>();
        for (Bytes32 id : locks) {
            readings.put(
                    id,
                    new LockReading(
                            stateOf(id, at.latest()),
                            at.latest().time(),
                            stateOf(id, at.finalized()),
                            at.finalized().time()));
        }
        return new Readings(readings);
    }

    private LockState stateOf(Bytes32 id, Heads.Block at) {
        for (Map.Entry<Terms, LockState> lock :
                reach().block(at.number()).storage().locks().entrySet()) {
            if (lock.getKey().id().equals(id)) {
                return lock.getValue();
            }
        }
        return LockState.NONE;
    }

    private HtlcModel.Storage latest() {
        return reach().block(heads().latest().number()).storage();
    }

    @Override
    public BigInteger balance(Address owner, ChainAsset asset) {
        return latest().balance(owner, asset);
    }

    @Override
    public Optional<List<Secret>> revealed(Terms claimed) {
        return Optional.ofNullable(latest().revealed().get(claimed.hashlock()));
    }

    @Override
    public long widestLogQuery() {
        return 1000;
    }

    @Override
    public boolean isOwed(Bytes32 lock) {
        return false;
    }

    @Override
    public BigInteger gasToSettle(int outgoing, int incoming) {
        return BigInteger.valueOf(outgoing + (long) incoming);
    }

    @Override
    public List<ChainAsset> everReceived(Address owner, ChainAsset member) {
        throw new UnsupportedOperationException("settlement lists no collections");
    }

    @Override
    public List<ChainAsset> everMoved(ChainAsset member, long fromBlock, long toBlock) {
        throw new UnsupportedOperationException("settlement lists no collections");
    }

    @Override
    public List<LockEvent> events(EventFilter filter, long fromBlock, long toBlock) {
        throw new UnsupportedOperationException("settlement reads locks by id");
    }

    @Override
    public Optional<Receipt> receipt(Bytes32 transaction) {
        throw new UnsupportedOperationException("settlement tracks transactions by nonce");
    }
}
