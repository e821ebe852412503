package dev.kula.cli.doctor;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.SetupCheckResult;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.util.List;

/** Whether a wallet can pay for a swap on each chain. */
final class WalletGasCheck {
    private static final String GAS = "gas";

    private WalletGasCheck() {}

    /** A wallet need not trade on every chain, so a lack of gas is a failure only where no chain has enough. */
    static List<SetupCheckResult> gas(NetworkConfig network, Address owner) {
        List<SetupCheckResult> findings = network.chains().stream()
                .map(chain -> gasOn(chain, network, owner))
                .toList();
        return findings.stream().anyMatch(finding -> finding.status() == SetupCheckResult.Status.OK)
                ? findings
                : findings.stream()
                        .map(finding -> SetupCheckResult.failed(GAS, finding.detail(), finding.remedy()))
                        .toList();
    }

    private static SetupCheckResult gasOn(ChainConfig config, NetworkConfig network, Address owner) {
        ChainAsset coin = ChainAsset.nativeOf(config.id());
        try {
            Chain chain = NetworkOptions.connect(network.only(config)).get(config.id());
            BigInteger held = chain.balance(owner, coin);
            BigInteger needed = chain.gasToSettle(1, 1);
            String detail = "it holds " + network.catalog().format(new Amount(coin, held)) + " on " + config.id()
                    + ", where a swap now needs " + network.catalog().format(new Amount(coin, needed));
            return held.compareTo(needed) >= 0
                    ? SetupCheckResult.ok(GAS, detail)
                    : SetupCheckResult.warning(
                            GAS, detail, "send the wallet gas, or its agent declines swaps on that chain");
        } catch (ChainException e) {
            return SetupCheckResult.failed(
                    GAS, String.valueOf(e.getMessage()), "mend the nodes of " + config.id() + " first");
        }
    }
}
