package dev.kula.chain.evm;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.chain.MinimumReactionTime;
import dev.kula.chain.Receipt;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.WrongChainException;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.QueuedPublisher;
import dev.kula.chain.queue.TransactionStore;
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
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.protocol.core.DefaultBlockParameter;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.utils.Numeric;

/** An EVM chain, read over JSON-RPC. It is safe to share between threads. */
public final class EvmChain implements Chain {
    private static final Logger LOG = LoggerFactory.getLogger(EvmChain.class);
    private static final BigInteger CALL_GAS = BigInteger.valueOf(5_000_000);
    private static final BigInteger UNLIMITED = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
    private static final int LOCKS_A_CALL = 500;

    private final ChainConfig config;
    private final NetworkConfig network;
    private final InstantSource clock;
    private final FailoverNodePool nodes;
    private final HtlcCallEncoder calls;
    private final PagedLogSearch pages;
    private final JointCallEncoder jointCalls;
    private final LockLogDecoder decoder;
    private final LockLogReader logs;
    private final FeeOracle fees;
    private final TokenPermitSigner permits = new TokenPermitSigner(this);

    private EvmChain(ChainConfig config, NetworkConfig network, InstantSource clock) {
        this.config = config;
        this.network = network;
        this.clock = clock;
        this.nodes = new FailoverNodePool(config, network, clock);
        this.calls = new HtlcCallEncoder(config.htlc(), nodes.any());
        this.pages = new PagedLogSearch(nodes);
        this.jointCalls = new JointCallEncoder(nodes.any());
        this.decoder = new LockLogDecoder(config);
        this.logs = new LockLogReader(pages, config, decoder);
        this.fees = new FeeOracle(nodes, clock, network.reactionTime());
    }

    /**
     * Connects to every chain of a network, and checks the reaction time. Use it in a party that sets deadlines.
     *
     * @throws WrongChainException if a node serves another chain or contract
     * @throws ChainException if no node of some chain answers, or the reaction time is too short for some chain
     */
    public static List<EvmChain> connect(NetworkConfig network, InstantSource clock) {
        List<EvmChain> chains = connectToRead(network, clock);
        MinimumReactionTime.require(network, chains);
        return chains;
    }

    /** Like {@link #connect} without the check of the reaction time, for a command that starts no swap. */
    public static List<EvmChain> connectToRead(NetworkConfig network, InstantSource clock) {
        List<EvmChain> chains = unchecked(network, clock);
        chains.forEach(chain -> chain.nodes.verify());
        return chains;
    }

    /**
     * Connects even if a chain is down or the reaction time is too short, since a party with funds at stake must still
     * reach its locks. The caller must check {@link MinimumReactionTime} before it accepts a new swap.
     */
    public static List<EvmChain> connectToWhatAnswers(NetworkConfig network, InstantSource clock) {
        List<EvmChain> chains = unchecked(network, clock);
        for (EvmChain chain : chains) {
            try {
                chain.nodes.verify();
            } catch (WrongChainException e) {
                throw e;
            } catch (ChainException e) {
                LOG.warn("{}; carrying on", e.getMessage());
            }
        }
        return chains;
    }

    private static List<EvmChain> unchecked(NetworkConfig network, InstantSource clock) {
        return network.chains().stream()
                .map(config -> new EvmChain(config, network, clock))
                .toList();
    }

    /**
     * Creates the publisher for the signer's account. Create only one for each account, since two would compete for
     * nonces.
     */
    public QueuedPublisher publisher(Signer signer, TransactionStore store) {
        return new QueuedPublisher(
                new EvmAccount(this, nodes, fees, signer), encoder(), store, config, network.reactionTime(), clock);
    }

    private EvmCallEncoder encoder() {
        return new EvmCallEncoder(this, calls, jointCalls);
    }

    @Override
    public ChainConfig config() {
        return config;
    }

    /** If the current node's newest block is stale, the other nodes are tried. */
    @Override
    public ChainHeads.Block latest() {
        return nodes.latest();
    }

    @Override
    public ChainHeads.Block finalized(ChainHeads.Block latest) {
        return switch (config.finality()) {
            case Finality.Confirmations(int count) ->
                count == 1 ? latest : block(Math.max(0, latest.number() - count + 1));
            case Finality.Finalized tag -> header(DefaultBlockParameterName.FINALIZED);
        };
    }

    @Override
    public ChainHeads.Block block(long number) {
        return header(new DefaultBlockParameterNumber(number));
    }

    private ChainHeads.Block header(DefaultBlockParameter which) {
        return nodes.inTurn(node -> node.header(which));
    }

    @Override
    public List<LockState> states(List<Bytes32> locks, ChainHeads.Block at) {
        List<LockState> inHtlc = states(config.htlc(), config.deployedAt(), locks, at);
        JointContract joint = config.joint();
        if (joint == null) {
            return inHtlc;
        }
        // An id does not tell which contract it belongs to, but no id can be in both.
        List<Bytes32> others = IntStream.range(0, locks.size())
                .filter(i -> inHtlc.get(i) == LockState.NONE)
                .mapToObj(locks::get)
                .toList();
        Iterator<LockState> inJoint =
                states(joint.address(), joint.deployedAt(), others, at).iterator();
        List<LockState> states = new ArrayList<>();
        inHtlc.forEach(state -> states.add(state == LockState.NONE ? inJoint.next() : state));
        return states;
    }

    /** Both contracts answer the same call. */
    private List<LockState> states(Address contract, long deployedAt, List<Bytes32> locks, ChainHeads.Block at) {
        if (at.number() < deployedAt) {
            return Collections.nCopies(locks.size(), LockState.NONE);
        }
        List<LockState> states = new ArrayList<>();
        for (int from = 0; from < locks.size(); from += LOCKS_A_CALL) {
            List<Bytes32> some = locks.subList(from, Math.min(locks.size(), from + LOCKS_A_CALL));
            String answer = call(contract, calls.statesOf(some), new DefaultBlockParameterNumber(at.number()));
            states.addAll(HtlcCallEncoder.states(answer, some.size()));
        }
        return states;
    }

    @Override
    public BigInteger balance(Address owner, ChainAsset asset) {
        return switch (asset.kind()) {
            case NATIVE ->
                nodes.ask(node -> node.ethGetBalance(owner.toString(), DefaultBlockParameterName.LATEST))
                        .getBalance();
            case ERC20 -> askToken(asset.contract(), TokenContractCalls.balanceOf(owner));
            case ERC1155 -> askToken(asset.contract(), TokenContractCalls.balanceOf(owner, asset.tokenId()));
            case ERC721 ->
                askToken(asset.contract(), TokenContractCalls.ownerOf(asset.tokenId()))
                                .equals(new BigInteger(1, owner.toArray()))
                        ? BigInteger.ONE
                        : BigInteger.ZERO;
        };
    }

    @Override
    public boolean isApproved(Address owner, Amount amount) {
        JointContract joint = config.joint();
        return joint != null
                && allowance(owner, amount.asset(), joint.address()).compareTo(amount.units()) >= 0;
    }

    /** How much of an asset the spender may take from the owner. */
    BigInteger allowance(Address owner, ChainAsset asset, Address spender) {
        Address token = asset.contract();
        BooleanSupplier mayTakeAll = () -> askToken(token, TokenContractCalls.isApprovedForAll(owner, spender))
                        .signum()
                != 0;
        return switch (asset.kind()) {
            case NATIVE -> BigInteger.ZERO;
            case ERC20 -> askToken(token, TokenContractCalls.allowance(owner, spender));
            case ERC721 ->
                askToken(token, TokenContractCalls.getApproved(asset.tokenId()))
                                        .equals(new BigInteger(1, spender.toArray()))
                                || mayTakeAll.getAsBoolean()
                        ? BigInteger.ONE
                        : BigInteger.ZERO;
            case ERC1155 -> mayTakeAll.getAsBoolean() ? UNLIMITED : BigInteger.ZERO;
        };
    }

    @Override
    public Optional<TokenPermit> permit(Signer owner, Amount amount, Instant deadline) {
        return Optional.ofNullable(config.joint())
                .flatMap(joint -> permits.sign(owner, joint.address(), amount, deadline));
    }

    @Override
    public JointLockTrial tryLock(SignedJointLock lock) {
        return new JointLockTrialRunner(nodes, fees, encoder()).run(lock);
    }

    /**
     * Reads a number from a token. Any address can be named as a token, so a revert or a short answer is not the node's
     * fault, and reads as 0.
     */
    BigInteger askToken(Address token, String data) {
        return callToken(token, data).map(EvmChain::numberIn).orElse(BigInteger.ZERO);
    }

    private static BigInteger numberIn(String answer) {
        return answer.length() < 66 ? BigInteger.ZERO : new BigInteger(answer.substring(2, 66), 16);
    }

    /** What a token returns, or nothing if it reverts. */
    Optional<String> callToken(Address token, String data) {
        return tryToken(token, data).or(() -> {
            // Nodes have no common error code for a revert. A node that is merely busy either refuses this harmless
            // call too, which throws, or answers the retry.
            isOwedByHtlc(config.codeHash(), DefaultBlockParameterName.LATEST);
            return tryToken(token, data);
        });
    }

    private Optional<String> tryToken(Address token, String data) {
        try {
            return Optional.of(call(token, data, DefaultBlockParameterName.LATEST));
        } catch (RpcErrorException refusal) {
            return Optional.empty();
        }
    }

    private String call(Address to, String data, DefaultBlockParameter block) {
        var call = new Transaction(null, null, null, CALL_GAS, to.toString(), null, data);
        return nodes.ask(node -> node.ethCall(call, block)).getValue();
    }

    @Override
    public List<ChainAsset> everReceived(Address owner, ChainAsset member) {
        return new TokenTransferLogReader(this, nodes, pages)
                .received(owner, member, heads().latest().number());
    }

    @Override
    public List<ChainAsset> everMoved(ChainAsset member, long fromBlock, long toBlock) {
        return new TokenTransferLogReader(this, nodes, pages).moved(member, fromBlock, toBlock);
    }

    @Override
    public List<LockEvent> events(EventFilter filter, long fromBlock, long toBlock) {
        return logs.search(filter, fromBlock, toBlock);
    }

    @Override
    public long widestLogQuery() {
        return pages.widest();
    }

    @Override
    public Optional<List<Secret>> revealed(LockTerms claimed) {
        if (claimed.isDirect() || !holds(claimed)) {
            return Optional.empty();
        }
        BooleanSupplier isStillClaimed =
                () -> states(List.of(claimed.id()), latest()).getFirst() == LockState.CLAIMED;
        return logs.revealed(claimed, latest().number(), isStillClaimed);
    }

    @Override
    public boolean isOwed(LockTerms leg, ChainHeads.Block at) {
        var block = new DefaultBlockParameterNumber(at.number());
        return leg.joint()
                .map(lock -> holds(leg)
                        && numberIn(call(lock.contract(), jointCalls.owedOf(lock.id()), block))
                                .testBit(leg.position()))
                .orElseGet(() -> isOwedByHtlc(leg.id(), block));
    }

    private boolean isOwedByHtlc(Bytes32 lock, DefaultBlockParameter block) {
        return call(config.htlc(), calls.isOwed(lock), block).endsWith("1");
    }

    @Override
    public Optional<Receipt> receipt(Bytes32 transaction) {
        return nodes.ask(node -> node.ethGetTransactionReceipt(transaction.toString()))
                .getTransactionReceipt()
                .map(receipt -> new Receipt(
                        new SourceTransaction(
                                config.id(), receipt.getBlockNumber().longValueExact(), transaction),
                        receipt.getGasUsed().longValueExact(),
                        receipt.getEffectiveGasPrice() == null
                                ? BigInteger.ZERO
                                : Numeric.decodeQuantity(receipt.getEffectiveGasPrice()),
                        receipt.getLogs().stream()
                                .flatMap(log -> decoder.decode(log).stream())
                                .toList()));
    }

    /** It reads the transaction and not its receipt, which its sender could have filled with logs. */
    @Override
    public Optional<Address> senderOf(Bytes32 transaction) {
        return nodes.ask(node -> node.ethGetTransactionByHash(transaction.toString()))
                .getTransaction()
                .map(found -> Address.parse(found.getFrom()));
    }

    @Override
    public BigInteger gasToSettle(int outgoing, int incoming) {
        fees.measureDataChargeIfStale();
        return MinimumGasLimits.costToSettle(outgoing, incoming, fees.marketFees(), config, fees.dataCharge());
    }

    @Override
    public int mostLegsToClaim() {
        return MinimumGasLimits.mostLegsToClaim(fees.blockGasLimit(), config);
    }
}
