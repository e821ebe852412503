package dev.kula.chain.evm;

import dev.kula.chain.search.LogHistorySearch;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.EthFilter;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.utils.Numeric;

/** Finds a collection's tokens from its transfer logs, since the standards offer no list of them. */
final class TokenTransferLogReader {
    private static final String TRANSFER = Hash.sha3String("Transfer(address,address,uint256)");
    private static final String SINGLE = Hash.sha3String("TransferSingle(address,address,address,uint256,uint256)");
    private static final String BATCH = Hash.sha3String("TransferBatch(address,address,address,uint256[],uint256[])");

    private static final Logger LOG = LoggerFactory.getLogger(TokenTransferLogReader.class);

    private final EvmChain chain;
    private final FailoverNodePool nodes;
    private final PagedLogSearch pages;

    TokenTransferLogReader(EvmChain chain, FailoverNodePool nodes, PagedLogSearch pages) {
        this.chain = chain;
        this.nodes = nodes;
        this.pages = pages;
    }

    /** ERC-721 tells how many tokens an owner holds, so that search ends once they are all found. */
    List<ChainAsset> received(Address owner, ChainAsset member, long head) {
        String to = PagedLogSearch.topic(owner);
        if (member.kind() != AssetKind.ERC721) {
            UnaryOperator<EthFilter> topics = query -> query.addOptionalTopics(SINGLE, BATCH)
                    .addNullTopic()
                    .addNullTopic()
                    .addSingleTopic(to);
            return search(member, topics, 0, head, token -> true, Integer.MAX_VALUE);
        }
        BigInteger held = chain.askToken(member.contract(), TokenContractCalls.balanceOf(owner));
        return search(
                member,
                query -> query.addSingleTopic(TRANSFER).addNullTopic().addSingleTopic(to),
                0,
                head,
                token -> chain.balance(owner, token).signum() > 0,
                held.min(BigInteger.valueOf(Integer.MAX_VALUE)).intValue());
    }

    List<ChainAsset> moved(ChainAsset member, long fromBlock, long toBlock) {
        UnaryOperator<EthFilter> topics = query -> member.kind() == AssetKind.ERC721
                ? query.addSingleTopic(TRANSFER)
                : query.addOptionalTopics(SINGLE, BATCH);
        return search(member, topics, fromBlock, toBlock, token -> true, Integer.MAX_VALUE);
    }

    /**
     * Searches backward until it has found {@code wanted} tokens that pass {@code counts}, or has passed the contract's
     * deployment.
     */
    private List<ChainAsset> search(
            ChainAsset member,
            UnaryOperator<EthFilter> topics,
            long oldest,
            long newest,
            Predicate<ChainAsset> counts,
            int wanted) {
        LogHistorySearch<Log> search = new LogHistorySearch<>(
                chain, oldest, newest, (from, to) -> pages.search(member.contract(), topics, from, to));
        SortedSet<BigInteger> ids = new TreeSet<>();
        long counted = 0;
        boolean isDone = wanted == 0;
        for (int page = 1; !isDone && search.hasNext(); page++) {
            for (BigInteger id : idsIn(search.next())) {
                if (ids.add(id) && counts.test(member.withTokenId(id))) {
                    counted++;
                }
            }
            // Checking for the deployment only after pages 1, 2, 4 and so on costs few calls, and at most doubles the
            // search.
            isDone = counted >= wanted
                    || (Integer.bitCount(page) == 1
                            && search.hasNext()
                            && hadNoCode(member.contract(), search.searchedFrom() - 1));
        }
        if (!isDone) {
            search.shortfall()
                    .ifPresent(cause -> LOG.warn(
                            "{}; tokens of {} that last moved before then are left out", cause, member.type()));
        }
        return ids.stream().map(member::withTokenId).toList();
    }

    /** Whether the contract did not exist yet in a block. It is false if the node has pruned that block's state. */
    private boolean hadNoCode(Address contract, long block) {
        try {
            return nodes.ask(node -> node.ethGetCode(contract.toString(), new DefaultBlockParameterNumber(block)))
                    .getCode()
                    .equals("0x");
        } catch (RpcErrorException stateIsGone) {
            return false;
        }
    }

    private static List<BigInteger> idsIn(List<Log> transfers) {
        return transfers.stream()
                .filter(log -> log.getTopics().size() == 4)
                .flatMap(TokenTransferLogReader::tokenIds)
                .toList();
    }

    /**
     * A batch's data is two offsets, then the array of ids, then the array of amounts. Each array starts with its
     * length.
     */
    static Stream<BigInteger> tokenIds(Log log) {
        String kind = log.getTopics().getFirst();
        if (kind.equals(TRANSFER)) {
            return Stream.of(Numeric.toBigInt(log.getTopics().getLast()));
        }
        byte[] data = Numeric.hexStringToByteArray(log.getData());
        int words = data.length / Bytes32.LENGTH;
        boolean single = kind.equals(SINGLE);
        int count = single ? Math.min(1, words / 2) : (words - 4) / 2;
        int first = single ? 0 : 3;
        int toAmount = single ? 1 : count + 1;
        // Skip zero amounts: anyone can transfer zero units of a token that does not exist.
        return IntStream.range(first, first + count)
                .filter(word -> wordOf(data, word + toAmount).signum() > 0)
                .mapToObj(word -> wordOf(data, word));
    }

    private static BigInteger wordOf(byte[] data, int word) {
        return new BigInteger(1, data, word * Bytes32.LENGTH, Bytes32.LENGTH);
    }
}
