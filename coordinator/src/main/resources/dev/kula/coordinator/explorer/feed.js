/**
 * @typedef {{id: string, ordinal: number, state: string, revision: number}} Entry
 * @typedef {{time: number, offers: Entry[], swaps: Entry[], rounds: number}} Market
 */

const NEWEST = 50;
const RETRY_MILLIS = 2000;
/** The coordinator hangs up on a silent connection, and a page cannot ping. */
const RENEW_MILLIS = 60_000;

/**
 * What the stream has said so far.
 * @type {Market}
 */
export const market = { time: 0, offers: [], swaps: [], rounds: 0 };

/** @type {(known: Entry[], changed: Entry[]) => Entry[]} */
function merge(known, changed) {
  const byId = new Map([...known, ...changed].map((entry) => [entry.id, entry]));
  return [...byId.values()].sort((a, b) => b.ordinal - a.ordinal).slice(0, NEWEST);
}

/** @param {(live: boolean) => void} onNews */
export function watch(onNews) {
  const address = new URL("api/v1/stream", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  const socket = new WebSocket(address);
  const ask = () => socket.send(JSON.stringify({ type: "watch" }));
  const renewal = setInterval(ask, RENEW_MILLIS);
  socket.onopen = ask;
  socket.onmessage = (message) => {
    /** @type {Market & {type: string}} */
    const news = JSON.parse(message.data);
    if (news.type !== "state" && news.type !== "change") return;
    const whole = news.type === "state";
    market.time = news.time;
    market.rounds = news.rounds;
    market.offers = merge(whole ? [] : market.offers, news.offers);
    market.swaps = merge(whole ? [] : market.swaps, news.swaps);
    onNews(true);
  };
  socket.onclose = () => {
    clearInterval(renewal);
    onNews(false);
    setTimeout(() => watch(onNews), RETRY_MILLIS);
  };
}
