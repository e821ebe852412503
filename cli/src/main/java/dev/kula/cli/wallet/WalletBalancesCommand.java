package dev.kula.cli.wallet;

import dev.kula.chain.Chains;
import dev.kula.cli.network.AmountJson;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula wallet balances}. */
@Command(name = "balances", description = "Show a wallet's holdings of the network's listed assets.")
final class WalletBalancesCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    NetworkOptions networkOptions = new NetworkOptions();

    @Mixin
    KeyOptions key = new KeyOptions();

    @Parameters(arity = "0..1", paramLabel = "ADDRESS", description = "Whose balances. Default: the key's.")
    @Nullable
    String address;

    @Override
    public void run() {
        NetworkConfig network = networkOptions.read();
        String given = address;
        Address owner = given == null
                ? key.address(networkOptions.home().folder(), network)
                : BadInputException.checking(DisplayText.quoted(given), () -> Address.parse(given));
        List<Amount> held = holdings(network, NetworkOptions.connect(network), owner);
        AssetCatalog catalog = network.catalog();
        CommandOutput output = CommandOutput.of(spec);
        if (output.json()) {
            output.printJson(Map.of(
                    "address",
                    owner,
                    "balances",
                    held.stream()
                            .map(amount -> AmountJson.amount(amount, catalog))
                            .toList()));
            return;
        }
        output.out().println(owner);
        TextTable table = new TextTable();
        held.forEach(amount ->
                table.add(catalog.format(amount), amount.asset().chain().toString()));
        table.print(output.out(), "  ");
    }

    private static List<Amount> holdings(NetworkConfig network, Chains chains, Address owner) {
        Set<ChainAsset> assets = new LinkedHashSet<>();
        network.chains().forEach(chain -> assets.add(ChainAsset.nativeOf(chain.id())));
        for (AssetListing listing : network.assets()) {
            ChainAsset asset = ChainAsset.parse(listing.isCollection() ? listing.asset() + "/0" : listing.asset());
            if (network.chain(asset.chain()).isPresent()) {
                assets.addAll(
                        listing.isCollection() ? chains.get(asset.chain()).everReceived(owner, asset) : List.of(asset));
            }
        }
        return assets.stream()
                .map(asset -> new Amount(asset, chains.get(asset.chain()).balance(owner, asset)))
                .filter(amount ->
                        amount.units().signum() > 0 || !amount.asset().kind().hasTokenId())
                .toList();
    }
}
