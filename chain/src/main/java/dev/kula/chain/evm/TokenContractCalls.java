package dev.kula.chain.evm;

import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** The few calls of the token standards that settlement needs. */
final class TokenContractCalls {
    private TokenContractCalls() {}

    static String balanceOf(Address owner) {
        return encode("balanceOf(address)", new AbiEncoder().add(owner));
    }

    static String balanceOf(Address owner, BigInteger tokenId) {
        return encode("balanceOf(address,uint256)", new AbiEncoder().add(owner).add(tokenId));
    }

    static String ownerOf(BigInteger tokenId) {
        return encode("ownerOf(uint256)", new AbiEncoder().add(tokenId));
    }

    static String allowance(Address owner, Address spender) {
        return encode("allowance(address,address)", new AbiEncoder().add(owner).add(spender));
    }

    static String approve(Address spender, BigInteger units) {
        return encode("approve(address,uint256)", new AbiEncoder().add(spender).add(units));
    }

    /** Sends an ERC-721 or ERC-1155 to the Htlc with its terms, which locks it with no approval at all. */
    static String sendWithTerms(LockTerms terms, Bytes32 swap, Address htlc) {
        ChainAsset asset = terms.amount().asset();
        byte[] data = terms.encode().add(swap).toArray();
        AbiEncoder head = new AbiEncoder().add(terms.sender()).add(htlc).add(asset.tokenId());
        String call = asset.kind() == AssetKind.ERC721
                ? encode(
                        "safeTransferFrom(address,address,uint256,bytes)",
                        head.add(4L * Bytes32.LENGTH).add(data.length))
                : encode(
                        "safeTransferFrom(address,address,uint256,uint256,bytes)",
                        head.add(terms.amount().units())
                                .add(5L * Bytes32.LENGTH)
                                .add(data.length));
        return call + Numeric.toHexStringNoPrefix(data);
    }

    static String encode(String signature, AbiEncoder arguments) {
        return Hash.sha3String(signature).substring(0, 10) + Numeric.toHexStringNoPrefix(arguments.toArray());
    }
}
