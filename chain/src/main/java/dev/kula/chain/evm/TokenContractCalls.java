package dev.kula.chain.evm;

import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.TokenPermit;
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

    static String getApproved(BigInteger tokenId) {
        return encode("getApproved(uint256)", new AbiEncoder().add(tokenId));
    }

    static String isApprovedForAll(Address owner, Address operator) {
        return encode(
                "isApprovedForAll(address,address)", new AbiEncoder().add(owner).add(operator));
    }

    static String nonces(Address owner) {
        return encode("nonces(address)", new AbiEncoder().add(owner));
    }

    static String permit(Address owner, Address spender, TokenPermit permit) {
        byte[] signature = permit.signature().toArray();
        return encode(
                "permit(address,address,uint256,uint256,uint8,bytes32,bytes32)",
                new AbiEncoder()
                        .add(owner)
                        .add(spender)
                        .add(permit.value())
                        .add(permit.deadline().getEpochSecond())
                        .add(Byte.toUnsignedInt(signature[2 * Bytes32.LENGTH]))
                        .add(new BigInteger(1, signature, 0, Bytes32.LENGTH))
                        .add(new BigInteger(1, signature, Bytes32.LENGTH, Bytes32.LENGTH)));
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
