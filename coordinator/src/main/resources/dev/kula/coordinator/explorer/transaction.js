/** @import {View} from "./api.js" */
import { read } from "./api.js";
import { brief, element, facts, link, section, series } from "./dom.js";

/** @type {(id: string) => Promise<View>} */
export async function transaction(id) {
  /** @type {{chain: string, block: number, confirmations: number, isFinal: boolean, gas: number, swaps: string[]}} */
  const mined = await read(`explorer/transactions/${encodeURIComponent(id)}`);
  return {
    data: mined,
    draw: () => [
      element("h1", {}, `Transaction ${brief(id)}`),
      section(
        "receipt",
        "Receipt",
        facts({
          Hash: id,
          Block: `${mined.block} of ${mined.chain}`,
          Confirmations: `${mined.confirmations}, ${mined.isFinal ? "final" : "not yet final"}`,
          "Gas used, by all of its legs": mined.gas.toLocaleString("en"),
          Swaps: series(mined.swaps.map((swap) => link("swaps", swap))),
        }),
      ),
    ],
  };
}
