/** @import {Line, Offer, View} from "./api.js" */
import { read } from "./api.js";
import { badge, brief, element, facts, link, section } from "./dom.js";
import { amount, moment } from "./words.js";

/** @type {(line: Line, filled?: string, reserved?: string) => HTMLElement} */
function progress({ asset, max }, filled = "0", reserved = undefined) {
  const words = `${amount(asset, filled)}${max ? ` of ${amount(asset, max)}` : ", with no limit"}`;
  const row = element("p", {}, words, reserved ? `; ${amount(asset, reserved)} in swaps under way` : "");
  if (max)
    row.append(
      element("progress", { max: "1000", value: `${(BigInt(filled) * 1000n) / BigInt(max)}`, "aria-label": words }),
    );
  return row;
}

/** @param {Offer} offer */
function whyUnfilled({ state, unfilled, reserved }) {
  if (state !== "open") return state === "filled" ? undefined : `The offer is ${state}.`;
  if (unfilled) return `${unfilled.detail} Rounds that have passed it over: ${unfilled.passedOver}.`;
  return Object.keys(reserved.given).length ? "A swap is under way." : "It waits for the next round.";
}

/** @type {(id: string) => Promise<View>} */
export async function offer(id) {
  /** @type {Offer} */
  const view = await read(`api/v1/offers/${encodeURIComponent(id)}`);
  const { offer, filled, reserved, improvement } = view;
  return {
    data: view,
    draw: () => [
      element("h1", {}, `Offer ${brief(view.id)} `, badge(view.state)),
      section(
        "filled",
        "Given",
        ...offer.give.map((line) => progress(line, filled.given[line.asset], reserved.given[line.asset])),
      ),
      section(
        "received",
        "Received",
        ...offer.want.map((line) => progress(line, filled.received[line.asset], reserved.received[line.asset])),
      ),
      section(
        "details",
        "Details",
        facts({
          "Why the rest has not filled": whyUnfilled(view),
          "Price improvement": improvement === undefined ? undefined : `${improvement}%`,
          Owner: link("owners", offer.owner),
          Expires: moment(offer.expiry),
          Id: view.id,
        }),
      ),
    ],
  };
}
