/** @import {View} from "./api.js" */
import { read } from "./api.js";
import { element, heading, section, table } from "./dom.js";
import { owner } from "./lists.js";
import { openMarket } from "./market.js";
import { offer } from "./offer.js";
import { swap } from "./swap.js";
import { transaction } from "./transaction.js";
import { listedAssets, symbol } from "./words.js";

/** @type {Map<string, unknown>} */
const answers = new Map();

/** A search costs the coordinator more than a view does, so live updates do not repeat it. */
export function forgetSearches() {
  answers.clear();
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
async function readOnce(path) {
  if (!answers.has(path)) answers.set(path, await read(path));
  return /** @type {T} */ (answers.get(path));
}

/** @type {(id: string) => Promise<View>} */
async function byWholeId(id) {
  /** @type {{offers: string[], swaps: string[]}} */
  const found = await readOnce(`explorer/find/${id}`);
  if (found.offers.length) return offer(found.offers[0]);
  if (found.swaps.length === 1) return swap(found.swaps[0]);
  if (found.swaps.length === 0) {
    throw new Error(`Nothing here has the id ${id}. For the hashlock of an old swap, try kula inspect.`);
  }
  return transaction(id);
}

/** @type {(digits: string) => Promise<View>} */
async function byFirstDigits(digits) {
  /** @type {{kind: string, id: string}[]} */
  const matches = await readOnce(`explorer/ids/${digits}`);
  if (matches.length === 0) throw new Error(`Nothing here has an id that starts with 0x${digits}.`);
  if (matches.length === 1) return byWholeId(matches[0].id);
  const rows = () => matches.map(({ kind, id }) => [element("a", { class: "hash", href: `#/search/${id}` }, id), kind]);
  return {
    data: matches,
    draw: () => [
      heading(["Search"]),
      section("matches", `Ids that start with 0x${digits}`, table(["Id", "Kind"], rows())),
    ],
  };
}

/** @type {(text: string) => Promise<View>} */
export async function search(text) {
  if (/^0x[0-9a-f]{40}$/i.test(text)) return owner(text);
  const asset = listedAssets().find((each) => symbol(each).toLowerCase() === text.toLowerCase());
  const digits = /^(?:0x)?([0-9a-f]{8,64})(?:…|\.\.\.)?$/.exec(text.toLowerCase())?.[1];
  if (digits) return digits.length === 64 ? byWholeId(`0x${digits}`) : byFirstDigits(digits);
  if (asset) return openMarket(new URLSearchParams({ asset }));
  throw new Error(`“${text}” is no id or symbol. Write at least the first 8 digits of an id, or a whole address.`);
}
