package dev.kula.chain.evm;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.Kind;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.utils.Numeric;

/** Finds a collection's tokens from its transfer logs, since the standards offer no list of them. */
final class TokenLogs {
    private static final String TRANSFER = Hash.sha3String("Transfer(address,address,uint256)");
    private static final String SINGLE = Hash.sha3String("TransferSingle(address,address,address,uint256,uint256)");
    private static final String BATCH = Hash.sha3String("TransferBatch(address,address,address,uint256[],uint256[])");

    private final LogPages pages;

    TokenLogs(LogPages pages) {
        this.pages = pages;
    }

    List<ChainAsset> received(Address owner, ChainAsset member, long head) {
        String to = LogPages.topic(owner);
        List<Log> transfers = pages.search(
                member.contract(),
                query -> member.kind() == Kind.ERC721
                        ? query.addSingleTopic(TRANSFER).addNullTopic().addSingleTopic(to)
                        : query.addOptionalTopics(SINGLE, BATCH)
                                .addNullTopic()
                                .addNullTopic()
                                .addSingleTopic(to),
                0,
                head);
        return tokensIn(transfers, member);
    }

    List<ChainAsset> moved(ChainAsset member, long fromBlock, long toBlock) {
        return tokensIn(
                pages.search(
                        member.contract(),
                        query -> member.kind() == Kind.ERC721
                                ? query.addSingleTopic(TRANSFER)
                                : query.addOptionalTopics(SINGLE, BATCH),
                        fromBlock,
                        toBlock),
                member);
    }

    private static List<ChainAsset> tokensIn(List<Log> transfers, ChainAsset member) {
        return transfers.stream()
                .filter(log -> log.getTopics().size() == 4)
                .flatMap(TokenLogs::tokenIds)
                .distinct()
                .sorted()
                .map(member::withTokenId)
                .toList();
    }

    /** A batch's data is two offsets, then the ids after their count, then the amounts after theirs. */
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
        // Anyone may transfer none of a token that does not exist.
        return IntStream.range(first, first + count)
                .filter(word -> wordOf(data, word + toAmount).signum() > 0)
                .mapToObj(word -> wordOf(data, word));
    }

    private static BigInteger wordOf(byte[] data, int word) {
        return new BigInteger(1, data, word * Bytes32.LENGTH, Bytes32.LENGTH);
    }
}
