/** @import {Swap, View} from "./api.js" */
import { read } from "./api.js";
import { badge, brief, element, facts, link, section, table } from "./dom.js";
import { ladder } from "./ladder.js";
import { seatOf } from "./places.js";
import { ring } from "./ring.js";
import { awaitedSeats, waiting } from "./waiting.js";
import { amount } from "./words.js";

/** @type {(swap: Swap, offer: string) => string} */
const ownerOf = (swap, offer) => swap.proposal.seats[seatOf(swap, offer)].owner;

/**
 * What the colours mean, and how many legs have each.
 * @param {Swap} swap
 */
function legend(swap) {
  const states = swap.legs.flatMap((leg) => leg.state ?? []);
  const keys = [...new Set(states)].map((state) =>
    element("span", {}, `${states.filter((each) => each === state).length} `, badge(state)),
  );
  if (awaitedSeats(swap).length > 0) keys.push(element("span", { class: "awaited" }, "waited for"));
  return element("small", { class: "legend" }, ...keys);
}

/** @param {Swap} swap */
function legs(swap) {
  /** @param {string} offer */
  const party = (offer) => element("span", {}, `${seatOf(swap, offer)} `, link("owners", ownerOf(swap, offer)));
  const rows = swap.legs.map((leg) => {
    const gain = swap.improvements?.[leg.from];
    const more = facts({
      Asset: leg.asset,
      "Sender's offer": link("offers", leg.from),
      "Its price improvement": gain === undefined ? undefined : `${gain}%`,
      Lock: leg.lock,
      "Locked in": leg.lockTx && link("transactions", leg.lockTx),
      "Closed in": leg.closeTx && link("transactions", leg.closeTx),
    });
    const details = element("details", { id: `leg-${leg.leg}` }, element("summary", {}, "details"), more);
    return [party(leg.from), party(leg.to), amount(leg.asset, leg.amount), badge(leg.state ?? "relay"), details];
  });
  return section("legs", "Legs", table(["From seat", "To seat", "Amount", "State", "Transactions"], rows));
}

/** @type {(id: string) => Promise<View>} */
export async function swap(id) {
  /** @type {Swap} */
  const view = await read(`api/v1/swaps/${encodeURIComponent(id)}`);
  return {
    data: view,
    draw: () => [
      element("h1", {}, `Swap ${brief(view.id)} `, badge(view.state)),
      waiting(view),
      ...(view.reason ? [element("p", { id: "reason" }, "Called off: ", element("bdi", {}, view.reason))] : []),
      ...view.noShows.map((each) =>
        element("p", {}, link("owners", each.owner), ` did not ${each.step}: ${each.evidence}`),
      ),
      section("picture", "Ring", ring(view), legend(view)),
      ladder(view),
      legs(view),
      section("details", "Details", facts({ Id: view.id, Hashlock: view.hashlock })),
    ],
  };
}
