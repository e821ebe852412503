package dev.kula.protocol.lock;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Words;
import java.time.Instant;

/** Everything that a lock commits to. The leg number keeps equal legs of one swap apart. */
public record Terms(Address sender, Address recipient, Amount amount, Bytes32 hashlock, Instant deadline, int leg) {
    /** The terms as the contract's ABI lays them out. */
    public Words encode() {
        ChainAsset asset = amount.asset();
        return new Words()
                .add(sender)
                .add(recipient)
                .add(asset.kind().code())
                .add(asset.contract())
                .add(asset.tokenId())
                .add(amount.units())
                .add(hashlock)
                .add(deadline.getEpochSecond())
                .add(leg);
    }

    public Bytes32 id() {
        return encode().hash();
    }

    public ChainId chain() {
        return amount.asset().chain();
    }
}
