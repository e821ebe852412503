package dev.kula.cli.offer;

import dev.kula.agent.offers.OfferTerms;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The amounts of an offer, as they were typed after {@code --give}, {@code --want}, {@code --min} and {@code --max}. */
public record TypedOffer(List<String> give, List<String> want, List<String> minimums, List<String> maximums) {
    public OfferTerms terms(NetworkConfig network) {
        OfferTerms.Side given = side("--give", give, network);
        OfferTerms.Side wanted = side("--want", want, network);
        Map<ChainAsset, BigInteger> least = limits("--min", minimums, List.of(given, wanted), network);
        Map<ChainAsset, BigInteger> most = limits("--max", maximums, List.of(wanted), network);
        return BadInputException.checking(
                "the offer cannot be signed", () -> OfferTerms.of(given, wanted, least, most));
    }

    private static OfferTerms.Side side(String option, List<String> typed, NetworkConfig network) {
        List<List<Amount>> alternatives = typed.stream()
                .map(text -> TokenAmountParser.parseBundle(option, text, network))
                .toList();
        if (alternatives.size() == 1) {
            return OfferTerms.Side.allOf(alternatives.getFirst());
        }
        if (alternatives.stream().anyMatch(amounts -> amounts.size() > 1)) {
            throw new BadInputException(
                    "a bundle cannot be one of several " + option + " alternatives; make an offer for each");
        }
        return new OfferTerms.Side(alternatives.stream().map(List::getFirst).toList(), false);
    }

    private static Map<ChainAsset, BigInteger> limits(
            String option, List<String> typed, List<OfferTerms.Side> sides, NetworkConfig network) {
        Map<ChainAsset, BigInteger> limits = new HashMap<>();
        for (String text : typed) {
            Amount limit = TokenAmountParser.parse(option, text, network);
            String names = option + " names "
                    + network.catalog().describe(limit.asset()).symbol();
            OfferTerms.Side side = sides.stream()
                    .filter(each -> each.amounts().stream()
                            .anyMatch(line -> line.asset().equals(limit.asset())))
                    .findFirst()
                    .orElseThrow(
                            () -> new BadInputException(names + ", but the offer has no such line for it to limit"));
            if (side.isBundle()) {
                throw new BadInputException(names + ", which is part of a bundle, and moves whole or not at all");
            }
            if (limits.put(limit.asset(), limit.units()) != null) {
                throw new BadInputException(names + " twice");
            }
        }
        return limits;
    }
}
