/** @import {Swap} from "./api.js" */
import cytoscape from "./cytoscape.js";
import { brief, element } from "./dom.js";
import { amount } from "./words.js";

/** Past this many legs the amounts no longer fit, and are left to the table. */
const ROOMY = 8;

/** @type {import("cytoscape").Core | undefined} */
let graph;

/** @type {(name: string) => string} */
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @type {(swap: Swap, offer: string) => number} */
export const seatOf = (swap, offer) => swap.proposal.seats.findIndex((seat) => seat.offers.includes(offer));

/** @type {(swap: Swap, crowded: boolean) => import("cytoscape").ElementDefinition[]} */
function elementsOf(swap, crowded) {
  const seats = swap.proposal.seats.map(({ owner }, seat) => {
    const leads = seat === swap.proposal.leader;
    const label = crowded ? `${seat}` : `seat ${seat}${leads ? ", leader" : ""}\n${brief(owner)}`;
    return { data: { id: `${seat}`, owner, label, border: leads ? 4 : 1.5 } };
  });
  const legs = swap.legs.flatMap(({ from, to, asset, amount: units, state }) => {
    if (!state) return [];
    const word = state === "none" ? "not locked" : state;
    const label = crowded ? "" : `${amount(asset, units)}\n${word}`;
    const [source, target] = [`${seatOf(swap, from)}`, `${seatOf(swap, to)}`];
    return [{ data: { source, target, state, label, tone: colour(state) } }];
  });
  return [...seats, ...legs];
}

/** @type {(container: HTMLElement, swap: Swap, crowded: boolean) => void} */
function plot(container, swap, crowded) {
  const [width, height] = crowded ? [22, 22] : [122, 48];
  const text = /** @type {const} */ ({ label: "data(label)", "text-wrap": "wrap", "font-size": 14 });
  graph?.destroy();
  graph = cytoscape({
    container,
    elements: elementsOf(swap, crowded),
    layout: {
      name: "circle",
      padding: 12,
      radius: crowded ? Math.max(160, swap.proposal.seats.length * 7.5) : 90 + 24 * swap.proposal.seats.length,
      avoidOverlap: false,
    },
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
          "background-color": colour("page"),
          "border-color": colour("none"),
          "border-width": "data(border)",
        },
      },
      {
        selector: "edge",
        style: {
          ...text,
          width: crowded ? 6 : 3,
          color: "data(tone)",
          "curve-style": "bezier",
          "control-point-step-size": 220,
          "line-color": "data(tone)",
          "target-arrow-color": "data(tone)",
          "target-arrow-shape": "triangle",
          "arrow-scale": crowded ? 0.7 : 1.4,
          "text-background-color": colour("card"),
          "text-background-opacity": 1,
          "text-background-padding": "3px",
        },
      },
      { selector: 'edge[state = "none"]', style: { "line-style": "dashed" } },
    ],
  });
  graph.on("resize", (event) => event.cy.fit(undefined, 12));
  graph.on("tap", "node", (event) => {
    location.hash = `#/owners/${event.target.data("owner")}`;
  });
}

/** @param {Swap} swap */
export function ring(swap) {
  const crowded = swap.legs.filter((leg) => leg.state).length > ROOMY;
  const container = element("div", {
    id: "ring",
    class: crowded ? "crowded" : "",
    role: "img",
    "aria-label": "The swap as a graph. The table of legs holds the same.",
  });
  // The layout needs the container's size, which it has only once it is in the page.
  queueMicrotask(() => plot(container, swap, crowded));
  return container;
}
