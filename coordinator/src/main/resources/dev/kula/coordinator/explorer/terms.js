/** @import {Line, Offer} from "./api.js" */
import { chips } from "./assets.js";
import { element } from "./dom.js";

const UNLIMITED = 2n ** 256n - 1n;

/** @type {(numbers: bigint[]) => bigint} */
const least = (numbers) => numbers.reduce((a, b) => (a < b ? a : b));

/** @param {Line[]} lines */
const worthOf = (lines) => lines.reduce((sum, line) => sum + BigInt(line.max ?? UNLIMITED) * BigInt(line.worth), 0n);

/**
 * What each line of one side moves if it alone fills the whole offer at its limit price.
 * @type {(view: Offer, side: "give" | "want") => {asset: string, amount?: string}[]}
 */
export function amountsOf({ offer }, side) {
  const size = least([BigInt(offer.maxWorth), worthOf(offer.give), worthOf(offer.want)]);
  return offer[side].map(({ asset, max, worth }) => {
    const each = BigInt(worth);
    if (each === 0n || size === 0n || size >= UNLIMITED) return { asset, amount: max };
    const units = (side === "give" ? size : size + each - 1n) / each;
    return { asset, amount: `${least([units, BigInt(max ?? UNLIMITED)])}` };
  });
}

/**
 * One side of an offer: its alternatives, or the parts of its bundle.
 * @type {(view: Offer, side: "give" | "want") => HTMLElement}
 */
export function sideOf(view, side) {
  const bundled = view.bundles.includes(side);
  const made = chips(amountsOf(view, side), bundled ? "+" : "or");
  if (bundled) made.append(" ", element("span", { class: "state bundle", title: "All or nothing" }, "bundle"));
  return made;
}
