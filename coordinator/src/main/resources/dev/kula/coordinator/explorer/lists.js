/** @import {Offer, Page, Round, Swap, View} from "./api.js" */
/** @import {Entry} from "./feed.js" */
import { read } from "./api.js";
import { assetMenu } from "./assets.js";
import { copyButton } from "./copy.js";
import { brief, element, heading, link, section, series, table } from "./dom.js";
import { market } from "./feed.js";
import { offerTable, swapTable } from "./tables.js";
import { momentAndAge } from "./time.js";
import { number } from "./words.js";

const LATEST = 10;
const PAGE = 20;
const STATES = {
  offers: ["open", "filled", "cancelled", "expired"],
  swaps: ["accepting", "locking", "releasing", "claiming", "aborting", "settled", "refunded", "aborted", "broken"],
};

/**
 * Makes a reader that fetches only the entries that have changed since its last call.
 * @template T
 * @param {string} kind
 * @returns {(entries: Entry[]) => Promise<T[]>}
 */
function remembering(kind) {
  /** @type {Map<string, T>} */
  let known = new Map();
  return async (entries) => {
    const pairs = entries.slice(0, LATEST).map(async (entry) => {
      const key = JSON.stringify(entry);
      return /** @type {[string, T]} */ ([key, known.get(key) ?? (await read(`api/v1/${kind}/${entry.id}`))]);
    });
    known = new Map(await Promise.all(pairs));
    return [...known.values()];
  };
}

/** @type {(entries: Entry[]) => Promise<Offer[]>} */
const readOffers = remembering("offers");
/** @type {(entries: Entry[]) => Promise<Swap[]>} */
const readSwaps = remembering("swaps");

/** @returns {Promise<View>} */
export async function home() {
  const [swaps, offers] = await Promise.all([readSwaps(market.swaps), readOffers(market.offers)]);
  return {
    data: [swaps, offers],
    draw: () => [
      heading(["Latest"], more("#/market", "See the market")),
      section("swaps", "Swaps", swapTable(swaps), swaps.length ? more("#/swaps", "All swaps") : ""),
      section("offers", "Offers", offerTable(offers), offers.length ? more("#/offers", "All offers") : ""),
    ],
  };
}

/** @type {(href: string, words: string) => HTMLElement} */
const more = (href, words) => element("a", { class: "more", href }, words);

/** @type {(kind: string, query: URLSearchParams, changes: Record<string, string>) => string} */
function varied(kind, query, changes) {
  const terms = Object.entries({ ...Object.fromEntries(query), ...changes }).filter(([, value]) => value);
  return `#/${kind}?${new URLSearchParams(terms)}`;
}

/** @type {(kind: "offers" | "swaps", query: URLSearchParams, title: string) => Promise<View>} */
async function newestFirst(kind, query, title) {
  const asked = new URLSearchParams({ order: "newest", limit: `${PAGE}`, ...Object.fromEntries(query) });
  /** @type {Page<Offer & Swap>} */
  const page = await read(`api/v1/${kind}?${asked}`);
  const older = () => (page.next ? more(varied(kind, query, { cursor: page.next }), "Older") : "");
  return {
    data: page,
    draw: () => [section(kind, title, (kind === "offers" ? offerTable : swapTable)(page.items), older())],
  };
}

/** @type {(kind: "offers" | "swaps", query: URLSearchParams) => Promise<View>} */
export async function list(kind, query) {
  const rows = await newestFirst(kind, query, "Newest first");
  /** @param {string} state */
  const filter = (state) =>
    element(
      "a",
      {
        href: varied(kind, query, { state, cursor: "" }),
        ...(state === (query.get("state") ?? "") && { "aria-current": "page" }),
      },
      state || "all",
    );
  return {
    data: rows.data,
    draw: () => [
      heading(
        [kind === "offers" ? "Offers" : "Swaps"],
        assetMenu(query.get("asset") ?? "", (asset) => varied(kind, query, { asset, cursor: "" })),
      ),
      element("nav", { class: "filters", "aria-label": "State" }, ...["", ...STATES[kind]].map(filter)),
      ...rows.draw(),
    ],
  };
}

/** @type {(address: string) => Promise<View>} */
export async function owner(address) {
  const query = new URLSearchParams({ owner: address });
  const [offers, swaps] = await Promise.all([
    newestFirst("offers", query, "Offers"),
    newestFirst("swaps", query, "Swaps"),
  ]);
  return {
    data: [offers.data, swaps.data],
    draw: () => [
      heading([`Owner ${brief(address)}`, copyButton(address, "the address")]),
      element("p", { class: "hash note" }, address),
      ...offers.draw(),
      ...swaps.draw(),
    ],
  };
}

/**
 * @param {number} last the newest round to show
 * @returns {Promise<View>}
 */
export async function rounds(last) {
  const before = Math.max(0, last - PAGE);
  /** @type {Page<Round>} */
  const page = await read(`api/v1/rounds?cursor=${before}&limit=${Math.max(1, last - before)}`);
  /** @type {(round: Round, at: number) => (Node | string)[]} */
  const row = (round, at) => [
    element("a", { href: `#/rounds/${before + at + 1}` }, `${before + at + 1}`),
    momentAndAge(round.time) ?? "",
    `${round.offers}`,
    `${round.millis} ms`,
    number(round.value),
    round.swaps.length ? series(round.swaps.map((id) => link("swaps", id))) : "",
  ];
  return {
    data: page.items,
    draw: () => [
      heading(["Rounds"]),
      section(
        "rounds",
        "Newest first",
        table(["Round", "Time", "Offers", "Took", "Value", "Swaps"], page.items.map(row).reverse()),
      ),
      ...(before ? [more(`#/rounds/${before}`, "Older")] : []),
    ],
  };
}
