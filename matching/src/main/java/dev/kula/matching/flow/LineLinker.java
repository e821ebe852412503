package dev.kula.matching.flow;

import dev.kula.matching.search.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Links each supply to the wants it may serve: directly if it is alone or an end names counterparties, else by hub. */
final class LineLinker {
    private static final int NO_SUPPLY = -1;
    private static final int SEVERAL = -2;

    private final FlowMarket book;
    private final Lines gives;
    private final Lines wants;
    private final FlowLinks links;
    private final SupplyNodes supplies;

    /** By asset: the give line of its only supply, or one of the two marks. */
    private final int[] onlySupply;

    LineLinker(FlowMarket book, SupplyNodes supplies, FlowLinks links) {
        this.book = book;
        this.gives = book.gives;
        this.wants = book.wants;
        this.links = links;
        this.supplies = supplies;
        onlySupply = new int[book.assetName.length];
        Arrays.fill(onlySupply, NO_SUPPLY);
        for (int give = 0; give < gives.size(); give++) {
            int asset = supplies.asset[give];
            if (asset >= 0) {
                onlySupply[asset] = onlySupply[asset] == NO_SUPPLY ? give : SEVERAL;
            }
        }
    }

    void connect() {
        connectOnlySupplies();
        if (Arrays.stream(onlySupply).anyMatch(supply -> supply == SEVERAL)) {
            connectHubs();
            if (IntStream.range(0, book.offers).anyMatch(offer -> book.counterparties(offer) != null)) {
                connectNamedGivers();
                connectNamedTakers();
            }
        }
    }

    private void connectOnlySupplies() {
        for (int want = 0; want < wants.size(); want++) {
            int give = onlySupply[wants.asset[want]];
            if (give >= 0) {
                connectIfAllowed(give, want);
            }
        }
    }

    private void connectIfAllowed(int give, int want) {
        int giver = gives.offer[give];
        int taker = wants.offer[want];
        if (book.isRelay[wants.asset[want]] ? book.owner[giver] == book.owner[taker] : book.mayTrade(giver, taker)) {
            links.add(supplies.end[give], want);
        }
    }

    private void connectHubs() {
        int[] given = new int[gives.size()];
        int[] wanted = new int[wants.size()];
        Arrays.setAll(given, give -> supplies.asset[give] >= 0 && usesHub(gives, give) ? gives.asset[give] : -1);
        Arrays.setAll(wanted, want -> usesHub(wants, want) ? wants.asset[want] : -1);
        IntGroups givers = new IntGroups(onlySupply.length, given);
        IntGroups takers = new IntGroups(onlySupply.length, wanted);
        HubLinker hubs = new HubLinker(book, supplies, links);
        for (int asset = 0; asset < onlySupply.length; asset++) {
            if (givers.size(asset) > 0 && takers.size(asset) > 0) {
                if (book.isRelay[asset]) {
                    hubs.withinOwners(givers.of(asset), takers.of(asset));
                } else {
                    hubs.betweenOwners(givers.of(asset), takers.of(asset));
                }
            }
        }
    }

    private boolean usesHub(Lines side, int line) {
        int asset = side.asset[line];
        return onlySupply[asset] == SEVERAL && (book.isRelay[asset] || book.counterparties(side.offer[line]) == null);
    }

    /** Serves each want whose offer names counterparties. */
    private void connectNamedGivers() {
        OwnedLines supplied = new OwnedLines(book, gives, give -> supplies.asset[give] >= 0);
        IntList found = new IntList();
        for (int want = 0; want < wants.size(); want++) {
            int asset = wants.asset[want];
            int[] named = book.counterparties(wants.offer[want]);
            if (named != null && onlySupply[asset] == SEVERAL && !book.isRelay[asset]) {
                supplied.find(named, asset, found);
                for (int at = 0; at < found.size(); at++) {
                    connectIfAllowed(found.get(at), want);
                }
            }
        }
    }

    /** Serves the wants that are open to anyone from each supply whose offer names counterparties. */
    private void connectNamedTakers() {
        OwnedLines open = new OwnedLines(book, wants, want -> usesHub(wants, want));
        IntList found = new IntList();
        for (int give = 0; give < gives.size(); give++) {
            int asset = supplies.asset[give];
            int[] named = book.counterparties(gives.offer[give]);
            if (named != null && asset >= 0 && !book.isRelay[asset]) {
                open.find(named, asset, found);
                for (int at = 0; at < found.size(); at++) {
                    connectIfAllowed(give, found.get(at));
                }
            }
        }
    }
}
