package dev.kula.cli.wallet;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.JournalLock;
import dev.kula.agent.offers.OfferSubmitter;
import dev.kula.agent.wallet.WalletSender;
import dev.kula.chain.Chain;
import dev.kula.chain.Chains;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** A key, the network it trades in, and where its journal is. */
public record WalletContext(NetworkConfig network, Signer signer, Path journalFile) {
    public Address address() {
        return signer.address();
    }

    public Journal openJournal() {
        return Journal.open(journalFile, address(), network.market());
    }

    /**
     * Reads what the wallet holds of an asset, less what matching leaves it for gas. It connects at the first reading, since an
     * agent must be able to start while a chain is down.
     */
    public Function<ChainAsset, BigInteger> spendable() {
        var chains = new AtomicReference<Chains>();
        return asset -> {
            Chain chain = chains.updateAndGet(known -> known != null ? known : NetworkOptions.connect(network))
                    .get(asset.chain());
            BigInteger kept = asset.kind() == AssetKind.NATIVE ? chain.config().gasReserve() : BigInteger.ZERO;
            return chain.balance(address(), asset).subtract(kept).max(BigInteger.ZERO);
        };
    }

    public void warnIfNoAgent(CommandOutput output) {
        if (!JournalLock.isHeld(journalFile)) {
            output.warn(
                    "this wallet's agent is not running, and the offer is matched only while it is; start kula agent");
        }
    }

    /** For a transaction that is no part of a swap. The wallet's agent must not be running. */
    public WalletSender sender(ChainId chain) {
        return WalletSender.open(network, chain, signer, journalFile);
    }

    public CoordinatorClient coordinator() {
        return new CoordinatorClient(network);
    }

    public OfferSubmitter offerSubmitter(Journal journal) {
        return new OfferSubmitter(signer, journal.offers(), coordinator());
    }
}
