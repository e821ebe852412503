/** @import {AssetAmount} from "./api.js" */
import { element } from "./dom.js";
import { shellAmount } from "./words.js";

const CONFIRMED_MILLIS = 1500;

/**
 * Browsers give the clipboard only to pages from HTTPS or this machine. Elsewhere the text is copied as a selection.
 * @param {string} text
 */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const field = /** @type {HTMLTextAreaElement} */ (element("textarea", { class: "offscreen" }, text));
  document.body.append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  if (!copied) throw new Error("The browser refused.");
}

/** @type {(text: string, what: string) => HTMLElement} */
export function copyButton(text, what) {
  const label = `Copy ${what}`;
  const button = element("button", { type: "button", class: "copy", "aria-label": label, title: label });
  button.addEventListener("click", async () => {
    button.dataset.result = await copy(text).then(
      () => "Copied",
      () => "Not copied",
    );
    setTimeout(() => delete button.dataset.result, CONFIRMED_MILLIS);
  });
  return button;
}

/** @type {(text: string, what: string, href?: string) => HTMLElement} */
export const copyable = (text, what, href) =>
  element(
    "span",
    { class: "copyable" },
    href ? element("a", { class: "hash", href }, text) : element("span", { class: "hash" }, text),
    copyButton(text, what),
  );

/** @param {string} text */
export const command = (text) =>
  element("div", { class: "command" }, element("code", {}, text), copyButton(text, "the command"));

/** @type {(give: AssetAmount, want: AssetAmount) => HTMLElement} */
export const tradeCommand = (give, want) =>
  command(`kula trade --give "${shellAmount(give)}" --want "${shellAmount(want)}"`);
