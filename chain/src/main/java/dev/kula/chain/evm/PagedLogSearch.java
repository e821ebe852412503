package dev.kula.chain.evm;

import dev.kula.chain.MissingHistoryException;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.EthFilter;
import org.web3j.protocol.core.methods.response.Log;

/**
 * Searches a contract's logs a page at a time, and learns how wide a page the nodes allow. It polls, because nodes lose
 * installed filters.
 */
final class PagedLogSearch {
    static final long WIDEST = 10_000;
    /**
     * The narrowest range that providers impose. A narrower page is needed only for a few crowded blocks, and is not
     * remembered.
     */
    private static final long NARROWEST = 10;
    /** After this many full pages a wider one is tried, since the refusal may have been for crowded blocks. */
    private static final int PAGES_BEFORE_WIDENING = 32;

    private final FailoverNodePool nodes;
    private long widest = WIDEST;
    private int fullPages;

    PagedLogSearch(FailoverNodePool nodes) {
        this.nodes = nodes;
    }

    synchronized long widest() {
        return widest;
    }

    static String topic(Address address) {
        return Bytes32.of(new AbiEncoder().add(address).toArray()).toString();
    }

    /**
     * Nodes limit a search by blocks or by results, and word the error differently, so any refusal narrows the page.
     *
     * @throws MissingHistoryException if the nodes have pruned some of these blocks
     */
    List<Log> search(Address contract, UnaryOperator<EthFilter> topics, long fromBlock, long toBlock) {
        List<Log> logs = new ArrayList<>();
        long width = widest();
        boolean wasRefused = false;
        long from = fromBlock;
        while (from <= toBlock) {
            long first = from;
            long blocks = Math.min(width, toBlock - from + 1);
            try {
                logs.addAll(nodes.inTurn(node -> page(node, contract, topics, first, first + blocks - 1)));
                learn(blocks, wasRefused);
                wasRefused = false;
                from += blocks;
                width = Math.min(2 * blocks, widest());
            } catch (RpcErrorException refusal) {
                if (blocks == 1) {
                    throw refusal;
                }
                wasRefused = true;
                width = narrower(blocks, refusal);
            }
        }
        return logs;
    }

    private List<Log> page(RpcEndpoint node, Address contract, UnaryOperator<EthFilter> topics, long from, long to)
            throws NodeFailureException {
        ChainId chain = nodes.chain();
        EthFilter query = topics.apply(new EthFilter(
                new DefaultBlockParameterNumber(from), new DefaultBlockParameterNumber(to), contract.toString()));
        node.requireBlock(to);
        try {
            return node.ask(client -> client.ethGetLogs(query)).getLogs().stream()
                    .map(found -> (Log) found.get())
                    .toList();
        } catch (RpcErrorException refusal) {
            throw refusal.isForPrunedLogs()
                    ? new MissingHistoryException(node + " no longer keeps the logs of block " + from + " of " + chain)
                    : refusal;
        } catch (NodeFailureException failure) {
            if (failure.kind() == NodeFailureException.Kind.TOO_LARGE && to > from) {
                throw new RpcErrorException(chain.toString(), "eth_getLogs", "it " + failure.getMessage());
            }
            throw failure;
        }
    }

    private static long narrower(long refused, RpcErrorException refusal) {
        long stated = refusal.statedBlocks().orElse(refused);
        if (stated < refused) {
            return stated;
        }
        return refused > NARROWEST ? Math.max(NARROWEST, refused / 2) : refused / 2;
    }

    /**
     * The width is learned only from a successful page, since a node that refuses every page is failing for another
     * reason.
     */
    private synchronized void learn(long answered, boolean afterRefusal) {
        if (afterRefusal) {
            widest = Math.max(NARROWEST, answered);
            fullPages = 0;
        } else if (answered == widest && widest < WIDEST && ++fullPages >= PAGES_BEFORE_WIDENING) {
            widest = Math.min(WIDEST, 2 * widest);
        }
    }
}
