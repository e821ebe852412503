package dev.kula.cli.wallet;

import dev.kula.agent.wallet.WalletSender;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.NetworkConfig;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula wallet approve}. */
@Command(
        name = "approve",
        description = "Let the joint contract move a token whenever you sign for it, or revoke that.")
final class WalletApproveCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Parameters(
            paramLabel = "ASSET",
            description = "An ERC-20, or an ERC-721 or ERC-1155, which covers its whole contract.")
    String name = "";

    @Option(names = "--revoke", description = "Take the approval back.")
    boolean revoke;

    @Override
    public Integer call() throws InterruptedException {
        NetworkConfig network = walletOptions.network();
        ChainAsset token = BadInputException.checking(
                DisplayText.quoted(name),
                () -> new AssetNameResolver(network)
                        .collection(name)
                        .orElseGet(() -> network.catalog().resolve(name)));
        if (token.kind() == AssetKind.NATIVE) {
            throw new BadInputException("a chain's coin cannot be approved, and never joins a joint lock");
        }
        Address joint = network.jointContract(token.chain())
                .orElseThrow(() -> new BadInputException("this market has no joint locks on " + token.chain()));
        WalletContext wallet = walletOptions.open(network);
        CommandOutput output = CommandOutput.of(spec);
        try (WalletSender sender = wallet.sender(token.chain())) {
            if (revoke && sender.hasPromised(token)) {
                output.warn(
                        "a swap under way sends this token; if it fails for that, the wallet may be named a no-show");
            }
            sender.setStandingApproval(token, !revoke);
        }
        if (output.json()) {
            output.printJson(
                    Map.of("address", wallet.address(), "asset", token.type(), "spender", joint, "approved", !revoke));
        } else {
            String what = token.kind().hasTokenId() ? "every token of " + token.contract() : name;
            output.out()
                    .println(DisplayText.safe(
                            revoke
                                    ? "The joint contract " + joint + " has no standing approval for " + what + "."
                                    : "The joint contract " + joint + " may now move " + what
                                            + " in any swap that this wallet signs. --revoke takes that back."));
        }
        return 0;
    }
}
