package dev.kula.protocol.lock;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;

/** The EIP-712 domain of one of Kula's contracts. It names the chain and the address, so a signature works only there. */
final class ContractDomain {
    private static final Bytes32 TYPE_HASH =
            Bytes32.keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");

    private ContractDomain() {}

    static Bytes32 of(String name, ChainId chain, Address contract) {
        return AbiEncoder.struct(TYPE_HASH)
                .add(name)
                .add("1")
                .add(chain.number())
                .add(contract)
                .hash();
    }
}
