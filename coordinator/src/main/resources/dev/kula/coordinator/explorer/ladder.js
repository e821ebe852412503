/** @import {Swap} from "./api.js" */
import { badge, element, note, section } from "./dom.js";
import { market } from "./feed.js";
import { seatOf } from "./places.js";
import { moment, span, timeOfDay } from "./time.js";
import { endOf } from "./timeline.js";

/**
 * Each lock as a bar that ends where its refund opens.
 * @param {Swap} swap
 */
export function ladder(swap) {
  const rungs = swap.legs
    .flatMap(({ deadline, state = "none", ...leg }) => (deadline ? [{ ...leg, deadline, state }] : []))
    .sort((a, b) => a.deadline - b.deadline);
  const deadlines = rungs.map((rung) => rung.deadline);
  const ended = endOf(swap);
  const end = Math.max(...deadlines, ended ?? 0);
  const start =
    swap.steps[0]?.time ?? Math.min(Math.min(...deadlines) - swap.proposal.reactionTime, market.time || end);
  const rows = rungs.map(({ from, to, deadline, state }) => {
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
        element("span", { class: "word" }, "seat "),
        `${seatOf(swap, from)} → ${seatOf(swap, to)} `,
        badge(state),
      ),
      track,
      when,
    );
  });
  const ticks = [start, (start + end) / 2, end].map((time) => element("small", {}, timeOfDay(time)));
  const axis = element("div", { class: "axis" }, element("div", { class: "ticks" }, ...ticks));
  const made = section(
    "ladder",
    "Deadlines",
    axis,
    element("ol", {}, ...rows),
    note(
      `Each bar ends where that lock's refund opens. The line marks ${ended ? "the end of the swap" : "the present"}.`,
    ),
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
