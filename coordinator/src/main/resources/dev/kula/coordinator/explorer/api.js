/**
 * @typedef {{leg: number, from: string, to: string, asset: string, amount: string, deadline?: number,
 *   lock?: string, state?: string, lockTx?: string, closeTx?: string}} Leg
 * @typedef {{lockBy: number, innerSeats: number[], locks: {legs: number[]}[]}} JointLayout
 * @typedef {{owner: string, offers: string[]}} Seat
 * @typedef {{id: string, state: string, direct?: true, hashlock?: string, reason?: string, awaited?: number[],
 *   legs: Leg[], proposal: {seats: Seat[], leader: number, reactionTime: number, joint?: JointLayout},
 *   noShows: {owner: string, seat: number, step: string, evidence: string}[], improvements?: Record<string, number>,
 *   steps: {state: string, time: number}[], prices: Record<string, Price>}} Swap
 * @typedef {{base: string, quote: string, value: string, side: string}} Price
 * @typedef {{asset: string, min: string, max?: string, worth: string}} Line
 * @typedef {{given: Record<string, string>, received: Record<string, string>}} Fill
 * @typedef {{id: string, state: string, placedAt?: number, price?: Price, filledPrice?: Price, bundles: string[],
 *   offer: {owner: string, give: Line[], want: Line[], maxWorth: string, counterparties: string[], expiry: number},
 *   filled: Fill, reserved: Fill, improvement?: number, unfilled?: {detail: string, passedOver: number}}} Offer
 * @typedef {{time: number, millis: number, offers: number, value: string, swaps: string[]}} Round
 * @typedef {{symbol: string, asset: string, decimals: number}} Listing
 * @typedef {{asset: string, amount: string}} AssetAmount
 * @typedef {{offer: string, price: string, amount: string, total: string}} BookRow
 * @typedef {{base: string, quote: string, asks: BookRow[], bids: BookRow[], complete: boolean}} Pair
 * @typedef {{pairs: Pair[], complete: boolean,
 *   bundles: {offer: string, give: AssetAmount[], want: AssetAmount[], placedAt?: number}[]}} Book
 * @typedef {{give: AssetAmount, receive: AssetAmount, price: Price, steps: (AssetAmount & {offer: string})[]}} Ring
 * @typedef {{items: Ring[]}} OpenRings
 * @typedef {{base: string, quote: string,
 *   items: {swap: string, time?: number, price: string, amount: string, total: string}[]}} Trades
 */

/**
 * @template T
 * @typedef {{items: T[], next?: string}} Page
 */

/**
 * A view is drawn again only when its data differs, so that reading and selecting are not disturbed.
 * @typedef {{data: unknown, draw: () => Node[]}} View
 */

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export async function read(path) {
  const response = await fetch(path);
  const body = await response.json();
  if (!response.ok) throw new Error(body.detail);
  return body;
}
