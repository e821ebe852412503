/** @import {Swap} from "./api.js" */
/** @typedef {{x: number, y: number}} Place */

/** @type {(swap: Swap, offer: string) => number} */
export const seatOf = (swap, offer) => swap.proposal.seats.findIndex((seat) => seat.offers.includes(offer));

/**
 * The numbers of the legs that share a leg's joint lock, its own included. None if it has a lock of its own.
 * @type {(swap: Swap, leg: number) => number[] | undefined}
 */
export const jointLegs = (swap, leg) => swap.proposal.joint?.locks.find((lock) => lock.legs.includes(leg))?.legs;

/**
 * A name for the joint lock that holds a leg, by its place in the swap.
 * @type {(swap: Swap, leg: number) => string}
 */
export function lockName(swap, leg) {
  const place = swap.proposal.joint?.locks.findIndex((lock) => lock.legs.includes(leg)) ?? 0;
  return swap.direct ? "direct swap" : `joint lock ${place + 1}`;
}

/**
 * The seats as the legs lead from the leader, so that most legs join neighbours.
 * @param {Swap} swap
 */
export function inRingOrder(swap) {
  const legs = swap.legs.map(({ from, to }) => [seatOf(swap, from), seatOf(swap, to)]);
  /** @type {Set<number>} */
  const reached = new Set();
  /** @param {number} seat */
  const visit = (seat) => {
    if (reached.has(seat)) return;
    reached.add(seat);
    for (const [from, to] of legs) if (from === seat) visit(to);
  };
  [swap.proposal.leader, ...swap.proposal.seats.keys()].forEach(visit);
  return [...reached];
}

/** @type {(count: number, radius: number) => Place[]} */
export const circle = (count, radius) =>
  Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * at) / count;
    return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
  });

/**
 * A ring folded to a narrow screen: it winds down, out and back a pair of rows at a time, and returns up the left edge.
 * @type {(count: number, columns: number, step: number) => Place[]}
 */
export function folded(count, columns, step) {
  const half = Math.ceil(count / 2);
  const pairs = Math.ceil(half / columns);
  const cells = [[0, 0]];
  for (let pair = 0; pair < pairs; pair++) {
    const width = Math.ceil((half - pair) / pairs);
    for (let column = 1; column < width; column++) cells.push([column, 2 * pair]);
    for (let column = width - 1; column > 0; column--) cells.push([column, 2 * pair + 1]);
  }
  for (let row = 2 * pairs - 1; row > 0; row--) cells.push([0, row]);
  return cells.slice(0, count).map(([column, row]) => ({ x: column * step, y: row * step }));
}
