package dev.kula.chain.evm;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.EthFilter;
import org.web3j.protocol.core.methods.response.Log;

/** Searches a contract's logs a page at a time. It polls, because nodes lose installed filters. */
final class LogPages {
    static final long WIDEST = 10_000;

    private final Nodes nodes;

    LogPages(Nodes nodes) {
        this.nodes = nodes;
    }

    long widest() {
        return WIDEST;
    }

    static String topic(Address address) {
        return Bytes32.of(new Words().add(address).toArray()).toString();
    }

    /** Nodes cap a search by blocks or by results, each in its own words, so any refusal halves the page. */
    List<Log> search(Address contract, UnaryOperator<EthFilter> topics, long fromBlock, long toBlock) {
        List<Log> logs = new ArrayList<>();
        long width = WIDEST;
        long from = fromBlock;
        while (from <= toBlock) {
            long to = Math.min(toBlock, from + width - 1);
            EthFilter query = topics.apply(new EthFilter(
                    new DefaultBlockParameterNumber(from), new DefaultBlockParameterNumber(to), contract.toString()));
            try {
                nodes.inTurn(node -> {
                            node.requireBlock(to);
                            return node.ask(client -> client.ethGetLogs(query));
                        })
                        .getLogs()
                        .forEach(found -> logs.add((Log) found.get()));
                from = to + 1;
            } catch (NodeRefusal refusal) {
                if (to == from) {
                    throw refusal;
                }
                width = (to - from + 1) / 2;
            }
        }
        return logs;
    }
}
