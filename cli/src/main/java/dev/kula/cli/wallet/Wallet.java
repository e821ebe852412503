package dev.kula.cli.wallet;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.link.CoordinatorClient;
import dev.kula.agent.offers.OfferDesk;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.Network;
import java.nio.file.Path;

/** A key, the network it trades in, and where its journal is. */
public record Wallet(Network network, Signer signer, Path journalFile) {
    public Address address() {
        return signer.address();
    }

    public Journal openJournal() {
        return Journal.open(journalFile, address(), network.market());
    }

    public CoordinatorClient coordinator() {
        return new CoordinatorClient(network.coordinator());
    }

    public OfferDesk desk(Journal journal) {
        return new OfferDesk(signer, journal.offers(), coordinator());
    }
}
