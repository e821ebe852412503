package dev.kula.chain.evm;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.MinimumReactionTime;
import dev.kula.chain.MissingHistoryException;
import dev.kula.chain.SetupCheckResult;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;

/** Checks that one node supports everything that Kula will ask of it. It sends no transaction. */
public final class NodeDiagnostics {
    /** The clock skew that the reaction time allows for. */
    private static final Duration SKEW = Duration.ofSeconds(5);

    private static final int BLOCKS_TO_TIME = 100;
    private static final long NARROW_PAGE = 1000;
    private static final String ANOTHER_NODE = "use another node";
    /** No lock comes from this address, so the answers stay small. */
    private static final EventFilter NO_LOGS = new EventFilter.LocksFrom(Address.ZERO);

    private final NetworkConfig network;
    private final ChainConfig config;
    private final InstantSource clock;
    private final RpcEndpoint node;

    public NodeDiagnostics(NetworkConfig whole, ChainConfig chain, URI address, InstantSource clock) {
        this.config = chain.withRpc(List.of(address));
        this.network = whole.only(config);
        this.clock = clock;
        this.node = new RpcEndpoint(config, address, network);
    }

    /** The node's host and port, without any key. */
    public String nodeName() {
        return node.toString();
    }

    /** Runs the checks. It stops early if the node does not answer, or serves the wrong chain or contract. */
    public List<SetupCheckResult> run() {
        List<SetupCheckResult> results = new ArrayList<>();
        EvmChain chain;
        String check = "node";
        String remedy = "correct rpc or id in the network file";
        try {
            node.verifyChain();
            results.add(SetupCheckResult.ok(check, "serves " + config.id()));
            check = "contract";
            remedy =
                    "correct htlc and codeHash, or wait until the node has synced; a devnet that restarts writes a new file";
            Address contract = config.htlc();
            JointContract joint = config.joint();
            if (joint != null) {
                // The Htlc is checked alone first, so that a failure below is the JointHtlc's.
                node.verifyCode(KnownContract.HTLC, contract, config.codeHash());
                results.add(hasStatedHash(check, contract));
                check = "joint";
                remedy = "correct address and codeHash under joint, or wait until the node has synced";
                contract = joint.address();
            }
            node.verify();
            chain = EvmChain.connectToRead(network, clock).getFirst();
            results.add(hasStatedHash(check, contract));
        } catch (NodeFailureException failure) {
            results.add(SetupCheckResult.failed(check, "it " + failure.getMessage(), remedyFor(failure.kind())));
            return results;
        } catch (ChainException e) {
            results.add(SetupCheckResult.failed(
                    check, messageOf(e), e instanceof WrongChainException ? remedy : ANOTHER_NODE));
            return results;
        }
        results.add(guarded("clock", this::clock));
        results.add(guarded("blocks", this::blocks));
        results.add(guarded("finality", () -> finality(chain)));
        results.add(guarded("fees", this::fees));
        results.add(estimates());
        results.add(guarded("logs", () -> logs(chain)));
        results.add(guarded("history", () -> history(chain)));
        return results;
    }

    private static SetupCheckResult hasStatedHash(String check, Address address) {
        return SetupCheckResult.ok(check, "the code at " + address + " has the stated hash");
    }

    private static String remedyFor(NodeFailureException.Kind kind) {
        return switch (kind) {
            case UNREACHABLE, TIMEOUT -> "start the node, or correct its address under rpc in the network file";
            case CERTIFICATE -> "correct the host name, or add the certificate's issuer to Java's trust store";
            case CREDENTIALS -> "correct the key under rpc; a password goes in as https://USER:PASSWORD@HOST";
            case RATE_LIMIT -> "raise the provider's quota, or " + ANOTHER_NODE;
            case TOO_LARGE, MALFORMED -> "check that rpc names the JSON-RPC address of a chain with EIP-1559";
        };
    }

    private interface Check {
        SetupCheckResult run() throws NodeFailureException;
    }

    private static SetupCheckResult guarded(String name, Check check) {
        try {
            return check.run();
        } catch (NodeFailureException failure) {
            return SetupCheckResult.failed(name, "it " + failure.getMessage(), remedyFor(failure.kind()));
        } catch (ChainException e) {
            return SetupCheckResult.failed(name, messageOf(e), ANOTHER_NODE);
        }
    }

    private ChainHeads.Block newest() throws NodeFailureException {
        return node.header(DefaultBlockParameterName.LATEST);
    }

    private SetupCheckResult clock() throws NodeFailureException {
        Duration age = Duration.between(newest().time(), clock.instant());
        if (age.compareTo(network.oldestHead()) > 0) {
            return SetupCheckResult.failed(
                    "clock",
                    "its newest block is " + age.toSeconds() + " s old, and an agent locks nothing past "
                            + network.oldestHead().toSeconds() + " s",
                    "wait until the node has synced, or set this computer's clock");
        }
        return age.plus(SKEW).isNegative()
                ? SetupCheckResult.warning(
                        "clock",
                        "its newest block is " + age.negated().toSeconds() + " s ahead of this computer",
                        "set this computer's clock")
                : SetupCheckResult.ok("clock", "its newest block is " + Math.max(0, age.toSeconds()) + " s old");
    }

    /**
     * The minimum reaction time is derived from {@code blockTime}, so a {@code blockTime} that is too short is unsafe.
     */
    private SetupCheckResult blocks() throws NodeFailureException {
        ChainHeads.Block newest = newest();
        // The time of block 0 is often arbitrary.
        if (newest.number() <= BLOCKS_TO_TIME) {
            return SetupCheckResult.ok("blocks", "too few to time");
        }
        ChainHeads.Block older = node.header(new DefaultBlockParameterNumber(newest.number() - BLOCKS_TO_TIME));
        Duration each = Duration.between(older.time(), newest.time()).dividedBy(BLOCKS_TO_TIME);
        String detail = "one every " + plain(BigDecimal.valueOf(each.toMillis(), 3)) + " s";
        return each.multipliedBy(2).compareTo(config.blockTime().multipliedBy(3)) > 0
                ? SetupCheckResult.warning(
                        "blocks", detail + ", which is slower than blockTime says", "raise blockTime")
                : SetupCheckResult.ok("blocks", detail);
    }

    private SetupCheckResult finality(EvmChain chain) throws NodeFailureException {
        String remedy = "use a node that serves the final block, or set finality to a number of confirmations";
        ChainHeads heads;
        try {
            heads = chain.heads();
            remedy = "raise reactionTime; every party of the market needs the same";
            MinimumReactionTime.require(network, List.of(chain));
        } catch (ChainException e) {
            return SetupCheckResult.failed("finality", messageOf(e), remedy);
        }
        String detail = "the final block is "
                + (heads.latest().number() - heads.finalized().number()) + " behind the newest";
        var finalBlock = new DefaultBlockParameterNumber(heads.finalized().number());
        try {
            node.ask(client -> client.ethGetCode(config.htlc().toString(), finalBlock));
            return SetupCheckResult.ok("finality", detail + ", and reactionTime covers that");
        } catch (RpcErrorException e) {
            return SetupCheckResult.warning(
                    "finality",
                    detail + ", and its state is gone, so a restart delays a swap",
                    "use a node that keeps the state of more blocks");
        }
    }

    private SetupCheckResult fees() throws NodeFailureException {
        BigInteger baseFee = node.ask(client -> client.ethGetBlockByNumber(DefaultBlockParameterName.LATEST, false))
                .getBlock()
                .getBaseFeePerGas();
        String detail = "the base fee is " + gwei(baseFee) + ", and maxFeePerGas " + gwei(config.maxFeePerGas());
        String remedy = "raise maxFeePerGas, or a claim may miss its deadline";
        if (baseFee.compareTo(config.maxFeePerGas()) > 0) {
            return SetupCheckResult.failed("fees", detail, remedy);
        }
        return baseFee.shiftLeft(1).compareTo(config.maxFeePerGas()) > 0
                ? SetupCheckResult.warning("fees", detail, remedy)
                : SetupCheckResult.ok("fees", detail);
    }

    /** A seat makes this measurement before each release, on every chain, since any of them may be a rollup. */
    private SetupCheckResult estimates() {
        var oracle = new FeeOracle(new FailoverNodePool(config, network, clock), clock, network.reactionTime());
        try {
            oracle.measureDataCharge();
            return SetupCheckResult.ok("estimates", "it estimates gas, and any charge for data");
        } catch (ChainException e) {
            return SetupCheckResult.failed(
                    "estimates",
                    "no swap that pays you on this chain can settle through it: " + messageOf(e),
                    "allow eth_estimateGas and eth_call on the node, or " + ANOTHER_NODE);
        }
    }

    /** Finds the widest log query that the node allows, by doubling the range until it refuses. */
    private SetupCheckResult logs(EvmChain chain) {
        long head = chain.heads().latest().number();
        var search = new BackwardBlockSearch<>(
                Math.max(1, head - 2 * PagedLogSearch.WIDEST),
                head,
                chain::widestLogQuery,
                (from, to) -> chain.events(NO_LOGS, from, to));
        while (search.hasNext() && chain.widestLogQuery() == PagedLogSearch.WIDEST) {
            search.next();
        }
        long widest = chain.widestLogQuery();
        if (widest == PagedLogSearch.WIDEST) {
            return SetupCheckResult.ok("logs", "no query was too wide");
        }
        String detail = "a query may span " + widest + " blocks";
        return widest < NARROW_PAGE
                ? SetupCheckResult.warning(
                        "logs", detail, "for rescue, watch and inspect, use a node that allows wider queries")
                : SetupCheckResult.ok("logs", detail);
    }

    private SetupCheckResult history(EvmChain chain) {
        long first = config.deployedAt();
        long head = chain.heads().latest().number();
        if (first > head) {
            return SetupCheckResult.failed(
                    "history",
                    "deployedAt is " + first + ", but the newest block is " + head,
                    "set deployedAt to the block that made the contract");
        }
        JointContract joint = config.joint();
        if (joint != null && joint.deployedAt() > head) {
            return SetupCheckResult.failed(
                    "history",
                    "deployedAt under joint is " + joint.deployedAt() + ", but the newest block is " + head,
                    "set it to the block that made the JointHtlc");
        }
        try {
            chain.events(NO_LOGS, first, first);
            return SetupCheckResult.ok("history", "it keeps the logs of block " + first + ", the contract's first");
        } catch (MissingHistoryException e) {
            return SetupCheckResult.warning(
                    "history", messageOf(e), "to find old locks, add a node that keeps all history");
        }
    }

    private static String gwei(BigInteger wei) {
        return plain(new BigDecimal(wei, 9)) + " gwei";
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }

    private static String messageOf(Exception e) {
        return String.valueOf(e.getMessage());
    }
}
