package dev.kula.cli.book;

import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import java.util.Optional;

/** Reads the assets that {@code book} and {@code quote} are asked about. */
final class AssetArguments {
    private AssetArguments() {}

    /** The id of the asset or the collection that has this name. */
    static String filter(String option, String name, NetworkConfig network) {
        return BadInputException.checking(
                option + " " + DisplayText.quoted(name),
                () -> new AssetNameResolver(network)
                        .collection(name)
                        .map(ChainAsset::type)
                        .orElseGet(() -> network.catalog().resolve(name).toString()));
    }

    /** The amount, or empty if the text only names an asset or a collection. One NFT counts as an amount. */
    static Optional<Amount> amount(String option, String text, NetworkConfig network) {
        var names = new AssetNameResolver(network);
        boolean onlyAName = BadInputException.checking(
                option + " " + DisplayText.quoted(text),
                () -> names.collection(text).isPresent()
                        || (text.startsWith("eip155:") ? Optional.of(ChainAsset.parse(text)) : names.find(text))
                                .filter(asset -> asset.kind() != AssetKind.ERC721)
                                .isPresent());
        return onlyAName ? Optional.empty() : Optional.of(TokenAmountParser.parse(option, text, network));
    }
}
