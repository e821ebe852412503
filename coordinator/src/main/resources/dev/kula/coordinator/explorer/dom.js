/** @typedef {Node | string} Child */

/** A phone, as in the style sheet. */
export const narrow = matchMedia("(max-width: 48rem)");

/**
 * The one way in which the explorer makes elements. A string becomes a text node, never markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * An id is shortened as logs shorten it, so that commands and the search accept it. An address keeps both ends.
 * @param {string} id
 */
export const brief = (id) => (id.length > 42 ? id.slice(0, 10) : `${id.slice(0, 6)}…${id.slice(-4)}`);

/**
 * A colour of the style sheet, for a canvas.
 * @param {string} name
 */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @type {(kind: string, id: string) => HTMLElement} */
export const link = (kind, id) => element("a", { class: "id", href: `#/${kind}/${id}`, title: id }, brief(id));

/** @type {(state: string) => HTMLElement} */
export const badge = (state) => element("span", { class: `state ${state}` }, state === "none" ? "not locked" : state);

/** @type {(id: string, title: string, ...children: Child[]) => HTMLElement} */
export const section = (id, title, ...children) => element("section", { id }, element("h2", {}, title), ...children);

/** @type {(title: Child[], ...controls: Child[]) => HTMLElement} */
export const heading = (title, ...controls) =>
  element("div", { class: "heading" }, element("h1", {}, ...title), ...controls);

/** @param {string} text */
export const note = (text) => element("p", { class: "note" }, text);

/** @type {(items: Child[], between?: () => Child) => HTMLElement} */
export const series = (items, between = () => ", ") =>
  element("span", {}, ...items.flatMap((item, at) => (at ? [between(), item] : [item])));

/**
 * On a phone each row of a table of records becomes a card, whose cells carry their headings. A table of figures stays.
 * @type {(headings: string[], rows: Child[][], none?: string, kind?: "records" | "figures") => HTMLElement}
 */
export function table(headings, rows, none = "None.", kind = "records") {
  if (rows.length === 0) return note(none);
  /** @param {Child[]} cells */
  const row = (cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, at) => element("td", { "data-heading": headings[at] }, ...(cell ? [cell] : []))),
    );
  return element(
    "table",
    { class: kind },
    element("thead", {}, element("tr", {}, ...headings.map((each) => element("th", {}, each)))),
    element("tbody", {}, ...rows.map(row)),
  );
}

/**
 * A page's main numbers, side by side.
 * @param {Record<string, Child>} terms
 */
export const figures = (terms) =>
  element(
    "dl",
    { id: "figures" },
    ...Object.entries(terms).map(([term, value]) =>
      element("div", {}, element("dt", {}, term), element("dd", {}, value)),
    ),
  );

/**
 * Leaves out the terms that have no value.
 * @param {Record<string, Child | undefined>} terms
 */
export function facts(terms) {
  const pairs = Object.entries(terms).flatMap(([term, value]) =>
    value ? [element("dt", {}, term), element("dd", {}, value)] : [],
  );
  return element("dl", { class: "facts" }, ...pairs);
}
