/** @import {Swap, View} from "./api.js" */
import { read } from "./api.js";
import { badge, brief, element, facts, link, section, series, table } from "./dom.js";
import { ladder } from "./ladder.js";
import { ring, seatOf } from "./ring.js";
import { amount } from "./words.js";

/** @type {(swap: Swap, offer: string) => string} */
const ownerOf = (swap, offer) => swap.proposal.seats[seatOf(swap, offer)].owner;

/** @type {(swap: Swap) => (Node | string)[]} */
function waiting(swap) {
  /** @type {(state: string, end: "from" | "to", deed: string) => (Node | string)[]} */
  const forOwners = (state, end, deed) => {
    const owners = [...new Set(swap.legs.filter((leg) => leg.state === state).map((leg) => ownerOf(swap, leg[end])))];
    if (owners.length === 0) return ["Waiting for the chains' last word."];
    return [
      "Waiting for ",
      owners.length > 6 ? `${owners.length} owners` : series(owners.map((owner) => link("owners", owner))),
      deed,
    ];
  };
  /** @type {Record<string, (Node | string)[]>} */
  const byState = {
    accepting: ["Waiting for every seat to accept."],
    locking: forOwners("none", "from", " to lock."),
    releasing: ["Every leg is locked. Waiting for the followers' secrets, then the leader's."],
    claiming: forOwners("locked", "to", " to be paid."),
    aborting: forOwners("locked", "from", " to be refunded."),
    settled: ["Every leg was claimed."],
    refunded: ["Every lock went back to its sender."],
    aborted: ["Nothing was locked."],
    broken: ["Some legs were claimed, and some were not."],
  };
  return byState[swap.state] ?? [];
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
  const states = [...new Set(view.legs.flatMap((leg) => leg.state ?? []))];
  return {
    data: view,
    draw: () => [
      element("h1", {}, `Swap ${brief(view.id)} `, badge(view.state)),
      element("p", { id: "waiting" }, ...waiting(view)),
      ...(view.reason ? [element("p", { id: "reason" }, "Called off: ", element("bdi", {}, view.reason))] : []),
      ...view.noShows.map((each) =>
        element("p", {}, link("owners", each.owner), ` did not ${each.step}: ${each.evidence}`),
      ),
      section("picture", "Ring", ring(view), element("small", {}, ...states.flatMap((state) => [badge(state), " "]))),
      ladder(view),
      legs(view),
      section("details", "Details", facts({ Id: view.id, Hashlock: view.hashlock })),
    ],
  };
}
