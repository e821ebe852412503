/** @import {View} from "./api.js" */
import { read } from "./api.js";
import { copyable } from "./copy.js";
import { brief, facts, heading, link, section, series } from "./dom.js";
import { chainName } from "./words.js";

/** @type {(id: string) => Promise<View>} */
export async function transaction(id) {
  /** @type {{chain: string, block: number, confirmations: number, isFinal: boolean, gas: number, swaps: string[]}} */
  const mined = await read(`explorer/transactions/${encodeURIComponent(id)}`);
  return {
    data: mined,
    draw: () => [
      heading([`Transaction ${brief(id)}`]),
      section(
        "receipt",
        "Receipt",
        facts({
          Hash: copyable(id, "the hash"),
          Chain: chainName(mined.chain),
          Block: mined.block.toLocaleString("en"),
          Confirmations: `${mined.confirmations}, ${mined.isFinal ? "final" : "not yet final"}`,
          "Gas used, by all of its legs": mined.gas.toLocaleString("en"),
          Swaps: series(mined.swaps.map((swap) => link("swaps", swap))),
        }),
      ),
    ],
  };
}
