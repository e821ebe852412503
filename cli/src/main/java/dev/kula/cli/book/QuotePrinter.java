package dev.kula.cli.book;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import java.io.PrintWriter;

/** Prints quotes, and rings that are one offer short. */
record QuotePrinter(MarketText text, PrintWriter out) {

    void printQuote(JsonNode quote, Amount asked) {
        Amount given = MarketText.amountOf(quote.path("give"));
        Amount received = MarketText.amountOf(quote.path("receive"));
        JsonNode rings = quote.path("rings");
        if (rings.isEmpty()) {
            boolean gives = asked.asset().equals(given.asset());
            say("Nothing in the book gives " + (gives ? text.symbol(received.asset()) : text.amount(asked)) + " for "
                    + (gives ? text.amount(asked) : text.symbol(given.asset())) + " now, directly or through a ring.");
            warnIfCutShort(quote);
            say(
                    "kula book shows what is offered, and kula quote alone shows the rings that one more offer would close.");
            return;
        }
        say(text.amount(given) + " gets " + text.amount(received) + " now, at " + text.price(given, received) + ".");
        Amount give = MarketText.amountOf(quote.at("/offer/give"));
        Amount want = MarketText.amountOf(quote.at("/offer/want"));
        boolean wantsFixed = asked.asset().equals(want.asset());
        if ((wantsFixed ? want : give).units().compareTo(asked.units()) < 0) {
            say("That is as much of " + text.amount(asked) + " as the book can fill.");
        }
        warnIfCutShort(quote);
        say("");
        printRings(rings);
        say("");
        if (rings.size() > 1) {
            say("An offer has one price, so it must allow the worst of these: " + text.price(give, want) + ".");
        }
        say("To trade: " + text.tradeCommand(give, want)
                + (wantsFixed && rings.size() > 1 ? " --max " + text.argument(want) : ""));
    }

    void printOpenRings(JsonNode answer) {
        JsonNode rings = answer.path("items");
        if (rings.isEmpty()) {
            say(
                    "No such ring is one offer short now. For a price, name an amount, as in --give \"1.5 ETH\" --want USDC.");
            warnIfCutShort(answer);
            return;
        }
        say("Each of these offers would close a ring now:");
        say("");
        printRings(rings);
        say("");
        if (!answer.path("complete").asBoolean()) {
            say("There may be more. Name an asset with --give or --want to narrow the search.");
        }
        say("To close the first: "
                + text.tradeCommand(
                        MarketText.amountOf(rings.at("/0/give")), MarketText.amountOf(rings.at("/0/receive"))));
    }

    private void printRings(JsonNode rings) {
        var table = new TextTable();
        table.add("GIVE", "GET", "PRICE", "THROUGH OFFERS");
        for (JsonNode ring : rings) {
            Amount given = MarketText.amountOf(ring.path("give"));
            Amount received = MarketText.amountOf(ring.path("receive"));
            table.add(text.amount(given), text.amount(received), text.price(given, received), text.route(ring));
        }
        table.print(out, "  ");
    }

    private void warnIfCutShort(JsonNode answer) {
        if (!answer.path("complete").asBoolean()) {
            say("The search stopped at its limit, so the book may hold more.");
        }
    }

    private void say(String line) {
        out.println(DisplayText.safe(line));
    }
}
