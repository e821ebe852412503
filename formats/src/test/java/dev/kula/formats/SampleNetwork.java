package dev.kula.formats;

import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A network with no nodes behind it, for readers of the owner's files. */
public final class SampleNetwork {
    private static final NetworkConfig BARE =
            NetworkFile.read(Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json"));
    private static final ChainId CHAIN = BARE.chains().getFirst().id();

    public static final ChainAsset ETH = ChainAsset.nativeOf(CHAIN);
    public static final ChainAsset USDC = ChainAsset.parse(CHAIN + "/erc20:0x" + "1".repeat(40));
    public static final ChainAsset DAI = ChainAsset.parse(CHAIN + "/erc20:0x" + "2".repeat(40));
    public static final ChainAsset EUR = ChainAsset.parse(CHAIN + "/erc20:0x" + "3".repeat(40));
    public static final ChainAsset ART = ChainAsset.parse(CHAIN + "/erc721:0x" + "4".repeat(40) + "/0");
    public static final ChainAsset UNLISTED = ChainAsset.parse(CHAIN + "/erc20:0x" + "5".repeat(40));
    public static final NetworkConfig NETWORK = BARE.withAssets(List.of(
            AssetListing.of("ETH", ETH, 18, null),
            AssetListing.of("USDC", USDC, 6, null),
            AssetListing.of("DAI", DAI, 18, null),
            AssetListing.of("EURé", EUR, 2, null),
            AssetListing.collection("ART", ART, null)));
    public static final AssetNameResolver NAMES = new AssetNameResolver(NETWORK);

    private SampleNetwork() {}

    /** The same table as spreadsheets save it. It has no comma or point but in its separators and numbers. */
    public static Stream<byte[]> savedForms(String csv) {
        String continental = "Our figures\n;;\n" + csv.replace(',', ';').replace('.', ',');
        String header = csv.lines().findFirst().orElseThrow();
        return Stream.of(
                csv.getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + csv.replace(',', '\t').replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
                continental.getBytes(StandardCharsets.ISO_8859_1),
                ("Figures, as of today\r"
                                + csv.replace(header, header.toUpperCase(Locale.ROOT))
                                        .replace(",", " , ")
                                        .replace("\n", "\r\r"))
                        .getBytes(StandardCharsets.UTF_8));
    }
}
