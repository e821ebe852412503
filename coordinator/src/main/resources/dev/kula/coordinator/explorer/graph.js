/** @import {Pair, Ring} from "./api.js" */
import { hueOf } from "./assets.js";
import cytoscape from "./cytoscape.js";
import { colour, element, narrow } from "./dom.js";
import { circle } from "./places.js";
import { symbol } from "./words.js";

const MOST_ASSETS = { wide: 20, narrow: 10 };
const LONGEST_LABEL = 9;
const PADDING = 12;

/** @type {import("cytoscape").Core | undefined} */
let graph;

/** @type {(pairs: Pair[], rings: Ring[], chosen: Ring | undefined) => import("cytoscape").ElementDefinition[]} */
function elementsOf(pairs, rings, chosen) {
  const along = chosen ? [chosen.give, ...chosen.steps].map((each) => each.asset) : [];
  const all = [...new Set([...along, ...pairs.flatMap((pair) => [pair.base, pair.quote])])];
  const assets = all.slice(0, Math.max(along.length, MOST_ASSETS[narrow.matches ? "narrow" : "wide"])).sort();
  const places = circle(assets.length, Math.max(narrow.matches ? 125 : 150, 13 * assets.length));
  const nodes = assets.map((id, at) => ({
    data: { id, label: symbol(id, LONGEST_LABEL), tone: `hsl(${hueOf(id)}, 55%, 50%)` },
    position: { x: places[at].x * (narrow.matches ? 1 : 1.6), y: places[at].y },
  }));

  /** @type {Map<string, {data: {source: string, target: string}, classes: string}>} */
  const edges = new Map();
  /** @type {(source: string, target: string, kind: "offered" | "missing", isChosen?: boolean) => void} */
  const join = (source, target, kind, isChosen) => {
    if (!assets.includes(source) || !assets.includes(target)) return;
    edges.set(`${source} ${target} ${kind}`, { data: { source, target }, classes: isChosen ? `${kind} chosen` : kind });
  };
  for (const { base, quote, asks, bids } of pairs) {
    if (asks.length) join(quote, base, "offered");
    if (bids.length) join(base, quote, "offered");
  }
  for (const ring of rings) join(ring.receive.asset, ring.give.asset, "missing", ring === chosen);
  for (let at = 1; at < along.length; at++) join(along[at - 1], along[at], "offered", true);
  return [...nodes, ...edges.values()];
}

/** @type {(container: HTMLElement, elements: import("cytoscape").ElementDefinition[]) => void} */
function plot(container, elements) {
  /** @param {string} name */
  const toned = (name) => ({ "line-color": colour(name), "target-arrow-color": colour(name) });
  graph?.destroy();
  graph = cytoscape({
    container,
    elements,
    layout: { name: "preset", padding: PADDING },
    maxZoom: 1.1,
    userZoomingEnabled: false,
    userPanningEnabled: false,
    autoungrabify: true,
    autounselectify: true,
    style: [
      {
        selector: "node",
        style: {
          label: "data(label)",
          width: 78,
          height: 34,
          shape: "round-rectangle",
          "corner-radius": "17",
          color: colour("ink"),
          "font-size": 13,
          "font-weight": "bold",
          "text-valign": "center",
          "background-color": colour("card"),
          "border-color": "data(tone)",
          "border-width": 2.5,
        },
      },
      {
        selector: "edge",
        style: {
          ...toned("none"),
          width: 1.5,
          opacity: 0.55,
          "curve-style": "bezier",
          "target-arrow-shape": "triangle",
        },
      },
      { selector: ".missing", style: { ...toned("locked"), opacity: 0.3, "line-style": "dashed" } },
      { selector: ".chosen", style: { width: 3, opacity: 1, "z-index": 2 } },
      { selector: ".offered.chosen", style: toned("link") },
    ],
  });
  graph.on("resize", (event) => event.cy.fit(undefined, PADDING));
  graph.on("tap", "node", (event) => {
    location.hash = `#/market?${new URLSearchParams({ asset: event.target.id() })}`;
  });
}

/**
 * The busiest assets, joined by the offers between them, and a legend.
 * @type {(pairs: Pair[], rings: Ring[], chosen: Ring | undefined) => HTMLElement[]}
 */
export function assetGraph(pairs, rings, chosen) {
  const label = "The market as a graph. The pairs and the rings on this page hold the same.";
  const container = element("div", { id: "graph", role: "img", "aria-label": label });
  // The layout needs the container's size, which it has only once it is in the page.
  queueMicrotask(() => plot(container, elementsOf(pairs, rings, chosen)));
  const keys = [
    element("span", { class: "key" }, "an offer takes one asset and pays the next"),
    ...(chosen
      ? [
          element("span", { class: "key chosen" }, "the chosen ring"),
          element("span", { class: "key missing" }, "a missing offer"),
        ]
      : []),
  ];
  return [container, element("small", { class: "legend" }, ...keys)];
}
