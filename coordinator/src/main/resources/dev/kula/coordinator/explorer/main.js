/** @import {View} from "./api.js" */
import { element, heading, narrow } from "./dom.js";
import { market, watch } from "./feed.js";
import { advanceLadder } from "./ladder.js";
import { home, list, owner, rounds } from "./lists.js";
import { openMarket } from "./market.js";
import { offer } from "./offer.js";
import { pair } from "./pair.js";
import { forgetSearches, search } from "./search.js";
import { swap } from "./swap.js";
import { advanceAges } from "./time.js";
import { transaction } from "./transaction.js";
import { learnAssets } from "./words.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const status = /** @type {HTMLElement} */ (document.getElementById("link"));
const searchBox = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const dark = matchMedia("(prefers-color-scheme: dark)");
const FOCUSABLE = "a, button, select, summary";

let drawn = "";
let drawnHash = "";
let loading = false;
let stale = false;

/** @type {(hash: string) => Promise<View>} */
async function viewAt(hash) {
  await learnAssets();
  const [path, query] = hash.split("?");
  const [, kind, id = "", other = ""] = path.split("/").map(decodeURIComponent);
  if (!kind) return home();
  if (kind === "market") return openMarket(new URLSearchParams(query));
  if (kind === "pairs") return pair(id, other);
  if (kind === "offers") return id ? offer(id) : list(kind, new URLSearchParams(query));
  if (kind === "swaps") return id ? swap(id) : list(kind, new URLSearchParams(query));
  if (kind === "rounds") return rounds(id ? Number(id) : market.rounds);
  if (kind === "transactions") return transaction(id);
  if (kind === "owners") return owner(id);
  if (kind === "search") return search(id);
  throw new Error("The explorer has no such page.");
}

/** @type {(error: Error) => View} */
const failure = ({ message }) => ({
  data: message,
  draw: () => [heading(["Nothing to show"]), element("p", { role: "alert" }, message)],
});

/**
 * Keeps the focus, and whatever the reader has unfolded.
 * @param {View} view
 */
function draw(view) {
  const focusable = () => /** @type {HTMLElement[]} */ ([...main.querySelectorAll(FOCUSABLE)]);
  const focused = focusable().indexOf(/** @type {HTMLElement} */ (document.activeElement));
  const unfolded = [...main.querySelectorAll("details[open]")].map((details) => details.id);
  main.replaceChildren(...view.draw());
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  focusable()[focused]?.focus({ preventScroll: true });
  const place = location.hash.split(/[/?]/)[1]?.replace("pairs", "market");
  for (const tab of document.querySelectorAll("header nav a")) {
    tab.ariaCurrent = tab.getAttribute("href") === `#/${place}` ? "page" : null;
  }
  document.title = `${main.querySelector("h1")?.textContent} · Kula`;
}

/** One load at a time: news that comes meanwhile leads to one more. */
async function refresh() {
  stale = true;
  if (loading) return;
  loading = true;
  try {
    while (stale) {
      stale = false;
      const hash = location.hash;
      const view = await viewAt(hash).catch(failure);
      const key = JSON.stringify([hash, dark.matches, narrow.matches, market.time > 0, view.data]);
      // Drawing would close a menu that the reader has open.
      const choosing = hash === drawnHash && CSS.supports("selector(:open)") && main.querySelector("select:open");
      if (hash === location.hash && key !== drawn && !choosing) {
        drawnHash = hash;
        draw(view);
        drawn = key;
      }
      advanceLadder();
      advanceAges();
    }
  } finally {
    loading = false;
  }
}

addEventListener("hashchange", () => {
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  refresh();
});
addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== searchBox) {
    event.preventDefault();
    searchBox.focus();
  }
});
searchBox.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && searchBox.value.trim()) {
    forgetSearches();
    location.hash = `#/search/${encodeURIComponent(searchBox.value.trim())}`;
    searchBox.value = "";
  }
});
dark.addEventListener("change", refresh);
narrow.addEventListener("change", refresh);
watch((live) => {
  const word = live ? "live" : "reconnecting";
  if (status.textContent !== word) status.textContent = word;
  status.className = word;
  if (live) refresh();
});
refresh();
