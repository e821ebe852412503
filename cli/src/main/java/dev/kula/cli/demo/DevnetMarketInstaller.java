package dev.kula.cli.demo;

import dev.kula.agent.keys.Mnemonic;
import dev.kula.devnet.Devnet;
import dev.kula.formats.market.MarketFile;
import dev.kula.protocol.network.NetworkConfig;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Deploys a market file's assets on a devnet, and gives its owners' holdings to the test accounts. It posts no offers. */
public final class DevnetMarketInstaller {
    private final MarketFile file;
    private final StartingHoldings startingHoldings;

    /** Refuses a file that no devnet could hold, before one is started. */
    public DevnetMarketInstaller(MarketFile file) {
        this.file = file;
        this.startingHoldings = StartingHoldings.of(file);
    }

    /** The owners in order. The first gets account 1, since account 0 is usually the relayer. */
    public List<String> owners() {
        return startingHoldings.owners();
    }

    /** Returns the devnet's network, with these assets listed. */
    public NetworkConfig install(Devnet devnet) {
        var account = new AtomicInteger();
        return DeployedMarket.create(
                        devnet,
                        file,
                        startingHoldings,
                        () -> Mnemonic.account(Devnet.MNEMONIC, account.incrementAndGet()))
                .network();
    }
}
