package dev.kula.bench.simulation;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.TokenPermit;
import java.math.BigInteger;
import java.util.Optional;

/** A model of how tokens approve the JointHtlc: by a transaction, once and for all, or by an EIP-2612 permit. */
final class TokenModel {
    /** A standing approval, which no transfer uses up. It is the only kind that an ERC-1155 has. */
    static final BigInteger STANDING = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);

    private static final Bytes32 PERMIT_TYPE =
            Bytes32.keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");

    private TokenModel() {}

    static Bytes32 domainOf(ChainAsset token) {
        return new AbiEncoder()
                .add(token.chain().number())
                .add(token.contract())
                .hash();
    }

    /** Applies a permit. One that is late, used or forged changes nothing. */
    static ChainState permit(
            ChainState before, Address owner, Address spender, TokenPermit permit, HtlcModel.Context context) {
        ChainAsset token = ChainAsset.erc20(context.chain().id(), permit.token());
        Bytes32 digest = AbiEncoder.struct(PERMIT_TYPE)
                .add(owner)
                .add(spender)
                .add(permit.value())
                .add(before.permitNonce(owner, token))
                .add(permit.deadline().getEpochSecond())
                .digestIn(domainOf(token));
        return SwapScenario.takesPermits(token)
                        && !context.time().isAfter(permit.deadline())
                        && permit.signature().isBy(owner, digest)
                ? before.withPermitUsed(owner, token).withAllowance(owner, token, permit.value())
                : before;
    }

    /** Takes an amount from its owner for the JointHtlc, if the owner holds it and has approved it. */
    static Optional<ChainState> take(ChainState before, Address owner, Amount amount) {
        ChainAsset token = amount.asset();
        BigInteger allowance = before.allowance(owner, token);
        if (allowance.min(before.balance(owner, token)).compareTo(amount.units()) < 0) {
            return Optional.empty();
        }
        BigInteger left = allowance.equals(STANDING) ? allowance : allowance.subtract(amount.units());
        return Optional.of(before.paying(owner, token, amount.units()).withAllowance(owner, token, left));
    }
}
