package dev.kula.chain.evm;

import dev.kula.chain.BackwardSearch;
import dev.kula.chain.ChainException;
import dev.kula.chain.EventFilter;
import dev.kula.chain.Finding;
import dev.kula.chain.Heads;
import dev.kula.chain.MissingHistoryException;
import dev.kula.chain.ReactionTime;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Network;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;

/** Tries one node for everything that Kula will ask of it. It only reads. */
public final class NodeCheckup {
    /** The clock skew that the reaction time allows for. */
    private static final Duration SKEW = Duration.ofSeconds(5);

    private static final int BLOCKS_TO_TIME = 100;
    private static final long NARROW_PAGE = 1000;
    private static final String ANOTHER_NODE = "use another node";
    /** No lock comes from this address, so the answers stay small. */
    private static final EventFilter NO_LOGS = new EventFilter.LocksFrom(Address.ZERO);

    private final Network network;
    private final ChainConfig config;
    private final InstantSource clock;
    private final Endpoint node;

    public NodeCheckup(Network whole, ChainConfig chain, URI address, InstantSource clock) {
        this.config = chain.withRpc(List.of(address));
        this.network = whole.only(config);
        this.clock = clock;
        this.node = new Endpoint(config, address, network);
    }

    /** Its host and port, without any key. */
    public String nodeName() {
        return node.toString();
    }

    /** A node that does not answer, or serves another chain or contract, is tried no further. */
    public List<Finding> run() {
        List<Finding> findings = new ArrayList<>();
        EvmChain chain;
        String check = "node";
        String mend = "correct rpc or id in the network file";
        try {
            node.verifyChain();
            findings.add(Finding.ok(check, "serves " + config.id()));
            check = "contract";
            mend =
                    "correct htlc and codeHash, or wait until the node has synced; a devnet that restarts writes a new file";
            node.verify();
            chain = EvmChain.connectToRead(network, clock).getFirst();
            findings.add(Finding.ok(check, "the code at " + config.htlc() + " has the stated hash"));
        } catch (NodeFailure failure) {
            findings.add(Finding.failed(check, "it " + failure.getMessage(), mendFor(failure.kind())));
            return findings;
        } catch (ChainException e) {
            findings.add(Finding.failed(check, messageOf(e), e instanceof WrongChainException ? mend : ANOTHER_NODE));
            return findings;
        }
        findings.add(guarded("clock", this::clock));
        findings.add(guarded("blocks", this::blocks));
        findings.add(guarded("finality", () -> finality(chain)));
        findings.add(guarded("fees", this::fees));
        findings.add(guarded("logs", () -> logs(chain)));
        findings.add(guarded("history", () -> history(chain)));
        return findings;
    }

    private static String mendFor(NodeFailure.Kind kind) {
        return switch (kind) {
            case UNREACHABLE, TIMEOUT -> "start the node, or correct its address under rpc in the network file";
            case CERTIFICATE -> "correct the host name, or add the certificate's issuer to Java's trust store";
            case CREDENTIALS -> "correct the key under rpc; a password goes in as https://USER:PASSWORD@HOST";
            case RATE_LIMIT -> "raise the provider's quota, or " + ANOTHER_NODE;
            case TOO_LARGE, MALFORMED -> "check that rpc names the JSON-RPC address of a chain with EIP-1559";
        };
    }

    private interface Check {
        Finding run() throws NodeFailure;
    }

    private static Finding guarded(String name, Check check) {
        try {
            return check.run();
        } catch (NodeFailure failure) {
            return Finding.failed(name, "it " + failure.getMessage(), mendFor(failure.kind()));
        } catch (ChainException e) {
            return Finding.failed(name, messageOf(e), ANOTHER_NODE);
        }
    }

    private Heads.Block newest() throws NodeFailure {
        return node.header(DefaultBlockParameterName.LATEST);
    }

    private Finding clock() throws NodeFailure {
        Duration age = Duration.between(newest().time(), clock.instant());
        if (age.compareTo(network.oldestHead()) > 0) {
            return Finding.failed(
                    "clock",
                    "its newest block is " + age.toSeconds() + " s old, and an agent locks nothing past "
                            + network.oldestHead().toSeconds() + " s",
                    "wait until the node has synced, or set this computer's clock");
        }
        return age.plus(SKEW).isNegative()
                ? Finding.warning(
                        "clock",
                        "its newest block is " + age.negated().toSeconds() + " s ahead of this computer",
                        "set this computer's clock")
                : Finding.ok("clock", "its newest block is " + Math.max(0, age.toSeconds()) + " s old");
    }

    /** The least reaction time is worked out from {@code blockTime}, so one that is too short hides a danger. */
    private Finding blocks() throws NodeFailure {
        Heads.Block newest = newest();
        // The time of block 0 is often arbitrary.
        if (newest.number() <= BLOCKS_TO_TIME) {
            return Finding.ok("blocks", "too few to time");
        }
        Heads.Block older = node.header(new DefaultBlockParameterNumber(newest.number() - BLOCKS_TO_TIME));
        Duration each = Duration.between(older.time(), newest.time()).dividedBy(BLOCKS_TO_TIME);
        String detail = "one every " + plain(BigDecimal.valueOf(each.toMillis(), 3)) + " s";
        return each.multipliedBy(2).compareTo(config.blockTime().multipliedBy(3)) > 0
                ? Finding.warning("blocks", detail + ", which is slower than blockTime says", "raise blockTime")
                : Finding.ok("blocks", detail);
    }

    private Finding finality(EvmChain chain) throws NodeFailure {
        String mend = "use a node that serves the final block, or set finality to a number of confirmations";
        Heads heads;
        try {
            heads = chain.heads();
            mend = "raise reactionTime; every party of the market needs the same";
            ReactionTime.require(network, List.of(chain));
        } catch (ChainException e) {
            return Finding.failed("finality", messageOf(e), mend);
        }
        String detail = "the final block is "
                + (heads.latest().number() - heads.finalized().number()) + " behind the newest";
        var finalBlock = new DefaultBlockParameterNumber(heads.finalized().number());
        try {
            node.ask(client -> client.ethGetCode(config.htlc().toString(), finalBlock));
            return Finding.ok("finality", detail + ", and reactionTime covers that");
        } catch (NodeRefusal e) {
            return Finding.warning(
                    "finality",
                    detail + ", and its state is gone, so a restart delays a swap",
                    "use a node that keeps the state of more blocks");
        }
    }

    private Finding fees() throws NodeFailure {
        BigInteger baseFee = node.ask(client -> client.ethGetBlockByNumber(DefaultBlockParameterName.LATEST, false))
                .getBlock()
                .getBaseFeePerGas();
        String detail = "the base fee is " + gwei(baseFee) + ", and maxFeePerGas " + gwei(config.maxFeePerGas());
        String mend = "raise maxFeePerGas, or a claim may miss its deadline";
        if (baseFee.compareTo(config.maxFeePerGas()) > 0) {
            return Finding.failed("fees", detail, mend);
        }
        return baseFee.shiftLeft(1).compareTo(config.maxFeePerGas()) > 0
                ? Finding.warning("fees", detail, mend)
                : Finding.ok("fees", detail);
    }

    /** Pages double until one is refused. */
    private Finding logs(EvmChain chain) {
        long head = chain.heads().latest().number();
        var search = new BackwardSearch<>(
                Math.max(1, head - 2 * LogPages.WIDEST),
                head,
                chain::widestLogQuery,
                (from, to) -> chain.events(NO_LOGS, from, to));
        while (search.hasNext() && chain.widestLogQuery() == LogPages.WIDEST) {
            search.next();
        }
        long widest = chain.widestLogQuery();
        if (widest == LogPages.WIDEST) {
            return Finding.ok("logs", "no query was too wide");
        }
        String detail = "a query may span " + widest + " blocks";
        return widest < NARROW_PAGE
                ? Finding.warning("logs", detail, "for rescue, watch and inspect, use a node that allows wider queries")
                : Finding.ok("logs", detail);
    }

    private Finding history(EvmChain chain) {
        long first = config.deployedAt();
        long head = chain.heads().latest().number();
        if (first > head) {
            return Finding.failed(
                    "history",
                    "deployedAt is " + first + ", but the newest block is " + head,
                    "set deployedAt to the block that made the contract");
        }
        try {
            chain.events(NO_LOGS, first, first);
            return Finding.ok("history", "it keeps the logs of block " + first + ", the contract's first");
        } catch (MissingHistoryException e) {
            return Finding.warning("history", messageOf(e), "to find old locks, add a node that keeps all history");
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
