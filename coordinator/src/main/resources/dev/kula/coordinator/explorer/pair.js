/** @import {Book, BookRow, Trades, View} from "./api.js" */
import { read } from "./api.js";
import { icon } from "./assets.js";
import { stepChart, tickLabel } from "./chart.js";
import { element, figures, heading, link, note, section, table } from "./dom.js";
import { age, moment, timeOfDay } from "./time.js";
import { amount, chainName, number, symbol, wholeTokens } from "./words.js";

const DEPTH = 25;
const TRADES_LISTED = 25;
const DAY = 86_400;

/** @param {Trades} trades */
function tradeChart({ base, items }) {
  const points = items.toReversed().flatMap(({ swap, time, price, amount: units }) => {
    if (time === undefined) return [];
    const title = `${amount(base, units)} at ${number(price)}, ${moment(time)}`;
    return [{ x: time, y: Number(price), title, href: `#/swaps/${swap}` }];
  });
  if (points.length === 0) return note("No trades yet.");
  const days = points[points.length - 1].x - points[0].x > DAY;
  /** @param {number} time */
  const labelOf = (time) =>
    days ? new Date(time * 1000).toLocaleDateString([], { month: "short", day: "numeric" }) : timeOfDay(time);
  return stepChart(
    "The prices of trades over time. The table of trades lists the newest.",
    [{ tone: "trade", points }],
    labelOf,
  );
}

/** @type {(base: string, asks: BookRow[], bids: BookRow[]) => Element} */
function depthChart(base, asks, bids) {
  if (asks.length + bids.length === 0) return note("No offer can trade now.");
  /** @type {(tone: string, rows: BookRow[]) => import("./chart.js").Series} */
  const side = (tone, rows) => {
    let total = 0;
    const points = rows.map((row) => {
      total += Number(wholeTokens(base, row.amount));
      const title = `${amount(base, row.amount)} at ${number(row.price)}`;
      return { x: Number(row.price), y: total, title, href: `#/offers/${row.offer}` };
    });
    return { tone, points, filled: true };
  };
  return stepChart(
    "How much is offered up to each price. The book holds the same.",
    [side("bid", bids), side("ask", asks)],
    tickLabel,
  );
}

/** @type {(pair: Trades, row: Pick<BookRow, "price" | "amount" | "total">, tone: string) => (Node | string)[]} */
const cells = ({ base, quote }, row, tone) => [
  element("span", { class: tone }, number(row.price)),
  number(wholeTokens(base, row.amount)),
  number(wholeTokens(quote, row.total)),
];

/** @type {(ask: BookRow | undefined, bid: BookRow | undefined) => string} */
function spread(ask, bid) {
  if (!ask || !bid) return "–";
  const share = (Number(ask.price) - Number(bid.price)) / Number(ask.price);
  return share.toLocaleString("en", { style: "percent", maximumFractionDigits: 2 });
}

/** @type {(asset: string, against: string) => Promise<View>} */
export async function pair(asset, against) {
  const query = new URLSearchParams({ asset, against });
  /** @type {[Book, Trades]} */
  const [book, trades] = await Promise.all([
    read(`api/v1/book?${query}&depth=${DEPTH}`),
    read(`api/v1/trades?${query}`),
  ]);
  const { base, quote } = trades;
  const { asks = [], bids = [], complete = true } = book.pairs.at(0) ?? {};
  const headings = ["Price", "Amount", "Total"];
  /** @param {{price: string} | undefined} row */
  const priced = (row) => (row ? `${number(row.price)} ${symbol(quote)}` : "–");
  /** @type {(id: string, title: string, tone: string, rows: BookRow[]) => HTMLElement} */
  const side = (id, title, tone, rows) =>
    section(
      id,
      title,
      table(
        [...headings, "Offer"],
        rows.map((row) => [...cells(trades, row, tone), link("offers", row.offer)]),
        "None.",
        "figures",
      ),
    );
  const recent = () =>
    trades.items
      .slice(0, TRADES_LISTED)
      .map((trade) => [
        ...cells(trades, trade, ""),
        element("a", { href: `#/swaps/${trade.swap}` }, age(trade.time) || "swap"),
      ]);
  return {
    data: [book, trades],
    draw: () => [
      heading([icon(base), icon(quote), element("bdi", {}, symbol(base)), " / ", element("bdi", {}, symbol(quote))]),
      note(
        `Amounts are in ${symbol(base)} on ${chainName(base)}. Prices and totals are in ${symbol(quote)} on ${chainName(quote)}.`,
      ),
      figures({
        "Last trade": priced(trades.items[0]),
        "Best bid": priced(bids[0]),
        "Best ask": priced(asks[0]),
        Spread: spread(asks[0], bids[0]),
      }),
      element(
        "div",
        { class: "columns" },
        section("history", "Price of trades", tradeChart(trades)),
        section("depth", "Depth of the book", depthChart(base, asks, bids)),
      ),
      element(
        "div",
        { class: "columns" },
        side("bids", "Bids: offers to buy", "bid", bids),
        side("asks", "Asks: offers to sell", "ask", asks),
      ),
      ...(complete ? [] : [note(`Each side shows its best ${DEPTH} offers.`)]),
      section("trades", "Trades", table([...headings, "Settled"], recent(), "No trades yet.", "figures")),
    ],
  };
}
