/** @import {Price} from "./api.js" */
/** @import {Child} from "./dom.js" */
import { element, series } from "./dom.js";
import { amount, chainName, exactAmount, listedAssets, priceInWords, symbol } from "./words.js";

const MOST_NAMED = 3;

/**
 * Each asset keeps one hue, on every page.
 * @param {string} asset
 */
export const hueOf = (asset) =>
  [...asset.split("/").slice(0, 2).join()].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 3599, 7) % 360;

/** @param {string} asset */
export function icon(asset) {
  const made = element("span", { class: "icon", "aria-hidden": "true", "data-letter": [...symbol(asset)][0] ?? "" });
  made.style.setProperty("--hue", `${hueOf(asset)}`);
  return made;
}

/**
 * An amount with its asset's icon and chain, which leads to that asset's market.
 * @param {{asset: string, amount?: string}} part
 */
export function chip({ asset, amount: units }) {
  const words = element("bdi", { title: exactAmount(asset, units) }, amount(asset, units));
  if (asset.startsWith("%")) return words;
  const label = element("span", {}, words, " ", element("small", {}, chainName(asset)));
  return element("a", { class: "chip", href: `#/market?${new URLSearchParams({ asset })}` }, icon(asset), label);
}

/**
 * A few amounts, and a count of the rest.
 * @type {(parts: {asset: string, amount?: string}[], joiner: string) => HTMLElement}
 */
export function chips(parts, joiner) {
  const rest = parts.length - MOST_NAMED;
  /** @type {Child[]} */
  const shown = [...parts.slice(0, MOST_NAMED).map(chip), ...(rest > 0 ? [`${rest} more`] : [])];
  const made = series(shown, () => (joiner ? element("span", { class: "joiner" }, ` ${joiner} `) : " "));
  made.className = "chips";
  return made;
}

/** @type {(base: string, quote: string) => string} */
export const pairAddress = (base, quote) => `#/pairs/${encodeURIComponent(base)}/${encodeURIComponent(quote)}`;

/** @param {Omit<Price, "side">} price */
export const priceLink = (price) =>
  element("a", { class: "price", href: pairAddress(price.base, price.quote) }, priceInWords(price));

/**
 * A menu of the listed assets, which goes to the address that the choice gives.
 * @type {(chosen: string, addressOf: (asset: string) => string) => HTMLElement}
 */
export function assetMenu(chosen, addressOf) {
  const options = [...new Set(["", ...listedAssets(), chosen])].map((asset) =>
    element(
      "option",
      { value: asset, ...(asset === chosen && { selected: "" }) },
      asset ? `${symbol(asset)} (${chainName(asset)})` : "All assets",
    ),
  );
  const menu = /** @type {HTMLSelectElement} */ (element("select", { "aria-label": "Asset" }, ...options));
  menu.addEventListener("change", () => {
    location.hash = addressOf(menu.value);
  });
  return menu;
}
