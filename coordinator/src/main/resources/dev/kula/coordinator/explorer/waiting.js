/** @import {Swap} from "./api.js" */
import { element, link, series } from "./dom.js";
import { jointLegs, seatOf } from "./places.js";

/** More owners than this are counted, and named a click away. */
const NAMED = 4;

/** @type {Record<string, string>} */
const DEEDS = {
  accepting: "to accept",
  locking: "to lock",
  releasing: "to release",
  claiming: "to be paid",
  aborting: "to be refunded",
};

/** @type {Record<string, string>} */
const OTHERWISE = {
  accepting: "Waiting for every seat to accept.",
  releasing: "Waiting for the followers' secrets, then the leader's.",
  settled: "Every leg was claimed.",
  refunded: "Every lock went back to its sender.",
  aborted: "Nothing was locked.",
  broken: "Some legs were claimed, and some were not.",
};

/** @type {Record<string, string>} */
const IF_DIRECT = {
  aborting: "Waiting until the signatures can no longer be used.",
  settled: "Every leg was paid in one transaction.",
  aborted: "Nothing moved.",
};

/**
 * The seats with a lock of their own that is missing. A joint lock does not show whose signature it lacks.
 * @param {Swap} swap
 */
const unlockedSeats = (swap) =>
  swap.legs.filter((leg) => leg.state === "none" && !jointLegs(swap, leg.leg)).map((leg) => seatOf(swap, leg.from));

/**
 * The legs show who has yet to lock or to be paid. Only the coordinator knows who has yet to accept, sign or
 * release.
 * @param {Swap} swap
 */
export function awaitedSeats(swap) {
  /** @type {(state: string, end: "from" | "to") => number[]} */
  const at = (state, end) => swap.legs.filter((leg) => leg.state === state).map((leg) => seatOf(swap, leg[end]));
  if (swap.state === "locking") return [...unlockedSeats(swap), ...(swap.awaited ?? [])];
  if (swap.state === "claiming") return at("locked", "to");
  if (swap.state === "aborting") return at("locked", "from");
  return swap.awaited ?? [];
}

/**
 * The step that each seat failed to take in a swap that was called off. The coordinator names a seat only on evidence,
 * so a seat whose leg stayed empty while others locked is added.
 * @param {Swap} swap
 */
export function absentSeats(swap) {
  const othersLocked = swap.reason && swap.legs.some((leg) => leg.state && leg.state !== "none");
  const steps = new Map((othersLocked ? unlockedSeats(swap) : []).map((seat) => [seat, "lock"]));
  for (const { seat, step } of swap.noShows) steps.set(seat, step);
  return steps;
}

/** @param {Swap} swap */
const signingDeed = (swap) => (unlockedSeats(swap).length > 0 ? "to sign or lock" : "to sign");

/** @param {Swap} swap */
function sentence(swap) {
  const owners = [...new Set(awaitedSeats(swap).map((seat) => swap.proposal.seats[seat].owner))];
  const otherwise = (swap.direct && IF_DIRECT[swap.state]) || OTHERWISE[swap.state];
  if (owners.length === 0) return element("p", {}, otherwise ?? "Waiting for the chains' last word.");
  const deed = swap.state === "locking" && swap.awaited?.length ? signingDeed(swap) : DEEDS[swap.state];
  const names = series(owners.map((owner) => link("owners", owner)));
  if (owners.length <= NAMED) return element("p", {}, "Waiting for ", names, ` ${deed}.`);
  const count = element("summary", {}, `Waiting for ${owners.length} owners ${deed}.`);
  return element("details", { id: "awaited" }, count, names);
}

/** @type {(swap: Swap) => HTMLElement} */
export const waiting = (swap) => element("div", { id: "waiting" }, sentence(swap));
