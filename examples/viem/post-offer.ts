// Signs a limit order with viem, posts it to a coordinator, and prints its id.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { type Hex, hashTypedData, maxUint256, parseUnits, toHex } from "viem";
import { mnemonicToAccount } from "viem/accounts";

interface Network {
  market: Hex;
  coordinator: string;
  reactionTime: number;
  assets: { symbol: string; asset: string; decimals: number }[];
}

const HOUR = 3600;

const types = {
  Offer: [
    { name: "market", type: "bytes32" },
    { name: "owner", type: "address" },
    { name: "give", type: "Line[]" },
    { name: "want", type: "Line[]" },
    { name: "minWorth", type: "uint256" },
    { name: "maxWorth", type: "uint256" },
    { name: "counterparties", type: "address[]" },
    { name: "priority", type: "uint32" },
    { name: "expiry", type: "uint64" },
    { name: "reactionTime", type: "uint32" },
    { name: "maxLockup", type: "uint32" },
    { name: "salt", type: "bytes32" },
  ],
  Line: [
    { name: "asset", type: "string" },
    { name: "min", type: "uint256" },
    { name: "max", type: "uint256" },
    { name: "worth", type: "uint256" },
    { name: "weight", type: "uint256" },
  ],
} as const;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function amountOf(network: Network, amount: string, symbol: string): { asset: string; units: bigint } {
  const listings = network.assets.filter((each) => each.symbol === symbol);
  if (listings.length !== 1) fail(`the network file lists ${listings.length} assets as ${symbol}`);
  const { asset, decimals } = listings[0];
  // parseUnits would round.
  if ((amount.split(".")[1] ?? "").length > decimals) fail(`${symbol} has ${decimals} decimals`);
  const units = parseUnits(amount, decimals);
  if (units <= 0n) fail(`the amount of ${symbol} must be more than 0`);
  return { asset, units };
}

const args = process.argv.slice(2);
if (args.length !== 6) fail("usage: post-offer NETWORK_FILE MNEMONIC_FILE GIVE_AMOUNT SYMBOL WANT_AMOUNT SYMBOL");
const [networkFile, mnemonicFile, giveAmount, giveSymbol, wantAmount, wantSymbol] = args;

const network: Network = JSON.parse(readFileSync(networkFile, "utf8"));
const account = mnemonicToAccount(readFileSync(mnemonicFile, "utf8").trim());
const give = amountOf(network, giveAmount, giveSymbol);
const want = amountOf(network, wantAmount, wantSymbol);
const expiry = Math.floor(Date.now() / 1000) + 24 * HOUR;

// Each side's worth is the other's amount, so that the two amounts are worth exactly the same.
const offer = {
  market: network.market,
  owner: account.address,
  give: [{ asset: give.asset, min: 0n, max: give.units, worth: want.units, weight: 1n }],
  want: [{ asset: want.asset, min: 0n, max: maxUint256, worth: give.units, weight: 1n }],
  minWorth: 0n,
  maxWorth: maxUint256,
  counterparties: [],
  priority: 0,
  expiry: BigInt(expiry),
  reactionTime: network.reactionTime,
  maxLockup: 24 * HOUR,
  salt: toHex(randomBytes(32)),
};
const typed = { domain: { name: "Kula", version: "1" }, types, primaryType: "Offer", message: offer } as const;
const signature = await account.signTypedData(typed);

// Amounts travel as decimal strings, and times as numbers.
const response = await fetch(new URL("/api/v1/offers", network.coordinator), {
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: JSON.stringify({ offer: { ...offer, expiry }, signature }, (_, value: unknown) =>
    typeof value === "bigint" ? value.toString() : value,
  ),
});
if (!response.ok) {
  const problem = (await response.json()) as { title: string; detail: string };
  fail(`${problem.title}: ${problem.detail}`);
}
console.log(hashTypedData(typed));
