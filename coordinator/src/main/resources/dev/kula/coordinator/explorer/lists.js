/** @import {Line, Offer, Page, Round, Swap, View} from "./api.js" */
/** @import {Entry} from "./feed.js" */
import { read } from "./api.js";
import { badge, element, link, section, series, table } from "./dom.js";
import { market } from "./feed.js";
import { amount, moment } from "./words.js";

const PAGE = 20;
const STATES = {
  offers: ["open", "filled", "cancelled", "expired"],
  swaps: ["accepting", "locking", "releasing", "claiming", "aborting", "settled", "refunded", "aborted", "broken"],
};

/** @type {(names: string[]) => string} */
const few = (names) => names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");

/** @type {(lines: Line[]) => string} */
const side = (lines) => few(lines.map((line) => amount(line.asset, line.max)));

/** @type {(title: string, offers: Offer[]) => HTMLElement} */
function offerTable(title, offers) {
  const rows = offers.map(({ id, state, offer }) => [
    link("offers", id),
    badge(state),
    side(offer.give),
    side(offer.want),
    link("owners", offer.owner),
  ]);
  return section("offers", title, table(["Offer", "State", "Gives up to", "Wants", "Owner"], rows));
}

/** @type {(title: string, swaps: Swap[]) => HTMLElement} */
function swapTable(title, swaps) {
  const rows = swaps.map(({ id, state, legs }) => [
    link("swaps", id),
    badge(state),
    `${legs.length}`,
    few(legs.map((leg) => amount(leg.asset, leg.amount))),
  ]);
  return section("swaps", title, table(["Swap", "State", "Legs", "Moves"], rows));
}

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
    const pairs = entries.slice(0, PAGE).map(async (entry) => {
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
    draw: () => [element("h1", {}, "Latest"), swapTable("Swaps", swaps), offerTable("Offers", offers)],
  };
}

/** @type {(kind: "offers" | "swaps", query: URLSearchParams) => Promise<View>} */
export async function list(kind, query) {
  /** @type {Page<Offer & Swap>} */
  const page = await read(`api/v1/${kind}?${query}`);
  /** @type {(changes: Record<string, string>) => string} */
  const varied = (changes) => {
    const terms = Object.entries({ ...Object.fromEntries(query), ...changes }).filter(([, value]) => value);
    return `#/${kind}?${new URLSearchParams(terms)}`;
  };
  /** @param {string} state */
  const filter = (state) =>
    element(
      "a",
      { href: varied({ state, cursor: "" }), ...(state === (query.get("state") ?? "") && { "aria-current": "page" }) },
      state || "all",
    );
  return {
    data: page,
    draw: () => [
      element("h1", {}, kind === "offers" ? "Offers" : "Swaps"),
      element("nav", { "aria-label": "State" }, ...["", ...STATES[kind]].map(filter)),
      (kind === "offers" ? offerTable : swapTable)("Oldest first", page.items),
      ...(page.next ? [element("a", { href: varied({ cursor: page.next }) }, "Next page")] : []),
    ],
  };
}

/** @type {(address: string) => Promise<View>} */
export async function owner(address) {
  const query = new URLSearchParams({ owner: address });
  const [offers, swaps] = await Promise.all([list("offers", query), list("swaps", query)]);
  return {
    data: [offers.data, swaps.data],
    draw: () => [element("p", { class: "id" }, address), ...offers.draw(), ...swaps.draw()],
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
    moment(round.time),
    `${round.offers}`,
    `${round.millis} ms`,
    `${round.value}`,
    series(round.swaps.map((id) => link("swaps", id))),
  ];
  return {
    data: page.items,
    draw: () => [
      element("h1", {}, "Rounds"),
      section(
        "rounds",
        "Newest first",
        table(["Round", "Time", "Offers", "Took", "Value", "Swaps"], page.items.map(row).reverse()),
      ),
      ...(before ? [element("a", { href: `#/rounds/${before}` }, "Older")] : []),
    ],
  };
}
