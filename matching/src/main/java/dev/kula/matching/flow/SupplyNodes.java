package dev.kula.matching.flow;

import dev.kula.matching.Holding;
import dev.kula.matching.Offer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Where legs start: at a give line, or at a junction behind which several lines share a holding. */
final class SupplyNodes {
    /** By give line: the end that stands for it in links. */
    final int[] end;

    /** By give line: its asset, or -1 if the line gives nothing or an earlier line stands for it. */
    final int[] asset;

    private final FlowMarket book;
    private final FlowLinks links;
    private boolean overdraws;

    SupplyNodes(FlowMarket book, FlowLinks links) {
        this.book = book;
        this.links = links;
        Lines gives = book.gives;
        end = new int[gives.size()];
        asset = new int[gives.size()];
        for (int line = 0; line < end.length; line++) {
            end[line] = line;
            asset[line] = gives.max[line] == 0 || book.most[gives.offer[line]] == 0 ? -1 : gives.asset[line];
        }
        Map<Holding, BigInteger> holdings = book.market.holdings();
        if (holdings != null) {
            linesByHolding()
                    .forEach((holding, lines) -> share(
                            book.limits.of(holdings.getOrDefault(holding, BigInteger.ZERO)
                                    .max(BigInteger.ZERO)),
                            lines));
        }
    }

    /** Whether offers with differing counterparties may each spend the whole of one holding. */
    boolean overdraws() {
        return overdraws;
    }

    private Map<Holding, List<Integer>> linesByHolding() {
        Map<Holding, List<Integer>> lines = new LinkedHashMap<>();
        for (int line = 0; line < end.length; line++) {
            if (asset[line] >= 0 && !book.isRelay[asset[line]]) {
                Holding holding = new Holding(offerOf(line).owner(), book.assetName[asset[line]]);
                lines.computeIfAbsent(holding, key -> new ArrayList<>()).add(line);
            }
        }
        return lines;
    }

    private void share(long held, List<Integer> lines) {
        long offered = 0;
        for (int line : lines) {
            book.gives.max[line] = book.limits.min(book.gives.max[line], held);
            offered = book.limits.sum(offered, book.gives.max[line]);
        }
        if (book.limits.min(offered, held) == offered) {
            return;
        }
        Map<Optional<Set<String>>, List<Integer>> alike = new LinkedHashMap<>();
        for (int line : lines) {
            alike.computeIfAbsent(Optional.ofNullable(offerOf(line).counterparties()), key -> new ArrayList<>())
                    .add(line);
        }
        overdraws |= alike.size() > 1;
        for (List<Integer> group : alike.values()) {
            int entry = links.junction(held);
            int exit = links.junction(held);
            links.add(entry, exit);
            for (int line : group) {
                links.add(line, entry);
                asset[line] = -1;
            }
            end[group.getFirst()] = exit;
            asset[group.getFirst()] = book.gives.asset[group.getFirst()];
        }
    }

    private Offer offerOf(int line) {
        return book.offer(book.gives.offer[line]);
    }
}
