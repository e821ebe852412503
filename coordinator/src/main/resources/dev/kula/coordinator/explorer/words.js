/** @import {Listing, Page} from "./api.js" */
import { read } from "./api.js";
import { brief } from "./dom.js";

/** @type {Map<string, Listing> | undefined} */
let listings;

export async function learnAssets() {
  if (listings) return;
  /** @type {Page<Listing>} */
  const page = await read("api/v1/assets");
  listings = new Map(page.items.map((listing) => [listing.asset, listing]));
}

/**
 * An asset that is not listed shows in base units, under its contract and chain.
 * @param {string} asset
 */
function describe(asset) {
  const [chain, token, tokenId] = asset.split("/");
  const suffix = tokenId ? `#${tokenId}` : "";
  const listed = listings?.get(asset);
  if (listed) return listed;
  if (asset.startsWith("%")) return { symbol: asset, decimals: 0 };
  const collection = listings?.get(`${chain}/${token}`);
  if (collection) return { symbol: collection.symbol + suffix, decimals: collection.decimals };
  const name = token.includes(":0x") ? brief(token.split(":")[1]) : "wei";
  return { symbol: `${name}${suffix} on ${chain.split(":")[1]}`, decimals: 0 };
}

/**
 * Exact, in whole tokens. Controls in a name could reorder the text around it, so they are replaced.
 * @param {string} asset
 * @param {string | undefined} units none for no limit
 */
export function amount(asset, units) {
  const { symbol, decimals } = describe(asset);
  const name = symbol.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");
  if (units === undefined) return `any ${name}`;
  const digits = units.padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${BigInt(digits.slice(0, point)).toLocaleString("en")}${fraction && `.${fraction}`} ${name}`;
}

/** @type {(seconds: number) => string} */
export const timeOfDay = (seconds) => new Date(seconds * 1000).toLocaleTimeString([], { hourCycle: "h23" });

/** @param {number} seconds */
export function moment(seconds) {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? "never" : date.toLocaleString();
}

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
