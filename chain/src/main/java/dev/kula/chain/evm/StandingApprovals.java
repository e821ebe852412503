package dev.kula.chain.evm;

import dev.kula.chain.queue.CallEncoder;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads and encodes an owner's standing approvals to one chain's JointHtlc: without limit for an ERC-20, and of the
 * whole contract for an ERC-721 or ERC-1155.
 */
public final class StandingApprovals {
    private static final BigInteger UNLIMITED = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
    /** Some tokens keep an allowance in 96 bits, and store the most that fits. */
    private static final int LEAST_BITS_OF_UNLIMITED = 96;

    private final EvmChain chain;
    private final Address joint;

    public StandingApprovals(EvmChain chain) {
        this.chain = chain;
        this.joint = Optional.ofNullable(chain.config().joint())
                .orElseThrow(() -> new IllegalArgumentException(
                        "the market has no joint locks on " + chain.config().id()))
                .address();
    }

    /** Whether the token shows a standing approval, or with {@code isGiven} false, none at all. */
    public boolean shows(Address owner, ChainAsset token, boolean isGiven) {
        BigInteger allowed = allowed(owner, token);
        return isGiven ? allowed.bitLength() >= LEAST_BITS_OF_UNLIMITED : allowed.signum() == 0;
    }

    /** The calls that give or revoke the approval, in order. There are none if nothing would change. */
    public List<CallEncoder.Encoded> callsToSet(Address owner, ChainAsset token, boolean isGiven) {
        BigInteger allowed = allowed(owner, token);
        if (allowed.equals(isGiven ? UNLIMITED : BigInteger.ZERO)) {
            return List.of();
        }
        List<String> calls = new ArrayList<>();
        if (token.kind().hasTokenId()) {
            calls.add(TokenContractCalls.encode(
                    "setApprovalForAll(address,bool)",
                    new AbiEncoder().add(joint).add(isGiven ? 1 : 0)));
        } else {
            // USDT and its like refuse to change an allowance that is not zero.
            if (allowed.signum() > 0) {
                calls.add(TokenContractCalls.approve(joint, BigInteger.ZERO));
            }
            if (isGiven) {
                calls.add(TokenContractCalls.approve(joint, UNLIMITED));
            }
        }
        return calls.stream()
                .map(data -> new CallEncoder.Encoded(token.contract(), data))
                .toList();
    }

    private BigInteger allowed(Address owner, ChainAsset token) {
        if (!token.kind().hasTokenId()) {
            return chain.allowance(owner, token, joint);
        }
        BigInteger isOperator = chain.askToken(token.contract(), TokenContractCalls.isApprovedForAll(owner, joint));
        return isOperator.signum() == 0 ? BigInteger.ZERO : UNLIMITED;
    }
}
