/** @import {Swap} from "./api.js" */
import cytoscape from "./cytoscape.js";
import { brief, colour, element, narrow } from "./dom.js";
import { circle, folded, inRingOrder, seatOf } from "./places.js";
import { absentSeats, awaitedSeats } from "./waiting.js";
import { amount } from "./words.js";

/** Past this many legs the amounts no longer fit, and are left to the table. */
const ROOMY = { wide: 8, narrow: 3 };
/** Past this many seats a circle would shrink their numbers too far. */
const ROUND = { wide: 40, narrow: 18 };
const COLUMNS = { wide: 16, narrow: 7 };
/** From one numbered seat to the next, in pixels. */
const STEP = 48;
const PADDING = 6;

/** @typedef {{crowded: boolean, places: import("./places.js").Place[]}} Shape */

/** @type {import("cytoscape").Core | undefined} */
let graph;

/** @type {(swap: Swap) => Shape} */
function shapeOf(swap) {
  const screen = narrow.matches ? "narrow" : "wide";
  const count = swap.proposal.seats.length;
  const crowded = swap.legs.filter((leg) => leg.state).length > ROOMY[screen];
  if (count > ROUND[screen]) return { crowded: true, places: folded(count, COLUMNS[screen], STEP) };
  const radius = crowded ? Math.max(100, (count * STEP) / (2 * Math.PI)) : (narrow.matches ? 60 : 90) + 24 * count;
  return { crowded, places: circle(count, radius) };
}

/** @type {(swap: Swap, shape: Shape) => import("cytoscape").ElementDefinition[]} */
function elementsOf(swap, { crowded, places }) {
  const order = inRingOrder(swap);
  const awaited = awaitedSeats(swap);
  const absent = absentSeats(swap);
  const seats = order.map((seat, at) => {
    const { owner } = swap.proposal.seats[seat];
    const leads = seat === swap.proposal.leader && !swap.direct;
    const inner = swap.proposal.joint?.innerSeats.includes(seat);
    const role = leads ? ", leader" : inner === undefined ? "" : inner ? ", inner" : ", crossing";
    const missed = absent.has(seat) ? `\ndid not ${absent.get(seat)}` : "";
    const label = crowded ? `${seat}` : `seat ${seat}${role}\n${brief(owner)}${missed}`;
    const fill = colour(missed ? "absent" : awaited.includes(seat) ? "awaited" : "page");
    return { data: { id: `${seat}`, owner, label, fill, border: leads ? 3 : 1 }, position: places[at] };
  });
  const legs = swap.legs.flatMap(({ from, to, asset, amount: units, state }) => {
    if (!state) return [];
    const word = state === "none" ? "not locked" : state;
    const label = crowded ? "" : `${amount(asset, units)}\n${word}`;
    const [source, target] = [seatOf(swap, from), seatOf(swap, to)];
    // A straight shortcut would run through the seats between its ends.
    const shortcut = crowded && order[(order.indexOf(source) + 1) % order.length] !== target;
    const data = { source: `${source}`, target: `${target}`, state, label, tone: colour(state) };
    return [{ data, classes: shortcut ? "shortcut" : "" }];
  });
  return [...seats, ...legs];
}

/** @type {(container: HTMLElement, swap: Swap, shape: Shape) => void} */
function plot(container, swap, shape) {
  const { crowded } = shape;
  const [width, height] = crowded ? [25, 25] : [122, 54];
  const text = /** @type {const} */ ({ label: "data(label)", "text-wrap": "wrap", "font-size": 14 });
  graph?.destroy();
  graph = cytoscape({
    container,
    elements: elementsOf(swap, shape),
    layout: { name: "preset", padding: PADDING },
    maxZoom: 1.15,
    userZoomingEnabled: false,
    userPanningEnabled: false,
    autoungrabify: true,
    autounselectify: true,
    style: [
      {
        selector: "node",
        style: {
          ...text,
          width,
          height,
          shape: "round-rectangle",
          color: colour("ink"),
          "text-valign": "center",
          "background-color": "data(fill)",
          "border-color": colour("none"),
          "border-width": "data(border)",
        },
      },
      {
        selector: "edge",
        style: {
          ...text,
          width: crowded ? 4 : 3,
          color: "data(tone)",
          "curve-style": "bezier",
          "control-point-step-size": crowded ? 24 : 220,
          "line-color": "data(tone)",
          "target-arrow-color": "data(tone)",
          "target-arrow-shape": "triangle",
          "arrow-scale": crowded ? 0.9 : 1.4,
          "text-background-color": colour("card"),
          "text-background-opacity": 1,
          "text-background-padding": "3px",
        },
      },
      { selector: 'edge[state = "none"]', style: { "line-style": "dashed", "line-dash-pattern": [4, 3] } },
      { selector: ".shortcut", style: { "curve-style": "unbundled-bezier", "control-point-distances": STEP } },
    ],
  });
  graph.on("resize", (event) => event.cy.fit(undefined, PADDING));
  graph.on("tap", "node", (event) => {
    location.hash = `#/owners/${event.target.data("owner")}`;
  });
}

/** @param {Swap} swap */
export function ring(swap) {
  const shape = shapeOf(swap);
  const container = element("div", {
    id: "ring",
    role: "img",
    "aria-label": "The swap as a graph. The table of legs holds the same.",
  });
  if (shape.crowded) {
    const heights = shape.places.map((place) => place.y);
    container.style.height = `${Math.max(...heights) - Math.min(...heights) + STEP}px`;
  }
  // The layout needs the container's size, which it has only once it is in the page.
  queueMicrotask(() => plot(container, swap, shape));
  return container;
}
