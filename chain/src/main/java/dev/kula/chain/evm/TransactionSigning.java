package dev.kula.chain.evm;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import java.util.Arrays;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.utils.Numeric;

/** Signs typed (EIP-2718) transactions through a {@link Signer}. */
final class TransactionSigning {
    private TransactionSigning() {}

    /** The signed transaction in hexadecimal, as {@code eth_sendRawTransaction} takes it. */
    static String sign(RawTransaction transaction, Signer signer) {
        byte[] signature = signer.sign(Bytes32.keccak256(TransactionEncoder.encode(transaction)))
                .toArray();
        var parts = new Sign.SignatureData(
                signature[64], Arrays.copyOf(signature, 32), Arrays.copyOfRange(signature, 32, 64));
        return Numeric.toHexString(TransactionEncoder.encode(transaction, parts));
    }
}
