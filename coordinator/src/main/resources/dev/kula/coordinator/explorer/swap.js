/** @import {Swap, View} from "./api.js" */
import { read } from "./api.js";
import { chip, priceLink } from "./assets.js";
import { copyable, copyButton } from "./copy.js";
import { badge, brief, element, facts, heading, link, section, table } from "./dom.js";
import { ladder } from "./ladder.js";
import { jointLegs, lockName, seatOf } from "./places.js";
import { ring } from "./ring.js";
import { moment, momentAndAge } from "./time.js";
import { endOf, timeline } from "./timeline.js";
import { absentSeats, awaitedSeats, waiting } from "./waiting.js";
import { exactAmount } from "./words.js";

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
  if (absentSeats(swap).size > 0) keys.push(element("span", { class: "absent" }, "missed a step"));
  return element("small", { class: "legend" }, ...keys);
}

/** @param {Swap} swap */
function legs(swap) {
  /** @param {string} offer */
  const party = (offer) => element("span", {}, `${seatOf(swap, offer)} `, link("owners", ownerOf(swap, offer)));
  const absent = absentSeats(swap);
  const rows = swap.legs.map((leg) => {
    const price = swap.prices[leg.from];
    const missed = absent.get(seatOf(swap, leg.from));
    const sender = party(leg.from);
    if (missed) sender.append(" ", element("span", { class: "absent" }, `did not ${missed}`));
    const gain = swap.improvements?.[leg.from];
    const more = facts({
      Amount: exactAmount(leg.asset, leg.amount),
      Asset: copyable(leg.asset, "the asset's id"),
      "Sender's offer": link("offers", leg.from),
      "Its price improvement": gain === undefined ? undefined : `${gain}%`,
      Lock: leg.lock && copyable(leg.lock, "the lock's id"),
      "Locked in": leg.lockTx && link("transactions", leg.lockTx),
      "Closed in": leg.closeTx && link("transactions", leg.closeTx),
    });
    const details = element("details", { id: `leg-${leg.leg}` }, element("summary", {}, "details"), more);
    const state = element("span", {}, badge(leg.state ?? "relay"));
    if (jointLegs(swap, leg.leg)) state.append(" ", element("small", { class: "joint" }, lockName(swap, leg.leg)));
    return [chip(leg), state, sender, party(leg.to), price ? priceLink(price) : "", details];
  });
  return section("legs", "Legs", table(["Amount", "State", "From seat", "To seat", "Price", "Transactions"], rows));
}

/**
 * What only a swap with joint locks has.
 * @param {Swap} swap
 */
function jointFacts({ direct, proposal: { joint, seats } }) {
  if (!joint) return {};
  return {
    [direct ? "Settle by" : "Lock by"]: moment(joint.lockBy),
    "Inner seats": joint.innerSeats.join(", "),
    "Crossing seats": [...seats.keys()].filter((seat) => !joint.innerSeats.includes(seat)).join(", ") || "none",
  };
}

/** @type {(id: string) => Promise<View>} */
export async function swap(id) {
  /** @type {Swap} */
  const view = await read(`api/v1/swaps/${encodeURIComponent(id)}`);
  return {
    data: view,
    draw: () => [
      heading([`Swap ${brief(view.id)}`, copyButton(view.id, "the swap's id"), badge(view.state)]),
      waiting(view),
      ...(view.reason ? [element("p", { id: "reason" }, "Called off: ", element("bdi", {}, view.reason))] : []),
      ...view.noShows.map((each) =>
        element("p", {}, link("owners", each.owner), ` did not ${each.step}: ${each.evidence}`),
      ),
      ...timeline(view),
      section("picture", "Ring", ring(view), legend(view)),
      legs(view),
      ladder(view),
      section(
        "details",
        "Details",
        facts({
          Proposed: momentAndAge(view.steps[0]?.time),
          Ended: momentAndAge(endOf(view)),
          Id: copyable(view.id, "the swap's id"),
          Hashlock: view.hashlock && copyable(view.hashlock, "the hashlock"),
          ...jointFacts(view),
        }),
      ),
    ],
  };
}
