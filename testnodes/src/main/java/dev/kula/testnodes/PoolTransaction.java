package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.security.SignatureException;
import java.util.List;
import java.util.stream.Stream;
import org.web3j.crypto.Hash;
import org.web3j.crypto.SignedRawTransaction;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;
import org.web3j.utils.Numeric;

/** What a transaction pool looks at in an EIP-1559 transaction. */
record PoolTransaction(
        String hash,
        String sender,
        long nonce,
        long gas,
        BigInteger tip,
        BigInteger maxFee,
        BigInteger value,
        byte[] data) {
    /** About what a signed transaction holds besides its data. */
    static final int ENVELOPE_BYTES = 110;

    static PoolTransaction decode(String raw) {
        var signed = (SignedRawTransaction) TransactionDecoder.decode(raw);
        var fees = (Transaction1559) signed.getTransaction();
        try {
            return new PoolTransaction(
                    Hash.sha3(raw),
                    signed.getFrom(),
                    signed.getNonce().longValueExact(),
                    signed.getGasLimit().longValueExact(),
                    fees.getMaxPriorityFeePerGas(),
                    fees.getMaxFeePerGas(),
                    signed.getValue(),
                    Numeric.hexStringToByteArray(signed.getData()));
        } catch (SignatureException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** The sender's transactions that wait in anvil's pool. */
    static List<PoolTransaction> waitingFrom(String sender, UpstreamNode node) {
        JsonNode pool = node.ask("txpool_content");
        return Stream.of("pending", "queued")
                .flatMap(part -> pool.path(part).valueStream())
                .flatMap(JsonNode::valueStream)
                .filter(each -> each.path("from").asText().equalsIgnoreCase(sender))
                .map(each -> new PoolTransaction(
                        each.path("hash").asText(),
                        sender,
                        number(each, "nonce").longValueExact(),
                        number(each, "gas").longValueExact(),
                        number(each, "maxPriorityFeePerGas"),
                        number(each, "maxFeePerGas"),
                        number(each, "value"),
                        Numeric.hexStringToByteArray(each.path("input").asText())))
                .toList();
    }

    private static BigInteger number(JsonNode transaction, String field) {
        return Numeric.toBigInt(transaction.path(field).asText());
    }

    int size() {
        return ENVELOPE_BYTES + data.length;
    }

    BigInteger cost() {
        return maxFee.multiply(BigInteger.valueOf(gas)).add(value);
    }

    long intrinsicGas() {
        long total = 21_000;
        for (byte each : data) {
            total += each == 0 ? 4 : 16;
        }
        return total;
    }

    /** Whether both the tip and the maximum fee are higher than the other's, and by at least 10%. */
    boolean outbids(PoolTransaction old) {
        return isBumped(tip, old.tip) && isBumped(maxFee, old.maxFee);
    }

    private static boolean isBumped(BigInteger bid, BigInteger old) {
        return bid.compareTo(old) > 0 && bid.compareTo(old.add(old.divide(BigInteger.TEN))) >= 0;
    }
}
