package dev.kula.bench.simulation;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.chain.Receipt;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.RollupDataFee;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One party's node of a chain, which keeps the state of recent blocks only, and can fall behind or fall silent. */
final class SimulatedNode implements Chain {
    private static final int STATES_KEPT = 8;

    private final SimulatedChain chain;
    private final BuildVariant variant;
    private int lag;
    private boolean silent;

    SimulatedNode(SimulatedChain chain, BuildVariant variant) {
        this.chain = chain;
        this.variant = variant;
    }

    void degrade(int blocksBehind, boolean fallSilent) {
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
    public ChainHeads.Block latest() {
        return reach().block(chain.height() - lag).header();
    }

    @Override
    public ChainHeads.Block finalized(ChainHeads.Block latest) {
        return block(chain.finalUnder(latest.number()));
    }

    @Override
    public ChainHeads.Block block(long number) {
        if (number > latest().number()) {
            throw new ChainException("the node of " + config().id() + " is behind");
        }
        return chain.block(number).header();
    }

    SimulatedChain.Block stateAt(ChainHeads.Block block) {
        if (latest().number() - block.number() >= STATES_KEPT) {
            throw new ChainException("the node of " + config().id() + " has pruned that state");
        }
        return chain.block(block.number());
    }

    @Override
    public List<LockState> states(List<Bytes32> locks, ChainHeads.Block at) {
        if (!variant.has(BuildVariant.Safeguard.READING_THE_NEWEST_BLOCK_ALONE)) {
            stateAt(finalized(latest()));
        }
        Map<Bytes32, LockState> states = stateAt(at).storage().byId();
        return locks.stream().map(id -> states.getOrDefault(id, LockState.NONE)).toList();
    }

    @Override
    public BigInteger balance(Address owner, ChainAsset asset) {
        return stateAt(latest()).storage().balance(owner, asset);
    }

    @Override
    public Optional<List<Secret>> revealed(LockTerms claimed) {
        return events(new EventFilter.Everything(), 0, latest().number()).stream()
                .flatMap(event -> event instanceof LockEvent.Revealed revealed
                                && revealed.hashlock().equals(claimed.hashlock())
                        ? Stream.of(revealed.secrets())
                        : Stream.empty())
                .findFirst();
    }

    GasFees marketFees() {
        return GasFees.quote(stateAt(latest()).baseFee(), SimulatedChain.USUAL_TIP);
    }

    @Override
    public long widestLogQuery() {
        return 1000;
    }

    @Override
    public boolean isOwed(LockTerms leg, ChainHeads.Block at) {
        return stateAt(at).storage().owed().contains(leg);
    }

    @Override
    public boolean isApproved(Address owner, Amount amount) {
        return stateAt(latest()).storage().allowance(owner, amount.asset()).compareTo(amount.units()) >= 0;
    }

    @Override
    public Optional<TokenPermit> permit(Signer owner, Amount amount, Instant deadline) {
        ChainAsset token = amount.asset();
        BigInteger nonce = stateAt(latest()).storage().permitNonce(owner.address(), token);
        return Optional.ofNullable(config().joint())
                .filter(contract -> SwapScenario.takesPermits(token))
                .map(contract ->
                        TokenPermit.of(owner, contract.address(), amount, deadline, TokenModel.domainOf(token), nonce));
    }

    @Override
    public JointLockTrial tryLock(SignedJointLock lock) {
        SimulatedChain.Block block = stateAt(latest());
        var origin = new SourceTransaction(config().id(), block.header().number(), Bytes32.ZERO);
        var context = new HtlcModel.Context(config(), lock.lock().contract(), block.time(), origin, List.of());
        return JointHtlcModel.open(block.storage(), lock, context) instanceof JointHtlcModel.Opening.Refused refused
                ? new JointLockTrial.Reverted(refused.cause(), refused.sender())
                : new JointLockTrial.Passed(new SimulatedCall.LockJoint(lock).gasUsed());
    }

    @Override
    public BigInteger gasToSettle(int outgoing, int incoming) {
        return MinimumGasLimits.costToSettle(outgoing, incoming, marketFees(), config(), RollupDataFee.NONE);
    }

    @Override
    public int mostLegsToClaim() {
        return MinimumGasLimits.mostLegsToClaim(SimulatedChain.BLOCK_GAS_LIMIT, config());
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
        List<LockEvent> found = new ArrayList<>();
        for (long number = fromBlock; number <= toBlock; number++) {
            found.addAll(chain.block(block(number).number()).logs());
        }
        switch (filter) {
            case EventFilter.Everything all -> {}
            case EventFilter.LocksUnder(Bytes32 hashlock) ->
                found.removeIf(event -> !(event instanceof LockEvent.Locked locked
                        && locked.terms().hashlock().equals(hashlock)));
            case EventFilter.LocksFrom(Address sender) ->
                found.removeIf(event -> !(event instanceof LockEvent.Locked locked
                        && locked.terms().sender().equals(sender)));
            case EventFilter.LocksTo(Address recipient) ->
                found.removeIf(event -> !(event instanceof LockEvent.Locked locked
                        && locked.terms().recipient().equals(recipient)));
            default -> throw new UnsupportedOperationException("settlement does not search for " + filter);
        }
        return found;
    }

    @Override
    public Optional<Receipt> receipt(Bytes32 transaction) {
        throw new UnsupportedOperationException("settlement tracks transactions by nonce");
    }

    @Override
    public Optional<Address> senderOf(Bytes32 transaction) {
        return reach().senderOf(transaction);
    }
}
