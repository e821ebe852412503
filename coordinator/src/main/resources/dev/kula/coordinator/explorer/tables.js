/** @import {Offer, Swap} from "./api.js" */
import { chips, priceLink } from "./assets.js";
import { badge, element, link, series, table } from "./dom.js";
import { sideOf } from "./terms.js";
import { age } from "./time.js";

const MOST_PRICES = 2;

/** @param {Offer[]} offers */
export function offerTable(offers) {
  const rows = offers.map((view) => [
    link("offers", view.id),
    badge(view.state),
    sideOf(view, "give"),
    sideOf(view, "want"),
    view.price ? priceLink(view.price) : "",
    link("owners", view.offer.owner),
    age(view.placedAt),
  ]);
  return table(["Offer", "State", "Gives", "Wants", "Price", "Owner", "Placed"], rows, "No offers.");
}

/**
 * The two sides of a direct trade have one price, which is shown once.
 * @param {Swap} swap
 */
function prices(swap) {
  const byPair = new Map(Object.values(swap.prices).map((price) => [price.base + price.quote, price]));
  return series([...byPair.values()].slice(0, MOST_PRICES).map(priceLink), () => element("br", {}));
}

/** @param {Swap[]} swaps */
export function swapTable(swaps) {
  const rows = swaps.map((swap) => [
    link("swaps", swap.id),
    badge(swap.state),
    chips(
      swap.legs.filter((leg) => leg.state),
      "",
    ),
    Object.keys(swap.prices).length ? prices(swap) : "",
    age(swap.steps[0]?.time),
  ]);
  return table(["Swap", "State", "Moves", "Price", "Proposed"], rows, "No swaps.");
}
