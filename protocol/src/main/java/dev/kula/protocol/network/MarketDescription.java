package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a coordinator tells anyone about its market. It has no field for a node's address, which may hold a key. Nothing
 * in it is proof, so a party checks it against its own nodes before it joins.
 *
 * @param bond null unless the coordinator asks a bond of crossing seats
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record MarketDescription(
        Bytes32 market,
        Duration reactionTime,
        List<ChainDescription> chains,
        List<AssetListing> assets,
        @JsonSetter(nulls = Nulls.SET) @Nullable BondRequirement bond) {

    /** Where the market's Htlc is on one chain, and when the coordinator counts a block there as final. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    public record ChainDescription(
            ChainId id,
            Address htlc,
            Bytes32 codeHash,
            long deployedAt,
            Finality finality,
            @JsonSetter(nulls = Nulls.SET) @Nullable JointContract joint) {
        public ChainDescription {
            Require.that(deployedAt >= 0, "deployedAt must not be negative");
        }

        public ChainDescription(ChainId id, Address htlc, Bytes32 codeHash, long deployedAt, Finality finality) {
            this(id, htlc, codeHash, deployedAt, finality, null);
        }
    }

    public MarketDescription {
        chains = List.copyOf(chains);
        assets = List.copyOf(assets);
        Require.wholeSeconds(reactionTime, "reactionTime");
        Require.that(!chains.isEmpty(), "a market needs a chain");
        Require.that(
                chains.stream().map(ChainDescription::id).distinct().count() == chains.size(),
                "a chain is listed twice");
    }

    public MarketDescription(
            Bytes32 market, Duration reactionTime, List<ChainDescription> chains, List<AssetListing> assets) {
        this(market, reactionTime, chains, assets, null);
    }

    public MarketDescription withBond(@Nullable BondRequirement required) {
        return new MarketDescription(market, reactionTime, chains, assets, required);
    }

    public static MarketDescription of(NetworkConfig network) {
        return new MarketDescription(
                network.market(),
                network.reactionTime(),
                network.chains().stream()
                        .map(chain -> new ChainDescription(
                                chain.id(),
                                chain.htlc(),
                                chain.codeHash(),
                                chain.deployedAt(),
                                chain.finality(),
                                chain.joint()))
                        .toList(),
                network.assets());
    }
}
