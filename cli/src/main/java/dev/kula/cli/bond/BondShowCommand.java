package dev.kula.cli.bond;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.chain.Chains;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula bond show}. */
@Command(name = "show", description = "Show the bond that the market asks for, and the wallet's bonds.")
final class BondShowCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Override
    public void run() {
        CommandOutput output = CommandOutput.of(spec);
        NetworkConfig network = walletOptions.network();
        Address owner = walletOptions.address(network);
        Chains chains = NetworkOptions.connect(network);
        List<BondStatus> bonds = BondStatus.find(owner, network, chains, output).stream()
                .filter(each -> each.state() != BondStatus.State.REFUNDED)
                .toList();
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        document.put("address", owner);
        AssetCatalog catalog = network.catalog();
        try {
            BondRequirement required = CoordinatorClient.describeMarket(network).bond();
            if (required != null) {
                JsonNode known = new CoordinatorClient(network).query("bonds", Map.of("owner", owner));
                bonds = bonds.stream()
                        .map(each -> new BondStatus(
                                each.bond(), each.state(), standingOf(each.bond(), required, known, chains)))
                        .toList();
            }
            document.put("required", required == null ? null : MarketBondTerms.document(required));
            if (!output.json()) {
                output.out()
                        .println(
                                required == null
                                        ? "The market asks for no bond."
                                        : DisplayText.safe(MarketBondTerms.sentence(required, catalog)));
            }
        } catch (CoordinatorException e) {
            output.warn("cannot tell which bonds count: " + e.getMessage());
        }
        if (output.json()) {
            document.put(
                    "bonds", bonds.stream().map(each -> each.document(catalog)).toList());
            output.printJson(document);
            return;
        }
        output.out().println(owner + " has " + DisplayText.count(bonds.size(), "bond") + ".");
        var table = new TextTable();
        bonds.forEach(each -> each.addTo(table, catalog));
        table.print(output.out(), "  ");
    }

    private static BondStatus.Standing standingOf(Bond bond, BondRequirement required, JsonNode known, Chains chains) {
        if (!bond.amount().asset().equals(required.asset())) {
            return BondStatus.Standing.OTHER_ASSET;
        }
        Optional<JsonNode> seen = known.path("items")
                .valueStream()
                .filter(item -> item.path("id").asText().equals(bond.lock().id().toString()))
                .findFirst();
        if (seen.filter(item -> item.has("barredBy")).isPresent()) {
            return BondStatus.Standing.BARRED;
        }
        Instant now = chains.get(bond.lock().chain()).latest().time();
        if (!bond.deadline().isAfter(now.plus(required.margin()))) {
            return BondStatus.Standing.ENDS_TOO_SOON;
        }
        return seen.isPresent() ? BondStatus.Standing.COUNTS : BondStatus.Standing.UNSEEN;
    }
}
