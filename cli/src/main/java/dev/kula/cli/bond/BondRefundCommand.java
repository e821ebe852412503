package dev.kula.cli.bond;

import dev.kula.agent.wallet.WalletSender;
import dev.kula.chain.Chains;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TextTable;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.network.NetworkConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula bond refund}. */
@Command(name = "refund", description = "Take back every bond whose time is over.")
final class BondRefundCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Override
    public Integer call() throws InterruptedException {
        CommandOutput output = CommandOutput.of(spec);
        WalletContext wallet = walletOptions.open();
        NetworkConfig network = wallet.network();
        Chains chains = NetworkOptions.connect(network);
        List<BondStatus> bonds = new ArrayList<>();
        for (BondStatus found : BondStatus.find(wallet.address(), network, chains, output)) {
            if (found.state() == BondStatus.State.DUE) {
                bonds.add(refund(found.bond(), wallet));
            } else if (found.state() != BondStatus.State.REFUNDED) {
                bonds.add(found);
            }
        }
        if (output.json()) {
            output.printJson(Map.of(
                    "address",
                    wallet.address(),
                    "bonds",
                    bonds.stream().map(each -> each.document(network.catalog())).toList()));
        } else if (bonds.isEmpty()) {
            output.out().println(wallet.address() + " has no bond to take back.");
        } else {
            var table = new TextTable();
            bonds.forEach(each -> each.addTo(table, network.catalog()));
            table.print(output.out(), "");
        }
        return bonds.stream().anyMatch(each -> each.state() == BondStatus.State.OWED) ? 1 : 0;
    }

    private static BondStatus refund(Bond bond, WalletContext wallet) throws InterruptedException {
        try (WalletSender sender = wallet.sender(bond.lock().chain())) {
            sender.refund(bond);
            boolean isOwed = sender.chain().isOwed(bond.lock());
            return new BondStatus(bond, isOwed ? BondStatus.State.OWED : BondStatus.State.REFUNDED, null);
        }
    }
}
