package dev.kula.coordinator;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.ColorScheme;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The explorer in a real browser. Screenshots land in {@code target/explorer}. */
class ExplorerTest extends OnDevnet {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    /** Markup, a command for a shell, and a control that reverses the text after it. */
    private static final String HOSTILE = MARKUP + "\"$(id)\u202e";

    private static final String HOSTILE_SHOWN = MARKUP + "\"$(id)\ufffd";
    private static HeadlessChromium chromium;

    private final List<String> faults = new ArrayList<>();
    private final List<String> frames = new ArrayList<>();
    private Page page;

    @BeforeAll
    static void launch() {
        chromium = new HeadlessChromium();
        network = network.withAssets(List.of(
                AssetListing.of("GOLD", x, 0, BigDecimal.ONE),
                AssetListing.of("SILK", y, 0, BigDecimal.ONE),
                AssetListing.of("TEA", z, 0, BigDecimal.ONE)));
    }

    @AfterAll
    static void quit() {
        if (chromium != null) {
            chromium.close();
        }
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        page.close();
        Assertions.assertThat(faults).isEmpty();
    }

    @Test
    void aSwapIsFollowedFromItsOffersUntilItHasSettled() {
        List<ScriptedOwner> ring =
                connect(new ScriptedOwner(wallet(x)), new ScriptedOwner(wallet(y)), new ScriptedOwner(wallet(z)));
        page.onWebSocket(socket -> socket.onFrameReceived(frame -> frames.add(frame.text())));
        page.reload();
        shows("#link", "live");
        Bytes32 partlyFilled = place(offer(x, 10, y).by(ring.get(0).signer));
        place(offer(y, 4, z).by(ring.get(1).signer));
        place(offer(z, 10, x).by(ring.get(2).signer));
        assertThat(page.locator("#offers tbody tr")).hasCount(3);

        Bytes32 swap = coordinator.runRound().getFirst();
        shows("#swaps", "accepting");
        photograph("latest");
        page.locator("#swaps tbody a").first().press("Enter");
        waitsFor(ring, "to accept");
        ring.get(0).accept();
        waitsFor(ring.subList(1, 3), "to accept");
        ring.subList(1, 3).forEach(ScriptedOwner::accept);
        ring.forEach(ScriptedOwner::hearPlan);
        shows("h1 .state", "locking");
        ring.get(0).lock();
        ring.get(1).lock();
        assertThat(page.locator("#legs .locked")).hasCount(2);
        waitsFor(List.of(ring.get(2)), "to lock");
        photograph("locking");
        ring.get(2).lock();
        ring.forEach(party -> party.socket.next(MessageToAgent.AllLocked.class));
        List<ScriptedOwner> followers =
                ring.stream().filter(party -> !party.leads()).toList();
        waitsFor(followers, "to release");
        followers.forEach(ScriptedOwner::release);
        ScriptedOwner leader =
                ring.stream().filter(ScriptedOwner::leads).findFirst().orElseThrow();
        leader.socket.next(MessageToAgent.Secrets.class);
        waitsFor(List.of(leader), "to release");
        leader.release();
        shows("h1 .state", "settled");
        assertThat(page.locator("#legs .claimed")).hasCount(3);

        JsonNode view = get("/swaps/" + swap);
        shows("#timeline li:first-child", "Proposed");
        shows("#timeline li:last-child", "Settled");
        assertThat(page.locator("#ladder"))
                .hasAttribute("data-start", view.at("/steps/0/time").asText());
        for (String field : List.of("id", "hashlock", "lock", "closeTx")) {
            for (int length : List.of(66, 10)) {
                search(partlyFilled.toString().substring(0, length));
                shows("#filled", "4 GOLD of 10 GOLD");
                search(view.findValue(field).asText().substring(0, length));
                shows("h1 .state", "settled");
            }
        }
        page.locator("#leg-0 summary").press("Enter");
        page.locator("#leg-0 a[href*=transactions]").first().click();
        Bytes32 locking = Bytes32.parse(view.at("/legs/0/lockTx").asText());
        long gas = nodes.stream()
                .flatMap(node -> node.receipt(locking).stream())
                .findFirst()
                .orElseThrow()
                .gasUsed();
        shows("#receipt", String.format(Locale.ENGLISH, "%,d", gas));
        shows("#receipt", ", final");
        page.navigate(address() + "/#/swaps?asset=" + x);
        page.locator("#swaps .price").first().click();
        assertThat(page.locator("#history circle")).hasCount(1);
        assertThat(page.locator("#trades tbody tr")).hasCount(1);
        search(leader.signer.address().toString());
        shows("#swaps", "settled");
        page.getByText("Rounds").first().click();
        shows("#rounds", swap.toString().substring(0, 6));
        Assertions.assertThat(frames).anyMatch(frame -> frame.contains("settled"));
        ring.forEach(party -> Assertions.assertThat(frames.toString())
                .doesNotContain(party.secret.value().toString()));
    }

    @Test
    void aDirectSwapShowsItsInnerSeatsAndOneBar() {
        ScriptedOwner ann = new ScriptedOwner(wallet(x)).takingJointLocks();
        ScriptedOwner bob = new ScriptedOwner(wallet(z)).takingJointLocks();
        List<ScriptedOwner> pair = connect(ann, bob);
        devnet.approveJoint(ann.signer.address(), x);
        devnet.approveJoint(bob.signer.address(), z);
        place(offer(x, 10, z).by(ann.signer));
        place(offer(z, 10, x).by(bob.signer));
        Bytes32 swap = plan(pair);
        ann.sign();
        page.navigate(address() + "/#/swaps/" + swap);
        waitsFor(List.of(bob), "to sign");

        bob.sign();

        shows("#waiting", "one transaction");
        shows("#details", "Settle by");
        assertThat(page.locator("#legs .joint")).hasText(new String[] {"direct swap", "direct swap"});
        assertThat(page.locator("#ladder li")).hasCount(1);
        readsWellOnEveryScreen("direct", "#ring canvas");
    }

    @Test
    void aSwapIsFollowedUntilItIsRefunded() {
        ScriptedOwner ann = new ScriptedOwner(wallet(x));
        ScriptedOwner bob = new ScriptedOwner(wallet(y));
        List<ScriptedOwner> pair = connect(ann, bob);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        Bytes32 swap = plan(pair);
        page.navigate(address() + "/#/swaps/" + swap);
        ann.lock();
        assertThat(page.locator("#legs .locked")).hasCount(1);

        devnet.advanceTo(ann.plan.locks().stream()
                .mapToLong(lock -> lock.deadline().getEpochSecond() + 1)
                .max()
                .orElseThrow());

        shows("h1 .state", "refunded");
        assertThat(page.locator("#legs .refunded")).hasCount(1);
        assertThat(page.locator("#legs td:has(.absent) a"))
                .hasAttribute("title", bob.signer.address().toString());
        readsWellOnEveryScreen("refunded", "#ring canvas");
        search(Bytes32.random(RANDOM).toString());
        shows("main", "Nothing here has");
    }

    @Test
    void sixtyFourLegsReadWellOnAPhoneAndMarkupStaysText() {
        connect();
        Bytes32 id = Bytes32.random(RANDOM);
        answer("**/assets", Map.of("items", List.of(AssetListing.of(MARKUP, x, 2, BigDecimal.ONE))));
        answer("**/swaps/" + id, longRing(id));
        page.navigate(address() + "/#/swaps/" + id);
        page.reload();

        assertThat(page.locator("#ladder li")).hasCount(64);
        shows("#legs", "1,234.5 " + MARKUP);
        shows("#reason", MARKUP);
        assertThat(page.locator("img")).hasCount(0);
        page.locator("#waiting summary").press("Enter");
        assertThat(page.locator("#waiting a:visible")).hasCount(56);
        page.locator("#waiting summary").press("Enter");
        readsWellOnEveryScreen("long", "#ring canvas");
        // Cytoscape keeps the graph on its container.
        Number numbers = (Number) page.evaluate("14 * document.getElementById('ring')._cyreg.cy.zoom()");
        Assertions.assertThat(numbers.doubleValue())
                .as("pixels a seat's number on a phone")
                .isGreaterThan(12);
    }

    @Test
    void theMarketsPagesShowPricesAndKeepAHostileNameAsText() {
        List<AssetListing> listings = List.of(
                AssetListing.of("USDC", x, 0, BigDecimal.ONE),
                AssetListing.of(HOSTILE, y, 0, null),
                AssetListing.of("TEA", z, 0, null));
        restart(CoordinatorSettings.of(network.withAssets(listings), settings.database())
                .withRoundInterval(null));
        connect();
        Signer seller = wallet(y, z);
        Bytes32 ask = place(offer(y, 4, x)
                .with(it -> it.give = List.of(OfferLine.of(y, BigInteger.valueOf(4), BigInteger.TWO)))
                .by(seller));
        place(offer(z, 3, y).by(wallet(z)));
        List<Amount> parts = List.of(new Amount(y, BigInteger.ONE), new Amount(z, BigInteger.TWO));
        Bytes32 bundle = place(offer(y, 1, x)
                .with(it -> {
                    it.minWorth = BigInteger.valueOf(8);
                    it.give = Bundles.linesOf(parts, it.minWorth);
                })
                .by(seller));

        shows("#offers tbody tr:first-child", "bundle");
        for (String words : List.of("8 USDC", "2 USDC per " + HOSTILE_SHOWN, "chain 31338")) {
            shows("#offers tbody tr:last-child", words);
        }
        assertThat(page.locator("#offers time")).hasCount(3);
        keepsTheNameAsText("home", "#offers table");

        page.navigate(address() + "/#/offers");
        shows("h1", "Offers");
        page.getByLabel("Asset").selectOption(z.toString());
        assertThat(page.locator("#offers tbody tr")).hasCount(2);
        keepsTheNameAsText("offers", "#offers table");

        page.navigate(address() + "/#/market");
        shows("#rings code", "kula trade --give \"6 USDC\" --want \"3 TEA\"");
        shows("#bundles", bundle.brief());
        Assertions.assertThat(page.evaluate(
                        "document.getElementById('graph')._cyreg.cy.edges('.missing').map(edge => edge.target().id())"))
                .isEqualTo(List.of(x.toString()));
        keepsTheNameAsText("market", "#graph canvas");

        page.locator("#pairs .pair", new Page.LocatorOptions().setHasText("USDC"))
                .click();
        shows("#asks", ask.brief());
        assertThat(page.locator("#depth circle")).hasCount(1);
        keepsTheNameAsText("pair", "#depth svg");

        page.locator("#asks a").click();
        page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));
        page.locator("#take button").click();
        assertThat(page.locator("#take button")).hasAttribute("data-result", "Copied");
        Assertions.assertThat(page.evaluate("navigator.clipboard.readText()")).isEqualTo("kula offer take " + ask);
        keepsTheNameAsText("offer", "#take");

        place(offer(x, 5, z).by(wallet(x)));
        page.navigate(address() + "/#/market?ring=" + y + "+" + x);
        shows("#rings code", "kula trade --give \"3 " + y + "\" --want \"3 USDC\"");
    }

    /** The page fits a desktop and a phone, with the hostile name in it as text. */
    private void keepsTheNameAsText(String name, String drawn) {
        for (int width : List.of(390, 1100)) {
            page.setViewportSize(width, 900);
            fitsTheScreen(name + "-" + width, drawn);
            shows("main", HOSTILE_SHOWN);
            assertThat(page.locator("img")).hasCount(0);
        }
    }

    /** Settling 64 seats would take minutes, and this is about the page alone. */
    private static Map<String, Object> longRing(Bytes32 id) {
        List<String> offers = Stream.generate(() -> Bytes32.random(RANDOM).toString())
                .limit(64)
                .toList();
        long now = chainTime().getEpochSecond();
        var seats = IntStream.range(0, 64)
                .mapToObj(seat -> Map.of(
                        "owner",
                        offers.get(seat).substring(0, 42),
                        "offers",
                        List.of(offers.get(seat)),
                        "deadline",
                        now + 60L * seat));
        var legs = IntStream.range(0, 64)
                .mapToObj(leg -> Map.<String, Object>of(
                        "leg",
                        leg,
                        "from",
                        offers.get((leg + 1) % 64),
                        "to",
                        offers.get(leg),
                        "asset",
                        x,
                        "amount",
                        "123450",
                        "deadline",
                        now + 60L * leg,
                        "state",
                        leg % 9 == 0 ? "none" : "locked"));
        return Map.of(
                "id",
                id,
                "state",
                "aborting",
                "reason",
                MARKUP,
                "noShows",
                List.of(),
                "steps",
                List.of(),
                "prices",
                Map.of(),
                "legs",
                legs.toList(),
                "proposal",
                Map.of("seats", seats.toList(), "leader", 0, "reactionTime", 60));
    }

    private void answer(String path, Object body) {
        page.route(path, route -> route.fulfill(new Route.FulfillOptions().setBody(Json.write(body))));
    }

    private List<ScriptedOwner> connect(ScriptedOwner... parties) {
        page = chromium.open(address(), faults);
        shows("#link", "live");
        return Stream.of(parties).map(party -> party.connect(coordinator)).toList();
    }

    private Bytes32 plan(List<ScriptedOwner> parties) {
        Bytes32 swap = coordinator.runRound().getFirst();
        parties.forEach(ScriptedOwner::accept);
        parties.forEach(ScriptedOwner::hearPlan);
        shows("#swaps", "locking");
        return swap;
    }

    private void waitsFor(List<ScriptedOwner> parties, String deed) {
        shows("#waiting", deed);
        assertThat(page.locator("#waiting a")).hasCount(parties.size());
        for (ScriptedOwner party : parties) {
            assertThat(page.locator("#waiting")
                            .getByTitle(party.signer.address().toString()))
                    .isVisible();
        }
    }

    private void search(String text) {
        page.keyboard().press("/");
        page.keyboard().insertText(text);
        page.keyboard().press("Enter");
    }

    private void shows(String selector, String text) {
        assertThat(page.locator(selector)).containsText(text);
    }

    /** Leaves the page on a phone, in the dark. */
    private void readsWellOnEveryScreen(String name, String drawn) {
        for (int width : List.of(1100, 375)) {
            for (ColorScheme scheme : List.of(ColorScheme.LIGHT, ColorScheme.DARK)) {
                page.setViewportSize(width, 900);
                page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
                page.reload();
                shows("#link", "live");
                fitsTheScreen(name + "-" + width + "-" + scheme.name().toLowerCase(Locale.ROOT), drawn);
            }
        }
    }

    private void fitsTheScreen(String name, String drawn) {
        assertThat(page.locator(drawn).first()).isVisible();
        // Charts are redrawn a moment after the window changes size.
        page.waitForFunction(
                "[...document.querySelectorAll('html, section')].every(each => each.scrollWidth <= each.clientWidth)");
        photograph(name);
    }

    private void photograph(String name) {
        page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "explorer", name + ".png")));
    }
}
