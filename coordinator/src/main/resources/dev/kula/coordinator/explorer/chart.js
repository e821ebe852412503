/** @import {Child} from "./dom.js" */
import { narrow } from "./dom.js";

/** @typedef {{x: number, y: number, title: string, href: string}} Point */
/** @typedef {{tone: string, points: Point[], filled?: boolean}} Series */

const HEIGHT = 230;
const MARGIN = { top: 10, right: 12, bottom: 24, left: 64 };

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/**
 * About four round numbers that span the values.
 * @param {number[]} values
 */
function roundTicks(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const room = most > least ? 0 : Math.abs(most) / 100 || 1;
  const rough = (most - least + 2 * room) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  const [first, last] = [Math.floor((least - room) / step), Math.ceil((most + room) / step)];
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
}

/** @param {number} value */
export function tickLabel(value) {
  const size = Math.abs(value);
  const notation = size >= 1e7 || (size > 0 && size < 1e-4) ? "scientific" : "standard";
  return value.toLocaleString("en", { notation, maximumSignificantDigits: notation === "standard" ? 6 : 3 });
}

/**
 * Lines that hold each value until the next point. A filled series stands on zero. Every point is a link.
 * @type {(label: string, all: Series[], labelOfX: (x: number) => string) => SVGElement}
 */
export function stepChart(label, all, labelOfX) {
  const width = narrow.matches ? 340 : 540;
  const points = all.flatMap((series) => series.points);
  const ys = roundTicks([...points.map((point) => point.y), ...(all.some((series) => series.filled) ? [0] : [])]);
  const [left, right] = [Math.min(...points.map((point) => point.x)), Math.max(...points.map((point) => point.x))];
  const inner = width - MARGIN.left - MARGIN.right;
  /** @param {number} x */
  const across = (x) => MARGIN.left + inner * (right > left ? 0.06 + (0.88 * (x - left)) / (right - left) : 0.5);
  /** @param {number} y */
  const down = (y) =>
    MARGIN.top + (HEIGHT - MARGIN.top - MARGIN.bottom) * (1 - (y - ys[0]) / (ys[ys.length - 1] - ys[0]));

  const grid = ys.flatMap((y) => [
    shape("line", { x1: MARGIN.left, x2: width - MARGIN.right, y1: down(y), y2: down(y) }),
    shape("text", { x: MARGIN.left - 8, y: down(y) + 4, "text-anchor": "end" }, tickLabel(y)),
  ]);
  const xs = right > left ? [left, (left + right) / 2, right] : [left];
  const axis = xs.map((x) => shape("text", { x: across(x), y: HEIGHT - 5, "text-anchor": "middle" }, labelOfX(x)));

  /** @param {Series} series */
  function drawn({ tone, points, filled }) {
    const [first] = points;
    const steps = points.map((point) => `H${across(point.x)}V${down(point.y)}`).join("");
    const edge = tone === "bid" ? MARGIN.left : width - MARGIN.right;
    const line = `M${across(first.x)},${down(filled ? 0 : first.y)}${steps}H${edge}`;
    return shape(
      "g",
      { class: tone },
      filled ? shape("path", { class: "area", d: `${line}V${down(0)}Z` }) : "",
      shape("path", { d: line }),
      ...points.map(({ x, y, title, href }) =>
        shape(
          "a",
          { href, tabindex: -1 },
          shape("circle", { cx: across(x), cy: down(y), r: 3.5 }, shape("title", {}, title)),
        ),
      ),
    );
  }
  const attributes = { class: "chart", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label };
  return shape("svg", attributes, ...grid, ...axis, ...all.filter((series) => series.points.length).map(drawn));
}
