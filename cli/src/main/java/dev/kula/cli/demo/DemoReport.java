package dev.kula.cli.demo;

import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.search.LockHistory;
import dev.kula.cli.match.MatchResultJson;
import dev.kula.cli.match.PriceImprovementPercents;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Matching;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The demo's result, as text or JSON. Each leg's state and transactions are read from the chains, not from the coordinator.
 *
 * @param gas null without joint locks
 */
record DemoReport(
        MarketFile file,
        DeployedMarket deployed,
        NetworkConfig network,
        MarketNameLookup names,
        List<SwapSnapshot> swaps,
        List<LockHistory> locks,
        @Nullable DemoGas gas,
        OwnerBalances before,
        OwnerBalances after) {
    private static final int MOST_BALANCES_SHOWN = 40;
    private static final int ETHER_PLACES_SHOWN = 5;

    long count(String state) {
        return swaps.stream().filter(swap -> swap.state().equals(state)).count();
    }

    Map<String, @Nullable Object> document() {
        List<Swap> named =
                swaps.stream().map(swap -> names.swap(swap.proposal())).toList();
        Map<String, @Nullable Object> document =
                MatchResultJson.document(file, new Result(Matching.value(file.market(), named), null, false, named));
        document.put("coordinator", network.coordinator());
        document.put("chains", network.chains().stream().map(this::document).toList());
        Map<String, Address> wallets = new LinkedHashMap<>();
        deployed.wallets().forEach((owner, signer) -> wallets.put(owner, signer.address()));
        document.put("wallets", wallets);
        document.put("assets", deployed.assets());
        if (gas != null) {
            document.put("gas", Map.of("transactions", gas.transactions(), "gasUsed", gas.gasUsed()));
        }
        document.put("swaps", swaps.stream().map(this::document).toList());
        document.put(
                "balances",
                holdings().stream()
                        .map(held -> Map.of(
                                "owner",
                                held.owner(),
                                "asset",
                                held.asset(),
                                "before",
                                tokens(before, held),
                                "after",
                                tokens(after, held)))
                        .toList());
        return document;
    }

    private Map<String, Object> document(ChainConfig chain) {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("id", chain.id().number());
        document.put("rpc", chain.rpc().getFirst());
        document.put("htlc", chain.htlc());
        network.jointContract(chain.id()).ifPresent(address -> document.put("joint", address));
        return document;
    }

    private Map<String, @Nullable Object> document(SwapSnapshot swap) {
        Swap named = names.swap(swap.proposal());
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        document.put("id", swap.id());
        document.putAll(MatchResultJson.swap(file.market(), named, leg -> Map.of()));
        document.put("state", swap.state());
        document.put(
                "legs",
                IntStream.range(0, named.legs().size())
                        .mapToObj(number -> document(swap, number, named.legs().get(number)))
                        .toList());
        return document;
    }

    private Map<String, @Nullable Object> document(SwapSnapshot swap, int number, Leg leg) {
        Map<String, @Nullable Object> document = MatchResultJson.leg(file, leg);
        if (!leg.isRelay()) {
            Optional<LockHistory> lock =
                    locksOf(swap).filter(each -> each.terms().leg() == number).findFirst();
            Optional<SourceTransaction> locked = lock.map(each -> each.locked().origin());
            Optional<SourceTransaction> closed =
                    lock.flatMap(LockHistory::closing).map(LockEvent::origin);
            document.put(
                    "state",
                    lock.map(LockHistory::state).orElse(LockState.NONE).name().toLowerCase(Locale.ROOT));
            document.put(
                    "deadline",
                    swap.deadlineOf(swap.proposal().legs().get(number)).getEpochSecond());
            document.put("waived", lock.filter(LockHistory::wasWaived).isPresent());
            document.put("lockTx", locked.map(SourceTransaction::transaction).orElse(null));
            document.put("lockBlock", locked.map(SourceTransaction::block).orElse(null));
            document.put("closeTx", closed.map(SourceTransaction::transaction).orElse(null));
            document.put("closeBlock", closed.map(SourceTransaction::block).orElse(null));
        }
        return document;
    }

    private Stream<LockHistory> locksOf(SwapSnapshot swap) {
        return locks.stream().filter(lock -> lock.locked().swap().equals(swap.id()));
    }

    void print(PrintWriter out) {
        List<Holding> holdings = holdings();
        boolean few = holdings.size() <= MOST_BALANCES_SHOWN;
        TextTable table = new TextTable();
        table.add("owner", "asset", "before", "after");
        List<Holding> shown = holdings.stream()
                .filter(held -> few || !before.of(held, deployed).equals(after.of(held, deployed)))
                .toList();
        shown.stream()
                .limit(MOST_BALANCES_SHOWN)
                .forEach(held -> table.add(held.owner(), held.asset(), shown(before, held), shown(after, held)));
        boolean hasEther =
                holdings.stream().anyMatch(held -> deployed.asset(held.asset()).kind() == AssetKind.NATIVE);
        out.println();
        out.println("Balances, read from the chains"
                + (hasEther ? ". Each wallet also began with 1 ether a chain, for gas." : "."));
        table.print(out, "  ");
        if (shown.size() > MOST_BALANCES_SHOWN) {
            out.println("  and " + (shown.size() - MOST_BALANCES_SHOWN) + " more that changed; --json has them all");
        }
        printGains(out);
        out.println();
        out.println(summary());
        if (gas != null && !swaps.isEmpty()) {
            out.println(gas.sentence());
        }
    }

    private void printGains(PrintWriter out) {
        TextTable table = new TextTable();
        List<Map.Entry<String, BigDecimal>> gains = swaps.stream()
                .filter(swap -> swap.state().equals("settled"))
                .flatMap(swap ->
                        PriceImprovementPercents.improvements(file.market(), names.swap(swap.proposal()))
                                .entrySet()
                                .stream())
                .filter(gain -> gain.getValue().signum() > 0)
                .toList();
        if (!gains.isEmpty() && gains.size() <= MOST_BALANCES_SHOWN) {
            gains.forEach(gain -> table.add(
                    file.market().offer(gain.getKey()).owner(),
                    "offer " + gain.getKey(),
                    "+" + gain.getValue().toPlainString() + "%"));
            out.println();
            out.println("The surplus went to the parties. Each received this much more than its limit:");
            table.print(out, "  ");
        }
    }

    private String summary() {
        if (swaps.isEmpty()) {
            return "These offers allow no swap, so nothing moved.";
        }
        String endings = swaps.stream()
                .map(SwapSnapshot::state)
                .distinct()
                .map(state -> DisplayText.count(count(state), "swap") + " " + state)
                .collect(Collectors.joining(", "));
        long claimed =
                locks.stream().filter(lock -> lock.state() == LockState.CLAIMED).count();
        long refunded = locks.stream()
                .filter(lock -> lock.state() == LockState.REFUNDED)
                .count();
        long waived = locks.stream().filter(LockHistory::wasWaived).count();
        return endings + ": " + DisplayText.count(claimed, "leg") + " claimed"
                + (refunded == 0
                        ? "."
                        : ", " + waived + " refunded by waiver, " + (refunded - waived) + " at the deadline.");
    }

    private List<Holding> holdings() {
        return after.units().keySet().stream()
                .sorted(Comparator.comparing(Holding::owner))
                .toList();
    }

    private BigDecimal tokens(OwnerBalances balances, Holding holding) {
        return file.market().asset(holding.asset()).tokens(balances.of(holding, deployed));
    }

    /** Gas leaves ether with a tail of digits that tells the viewer nothing. */
    private String shown(OwnerBalances balances, Holding holding) {
        BigDecimal tokens = tokens(balances, holding);
        boolean hasTail =
                deployed.asset(holding.asset()).kind() == AssetKind.NATIVE && tokens.scale() > ETHER_PLACES_SHOWN;
        return (hasTail ? tokens.setScale(ETHER_PLACES_SHOWN, RoundingMode.DOWN) : tokens).toPlainString();
    }
}
