/** @import {Offer, View} from "./api.js" */
import { read } from "./api.js";
import { priceLink } from "./assets.js";
import { command, copyable, copyButton } from "./copy.js";
import { badge, brief, element, facts, figures, heading, link, note, section, series } from "./dom.js";
import { amountsOf, sideOf } from "./terms.js";
import { momentAndAge } from "./time.js";
import { amount, isUnique, symbol } from "./words.js";

/** @type {(line: {asset: string, amount?: string}, filled?: string, reserved?: string) => HTMLElement} */
function progress({ asset, amount: most }, filled = "0", reserved = undefined) {
  const share = `${amount(asset, filled)}${most ? ` of ${amount(asset, most)}` : ", with no limit"}`;
  const words = isUnique(asset) ? `${symbol(asset)}: ${filled === "0" ? "no" : "yes"}` : share;
  const row = element("p", {}, words, reserved ? `; ${amount(asset, reserved)} in swaps under way` : "");
  if (most && most !== "0")
    row.append(
      element("progress", { max: "1000", value: `${(BigInt(filled) * 1000n) / BigInt(most)}`, "aria-label": words }),
    );
  return row;
}

/** @param {Offer} view */
function howToTake({ id, offer, bundles }) {
  const choices = [
    ...(offer.want.length > 1 && !bundles.includes("want") ? ["--give to choose what you pay"] : []),
    ...(offer.give.length > 1 && !bundles.includes("give") ? ["--want to choose what you get"] : []),
  ];
  const hint = choices.length ? ` Add ${choices.join(", and ")}.` : "";
  return section(
    "take",
    "Take this offer",
    command(`kula offer take ${id}`),
    note(`It shows the terms and asks before it signs.${hint}`),
  );
}

/** @param {Offer} view */
function minimums({ offer, bundles }) {
  const lines = [...offer.give, ...offer.want].filter((line) => line.min !== "0");
  if (bundles.length) return "All or nothing";
  return lines.length ? series(lines.map((line) => amount(line.asset, line.min))) : undefined;
}

/** @param {Offer} offer */
function whyUnfilled({ state, unfilled, reserved }) {
  if (state !== "open") return state === "filled" ? undefined : `The offer is ${state}.`;
  if (unfilled?.passedOver) return `${unfilled.detail} Rounds that have passed it over: ${unfilled.passedOver}.`;
  if (unfilled) return unfilled.detail;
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
      heading([`Offer ${brief(view.id)}`, copyButton(view.id, "the offer's id"), badge(view.state)]),
      figures({
        Gives: sideOf(view, "give"),
        "Wants at least": sideOf(view, "want"),
        ...(view.price && { "Limit price": priceLink(view.price) }),
      }),
      ...(view.state === "open" ? [howToTake(view)] : []),
      element(
        "div",
        { class: "columns" },
        section(
          "filled",
          "Given",
          ...amountsOf(view, "give").map((line) =>
            progress(line, filled.given[line.asset], reserved.given[line.asset]),
          ),
        ),
        section(
          "received",
          "Received",
          ...amountsOf(view, "want").map((line) =>
            progress(line, filled.received[line.asset], reserved.received[line.asset]),
          ),
        ),
      ),
      section(
        "details",
        "Details",
        facts({
          "Why the rest has not filled": whyUnfilled(view),
          "Average price": view.filledPrice && priceLink(view.filledPrice),
          "Price improvement": improvement === undefined ? undefined : `${improvement}%`,
          "Least in one swap": minimums(view),
          "Deals only with": offer.counterparties.length
            ? series(offer.counterparties.map((each) => link("owners", each)))
            : undefined,
          Placed: momentAndAge(view.placedAt),
          Expires: momentAndAge(offer.expiry),
          Owner: copyable(offer.owner, "the owner's address", `#/owners/${offer.owner}`),
          Id: copyable(view.id, "the offer's id"),
        }),
      ),
    ],
  };
}
