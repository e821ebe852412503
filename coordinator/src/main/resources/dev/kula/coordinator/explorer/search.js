/** @import {View} from "./api.js" */
import { read } from "./api.js";
import { owner } from "./lists.js";
import { offer } from "./offer.js";
import { swap } from "./swap.js";
import { transaction } from "./transaction.js";

/** @type {Map<string, {offers: string[], swaps: string[]}>} */
const answers = new Map();

/** A search costs the coordinator more than a view does, so live updates do not repeat it. */
export function forgetSearches() {
  answers.clear();
}

/** @type {(text: string) => Promise<View>} */
export async function search(text) {
  if (/^0x[0-9a-f]{40}$/i.test(text)) return owner(text);
  if (!/^0x[0-9a-f]{64}$/i.test(text)) {
    throw new Error(`“${text}” is no id. Write 0x and 64 hexadecimal digits, or 40 for an address.`);
  }
  /** @type {{offers: string[], swaps: string[]}} */
  const found = answers.get(text) ?? (await read(`explorer/find/${text}`));
  answers.set(text, found);
  if (found.offers.length) return offer(found.offers[0]);
  if (found.swaps.length === 1) return swap(found.swaps[0]);
  if (found.swaps.length === 0) {
    throw new Error(`Nothing here has the id ${text}. For the hashlock of an old swap, try kula inspect.`);
  }
  return transaction(text);
}
