/** @import {Swap} from "./api.js" */
import { badge, element, note, section } from "./dom.js";
import { market } from "./feed.js";
import { jointLegs, lockName, seatOf } from "./places.js";
import { moment, span, timeOfDay } from "./time.js";
import { endOf } from "./timeline.js";

/**
 * Each lock as a bar that ends where its refund opens. The legs of a joint lock share one bar.
 * @param {Swap} swap
 */
export function ladder(swap) {
  const rungs = swap.legs
    .filter(({ leg }) => (jointLegs(swap, leg)?.[0] ?? leg) === leg)
    .flatMap(({ deadline, state = "none", ...leg }) => (deadline ? [{ ...leg, deadline, state }] : []))
    .sort((a, b) => a.deadline - b.deadline);
  const deadlines = rungs.map((rung) => rung.deadline);
  const ended = endOf(swap);
  const end = Math.max(...deadlines, ended ?? 0);
  const start =
    swap.steps[0]?.time ?? Math.min(Math.min(...deadlines) - swap.proposal.reactionTime, market.time || end);
  const rows = rungs.map(({ leg, from, to, deadline, state }) => {
    const shared = jointLegs(swap, leg);
    const track = element("div", { class: `track ${state}` });
    track.style.setProperty("--length", share(deadline, start, end));
    const when = element(
      "small",
      { title: moment(deadline), ...(state === "locked" && { "data-refund": `${deadline}` }) },
      `deadline ${timeOfDay(deadline)}`,
    );
    return element(
      "li",
      {},
      element(
        "span",
        {},
        element("span", { class: "word" }, shared ? `${lockName(swap, leg)}, ` : "seat "),
        shared ? `${shared.length} legs ` : `${seatOf(swap, from)} → ${seatOf(swap, to)} `,
        badge(state),
      ),
      track,
      when,
    );
  });
  const ticks = [start, (start + end) / 2, end].map((time) => element("small", {}, timeOfDay(time)));
  const axis = element("div", { class: "axis" }, element("div", { class: "ticks" }, ...ticks));
  const meaning = swap.direct
    ? "The bar ends where the signatures can no longer be used."
    : "Each bar ends where that lock's refund opens.";
  const made = section(
    "ladder",
    "Deadlines",
    axis,
    element("ol", {}, ...rows),
    note(`${meaning} The line marks ${ended ? "the end of the swap" : "the present"}.`),
  );
  Object.assign(made.dataset, { start, end, ...(ended && { ended }) });
  return made;
}

/** @type {(time: number, start: number, end: number) => string} */
const share = (time, start, end) => `${(100 * (time - start)) / (end - start)}%`;

/** Moves the line that marks the present, and the countdowns, of the ladder in the page. */
export function advanceLadder() {
  const shown = document.getElementById("ladder");
  if (!shown || !market.time) return;
  const [start, end] = [Number(shown.dataset.start), Number(shown.dataset.end)];
  const marked = Number(shown.dataset.ended ?? market.time);
  shown.style.setProperty("--now", share(Math.max(start, marked), start, end));
  shown.style.setProperty("--marker", marked <= end ? "block" : "none");
  for (const countdown of shown.querySelectorAll("[data-refund]")) {
    const left = Number(countdown.getAttribute("data-refund")) - market.time;
    countdown.textContent = left > 0 ? `refund opens in ${span(left)}` : "refund is open";
  }
}
