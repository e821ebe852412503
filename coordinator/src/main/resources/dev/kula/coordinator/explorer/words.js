/** @import {AssetAmount, Listing, Page, Price} from "./api.js" */
import { read } from "./api.js";
import { brief } from "./dom.js";

const DIGITS_SHOWN = 8;
const LONGEST_SYMBOL = 40;

/** @type {Record<string, string>} */
const CHAINS = {
  1: "Ethereum",
  10: "OP Mainnet",
  56: "BNB Chain",
  100: "Gnosis",
  137: "Polygon",
  8453: "Base",
  42161: "Arbitrum One",
  11155111: "Sepolia",
};

/** @type {Map<string, Listing> | undefined} */
let listings;

export async function learnAssets() {
  if (listings) return;
  /** @type {Page<Listing>} */
  const page = await read("api/v1/assets");
  listings = new Map(page.items.map((listing) => [listing.asset, listing]));
}

export const listedAssets = () => [...(listings?.keys() ?? [])];

/**
 * An asset that is not listed shows in base units, under its contract.
 * @param {string} asset
 */
function describe(asset) {
  const [chain, token = "", tokenId] = asset.split("/");
  const suffix = tokenId ? `#${tokenId}` : "";
  const listed = listings?.get(asset);
  if (listed) return listed;
  if (asset.startsWith("%")) return { symbol: asset, decimals: 0 };
  const collection = listings?.get(`${chain}/${token}`);
  if (collection) return { symbol: collection.symbol + suffix, decimals: collection.decimals };
  if (!token.includes(":0x")) return { symbol: "wei", decimals: 0 };
  return { symbol: (token.startsWith("erc20") ? "units of " : "") + brief(token.split(":")[1]) + suffix, decimals: 0 };
}

/**
 * Controls in a name could reorder the text around it, so they are replaced.
 * @param {string} asset
 */
export function symbol(asset, longest = LONGEST_SYMBOL) {
  const letters = [...describe(asset).symbol.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd")];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : letters.join("");
}

/**
 * The chain of an asset, or of a CAIP-2 id.
 * @param {string} asset
 */
export function chainName(asset) {
  const number = asset.split(/[:/]/)[1];
  return CHAINS[number] ?? `chain ${number}`;
}

/**
 * Exact, and with no separators.
 * @type {(asset: string, units: string) => string}
 */
export function wholeTokens(asset, units) {
  const { decimals } = describe(asset);
  const digits = units.padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return digits.slice(0, point) + (fraction && `.${fraction}`);
}

/**
 * A decimal with thousands separators. A long fraction is rounded, but never the whole part.
 * @param {string} decimal
 */
export function number(decimal) {
  const format = new Intl.NumberFormat("en", {
    maximumSignificantDigits: DIGITS_SHOWN,
    maximumFractionDigits: 0,
    roundingPriority: "morePrecision",
  });
  return format.format(/** @type {`${number}`} */ (decimal));
}

/** @param {string} asset */
export const isUnique = (asset) => asset.includes("/erc721:");

/**
 * @param {string} asset
 * @param {string | undefined} units none for no limit
 */
export function amount(asset, units) {
  if (isUnique(asset) && (units ?? "1") === "1") return symbol(asset);
  return `${units === undefined ? "any" : number(wholeTokens(asset, units))} ${symbol(asset)}`;
}

/** @type {(asset: string, units: string | undefined) => string} */
export const exactAmount = (asset, units) =>
  `${units === undefined ? "any" : wholeTokens(asset, units)} ${symbol(asset)}`;

/**
 * An amount to put between a shell's double quotes. A symbol that a shell could act on, or that is ambiguous, gives way
 * to the id.
 * @param {AssetAmount} part
 */
export function shellAmount({ asset, amount: units }) {
  const name = describe(asset).symbol;
  const namesakes = [...(listings?.values() ?? [])].filter((each) => each.symbol === name.replace(/#\d+$/, ""));
  const usable = /^[A-Za-z][A-Za-z0-9._#-]*$/.test(name) && namesakes.length === 1;
  return (isUnique(asset) ? "" : `${wholeTokens(asset, units)} `) + (usable ? name : asset);
}

/** @param {Omit<Price, "side">} price */
export function priceInWords({ base, quote, value }) {
  const paid = isUnique(quote) && value === "1" ? symbol(quote) : `${number(value)} ${symbol(quote)}`;
  return `${paid} ${isUnique(base) ? "for" : "per"} ${symbol(base).replace(/^units of/, "unit of")}`;
}
