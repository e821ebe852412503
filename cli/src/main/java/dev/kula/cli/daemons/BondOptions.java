package dev.kula.cli.daemons;

import dev.kula.cli.terminal.PercentageConverter;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.Percentage;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The coordinator's options for the bond that it asks of crossing seats. */
final class BondOptions {
    private static final Percentage USUAL_SHARE = Percentage.parse("10%");
    private static final String USUAL_UNPRICED_LEG = "1";
    private static final Duration USUAL_MARGIN = Duration.ofDays(7);

    @Option(
            names = "--bond-asset",
            paramLabel = "ASSET",
            description = "Require a bond of crossing seats, in this priced coin or ERC-20. Default: no bond.")
    @Nullable
    String asset;

    @Option(
            names = "--bond-share",
            paramLabel = "PERCENT",
            converter = PercentageConverter.class,
            description = "The bond, as a share of the value that an owner can hold up. Default: 10%%.")
    Percentage share = USUAL_SHARE;

    @Option(
            names = "--bond-unpriced-leg",
            paramLabel = "TOKENS",
            description = "What a leg with no price is worth, in whole tokens of the bond's asset. Default: 1.")
    String unpricedLeg = USUAL_UNPRICED_LEG;

    @Option(
            names = "--bond-margin",
            paramLabel = "TIME",
            description = "How long a bond must outlast a swap. Default: 7d.")
    Duration margin = USUAL_MARGIN;

    /** The other values are checked even with no asset, since a configuration file tries each of its keys alone. */
    @Nullable
    BondRequirement requirement(NetworkConfig network) {
        ChainAsset named = asset == null
                ? ChainAsset.nativeOf(network.chains().getFirst().id())
                : network.catalog().resolve(asset);
        var requirement = new BondRequirement(named, share.fraction(), DecimalParser.parse(unpricedLeg), margin);
        return asset == null ? null : requirement;
    }

    boolean isTuned() {
        return !share.equals(USUAL_SHARE) || !unpricedLeg.equals(USUAL_UNPRICED_LEG) || !margin.equals(USUAL_MARGIN);
    }
}
