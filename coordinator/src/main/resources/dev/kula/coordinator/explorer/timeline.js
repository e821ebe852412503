/** @import {Swap} from "./api.js" */
import { element, section } from "./dom.js";
import { moment, span, timeOfDay } from "./time.js";

/**
 * What had happened when a swap entered each state.
 * @type {Record<string, string>}
 */
const EVENTS = {
  accepting: "Proposed",
  locking: "Accepted by all",
  releasing: "Locked by all",
  claiming: "Secrets released",
  aborting: "Called off",
  settled: "Settled",
  refunded: "Refunded",
  aborted: "Aborted",
  broken: "Broken",
};

/**
 * When a swap ended, if it has and its times are known.
 * @param {Swap} swap
 */
export const endOf = (swap) =>
  ["settled", "refunded", "aborted", "broken"].includes(swap.state)
    ? swap.steps.find((step) => step.state === swap.state)?.time
    : undefined;

/** @param {Swap} swap */
export function timeline({ steps }) {
  const items = steps.map(({ state, time }) =>
    element(
      "li",
      { class: state },
      element("span", {}, EVENTS[state] ?? state),
      element(
        "small",
        { title: moment(time) },
        timeOfDay(time),
        time > steps[0].time ? `, after ${span(time - steps[0].time)}` : "",
      ),
    ),
  );
  return steps.length ? [section("timeline", "Timeline", element("ol", {}, ...items))] : [];
}
