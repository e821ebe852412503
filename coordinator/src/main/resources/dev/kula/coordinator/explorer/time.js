import { element } from "./dom.js";
import { market } from "./feed.js";

/** @type {(seconds: number) => string} */
export const timeOfDay = (seconds) => new Date(seconds * 1000).toLocaleTimeString([], { hourCycle: "h23" });

/** @param {number} seconds */
export function moment(seconds) {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime())
    ? "never"
    : date.toLocaleString([], { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" });
}

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 172_800) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86_400).toLocaleString("en")} days`;
}

/** @param {number} seconds */
function relative(seconds) {
  const passed = (market.time || Math.floor(Date.now() / 1000)) - seconds;
  if (Math.abs(passed) < 5) return "just now";
  return passed > 0 ? `${span(passed)} ago` : `in ${span(-passed)}`;
}

/**
 * How long ago or ahead a time is. What an earlier release stored has no time.
 * @param {number | undefined} seconds
 */
export const age = (seconds) =>
  seconds === undefined ? "" : element("time", { "data-at": `${seconds}`, title: moment(seconds) }, relative(seconds));

/** @param {number | undefined} seconds */
export const momentAndAge = (seconds) =>
  seconds === undefined ? undefined : element("span", {}, moment(seconds), " ", element("small", {}, age(seconds)));

/** Brings the ages in the page up to date without drawing it again. */
export function advanceAges() {
  for (const shown of document.querySelectorAll("time[data-at]")) {
    const words = relative(Number(shown.getAttribute("data-at")));
    if (shown.textContent !== words) shown.textContent = words;
  }
}
