/** @import {Book, OpenRings, Pair, Ring, View} from "./api.js" */
import { read } from "./api.js";
import { assetMenu, chips, icon, pairAddress, priceLink } from "./assets.js";
import { tradeCommand } from "./copy.js";
import { element, heading, link, note, section, series, table } from "./dom.js";
import { assetGraph } from "./graph.js";
import { age } from "./time.js";
import { amount, chainName, number, symbol } from "./words.js";

const MOST_RINGS = 8;

/** @param {Ring} ring */
const keyOf = (ring) => `${ring.give.asset} ${ring.receive.asset}`;

/** @type {(terms: Record<string, string>) => URLSearchParams} */
const stated = (terms) => new URLSearchParams(Object.entries(terms).filter(([, value]) => value));

/** @param {Pair[]} pairs */
function pairTable(pairs) {
  const rows = pairs.map(({ base, quote, asks, bids }) => [
    element(
      "a",
      { class: "chip pair", href: pairAddress(base, quote) },
      icon(base),
      icon(quote),
      element("span", {}, element("bdi", {}, symbol(base)), " / ", element("bdi", {}, symbol(quote))),
    ),
    element("span", { class: "note" }, [...new Set([base, quote].map(chainName))].join(", ")),
    bids.length ? element("span", { class: "bid" }, `${number(bids[0].price)} ${symbol(quote)}`) : "",
    asks.length ? element("span", { class: "ask" }, `${number(asks[0].price)} ${symbol(quote)}`) : "",
  ]);
  const none = "No offer can trade now. An offer shows here while its owner has the funds and a running agent.";
  return table(["Pair", "Chains", "Best bid", "Best ask"], rows, none);
}

/** @param {Book["bundles"]} bundles */
function bundleTable(bundles) {
  const rows = bundles.map((each) => [
    link("offers", each.offer),
    chips(each.give, "+"),
    chips(each.want, "+"),
    age(each.placedAt),
  ]);
  return section("bundles", "Bundles, all or nothing", table(["Offer", "Gives", "Wants", "Placed"], rows));
}

/** @type {(ring: Ring, isChosen: boolean, asset: string) => HTMLElement} */
function openRing(ring, isChosen, asset) {
  const assets = [ring.give, ...ring.steps].map((each) => element("bdi", {}, symbol(each.asset)));
  const href = `#/market?${stated({ asset, ring: keyOf(ring) })}`;
  const title = element(
    "a",
    { href, ...(isChosen && { "aria-current": "true" }) },
    series(assets, () => " → "),
  );
  if (!isChosen)
    return element(
      "li",
      {},
      title,
      element(
        "small",
        {},
        `${amount(ring.give.asset, ring.give.amount)} for ${amount(ring.receive.asset, ring.receive.amount)}`,
      ),
    );
  return element(
    "li",
    { class: "chosen" },
    title,
    element("div", {}, chips([ring.give, ring.receive], "for")),
    element(
      "p",
      {},
      "Offer this, at ",
      priceLink(ring.price),
      ", to close the ring with ",
      series(ring.steps.map((step) => link("offers", step.offer))),
    ),
    tradeCommand(ring.give, ring.receive),
  );
}

/**
 * The rings that the asset's holder could close come first, then those that pay in it.
 * @param {string} asset
 */
async function ringsWith(asset) {
  const queries = asset ? [stated({ give: asset }), stated({ want: asset })] : [""];
  /** @type {OpenRings[]} */
  const answers = await Promise.all(queries.map((query) => read(`api/v1/rings?${query}`)));
  const rings = new Map(answers.flatMap((answer) => answer.items).map((ring) => [keyOf(ring), ring]));
  return [...rings.values()].slice(0, MOST_RINGS);
}

/** @type {(query: URLSearchParams) => Promise<View>} */
export async function openMarket(query) {
  const asset = query.get("asset") ?? "";
  /** @type {[Book, Ring[]]} */
  const [book, rings] = await Promise.all([read(`api/v1/book?${stated({ asset, depth: "1" })}`), ringsWith(asset)]);
  const chosen = rings.find((ring) => keyOf(ring) === query.get("ring")) ?? rings.at(0);
  const picture = () =>
    element(
      "div",
      { class: "columns wide-first" },
      section("assets", "Assets", ...assetGraph(book.pairs, rings, chosen)),
      section(
        "rings",
        "Rings one offer short",
        rings.length
          ? element("ul", {}, ...rings.map((ring) => openRing(ring, ring === chosen, asset)))
          : note("None now. One shows here when two or more offers lead from one asset to another."),
      ),
    );
  return {
    data: [book, rings],
    draw: () => [
      heading(
        [asset ? `Market in ${symbol(asset)}` : "Market"],
        assetMenu(asset, (next) => `#/market?${stated({ asset: next })}`),
      ),
      ...(book.pairs.length ? [picture()] : []),
      section(
        "pairs",
        "Pairs",
        pairTable(book.pairs),
        book.complete ? "" : note("These are the busiest. Choose an asset to see others."),
      ),
      ...(book.bundles.length ? [bundleTable(book.bundles)] : []),
    ],
  };
}
