package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.List;

/** A place in a swap: one offer, or several that relays join. Every leg into it ends at its deadline. */
public record Seat(Address owner, List<Bytes32> offers, Instant deadline) {
    static final String TYPE = "Seat(address owner,bytes32[] offers,uint64 deadline)";
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(TYPE);

    public Seat {
        offers = List.copyOf(offers);
        Require.that(!offers.isEmpty(), "a seat holds an offer");
        Require.wholeSeconds(deadline, "a deadline");
    }

    Bytes32 structHash() {
        return AbiEncoder.struct(TYPE_HASH)
                .add(owner)
                .addAll(offers, AbiEncoder::add)
                .add(deadline.getEpochSecond())
                .hash();
    }
}
