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

/** @type {(id: string) => string} */
export const brief = (id) => `${id.slice(0, 6)}…${id.slice(-4)}`;

/** @type {(kind: string, id: string) => HTMLElement} */
export const link = (kind, id) => element("a", { class: "id", href: `#/${kind}/${id}`, title: id }, brief(id));

/** @type {(state: string) => HTMLElement} */
export const badge = (state) => element("span", { class: `state ${state}` }, state === "none" ? "not locked" : state);

/** @type {(id: string, title: string, ...children: Child[]) => HTMLElement} */
export const section = (id, title, ...children) => element("section", { id }, element("h2", {}, title), ...children);

/** @type {(items: Child[]) => HTMLElement} */
export const series = (items) => element("span", {}, ...items.flatMap((item, at) => (at ? [", ", item] : [item])));

/** @type {(headings: string[], rows: Child[][]) => HTMLElement} */
export function table(headings, rows) {
  if (rows.length === 0) return element("p", {}, "None.");
  /** @type {(tag: string, cells: Child[]) => HTMLElement} */
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element(
    "table",
    {},
    element("thead", {}, row("th", headings)),
    element("tbody", {}, ...rows.map((cells) => row("td", cells))),
  );
}

/**
 * Leaves out the terms that have no value.
 * @param {Record<string, Child | undefined>} terms
 */
export function facts(terms) {
  const pairs = Object.entries(terms).flatMap(([term, value]) =>
    value ? [element("dt", {}, term), element("dd", {}, value)] : [],
  );
  return element("dl", {}, ...pairs);
}
