// The facts of the last run, by kind and a page at a time.
import * as api from "./api.js";
import {coloured, spaced} from "./colours.js";
import {Pager, button, counted, find, findInput, make, showFailure, withCommas} from "./dom.js";
import {askAbout} from "./explanation.js";

const PAGE = 25;
const filter = findInput("#filter");
/** @type {Map<string, KindView>} */
let views = new Map();
let chosen = "";

/** @param {string} kindAndFact The one that is being explained, if any. */
function choose(kindAndFact) {
  chosen = kindAndFact;
  for (const row of document.querySelectorAll(".fact[aria-current]")) row.removeAttribute("aria-current");
}

class KindView {
  /** @param {api.Kind} kind */
  constructor(kind) {
    this.name = kind.name;
    this.asked = 0;
    this.summary = make("summary", "");
    this.list = make("ul", "");
    this.pager = new Pager(PAGE, () => this.load());
    this.element = make("details", "", this.summary, this.pager.element, this.list);
    this.element.dataset.kind = kind.name;
    this.element.open = kind.concluded;
    this.element.addEventListener("toggle", () => this.load());
  }

  /** @param {api.Kind} kind */
  update({name, count, appeared, went}) {
    this.summary.replaceChildren(make("code", "kind", name), make("span", "note", counted(count, "fact")));
    if (appeared > 0) this.summary.append(make("span", "count appeared", `${withCommas(appeared)} appeared`));
    if (went > 0) this.summary.append(make("span", "count went", `${withCommas(went)} went`));
    if (appeared + went > 0) this.pager.offset = 0;
    return this.load();
  }

  /** @returns {Promise<void>} */
  async load() {
    if (!this.element.open) return;
    const turn = ++this.asked;
    const {offset} = this.pager;
    const text = filter.value;
    const page = await api.facts(this.name, text, offset, PAGE).catch(showFailure);
    if (!page || turn !== this.asked) return;
    this.pager.setTotal(page.total);
    if (this.pager.offset !== offset) return this.load();
    this.list.replaceChildren(...page.rows.map((row) => make("li", "", this.rowButton(row))));
    if (page.total === 0 && text) this.list.append(make("li", "fact note", "None holds this text."));
  }

  /** @param {api.Row} row */
  rowButton({fact, mark}) {
    const element = button(`fact ${mark}`, () => {
      choose(this.name + fact);
      element.setAttribute("aria-current", "true");
      askAbout(this.name, fact);
    }, coloured(spaced(fact)));
    if (mark) element.setAttribute("aria-description", mark);
    if (chosen === this.name + fact) element.setAttribute("aria-current", "true");
    element.title = mark === "went" ? "Why is this gone?" : "Why does this hold?";
    return element;
  }
}

/** @param {api.Kind[]} kinds */
export async function showKinds(kinds) {
  const old = views;
  views = new Map();
  /** @type {Promise<void>[]} */
  const loads = [];
  /** @param {boolean} concluded */
  const group = (concluded) => kinds.filter((kind) => kind.concluded === concluded).map((kind) => {
    const key = `${concluded} ${kind.name}`;
    const view = old.get(key) || new KindView(kind);
    views.set(key, view);
    loads.push(view.update(kind));
    return view.element;
  });
  // In a long list, what has just changed would be out of sight.
  kinds.sort((one, other) => Math.sign(other.appeared + other.went) - Math.sign(one.appeared + one.went));
  const concluded = group(true);
  const given = group(false);
  const hint = make("p", "hint", "No rule concludes anything yet.");
  find("#kinds").replaceChildren(...(concluded.length > 0 ? concluded : [hint]));
  if (given.length > 0) find("#kinds").append(make("h3", "", "Given"), ...given);
  await Promise.all(loads);
}

/** @param {boolean} stale */
export function markStale(stale) {
  find("#kinds").classList.toggle("stale", stale);
  find("#stale").hidden = !stale || views.size === 0;
  if (!stale || views.size > 0) return;
  find("#kinds").replaceChildren(make("p", "hint", "The conclusions will show here once the errors are mended."));
}

find("#ask").addEventListener("submit", () => choose(""));

let filtering = 0;
filter.addEventListener("input", () => {
  clearTimeout(filtering);
  filtering = setTimeout(() => views.forEach((view) => {
    view.pager.offset = 0;
    view.load();
  }), 150);
});

find("#kinds").addEventListener("keydown", (event) => {
  if ((event.key !== "ArrowDown" && event.key !== "ArrowUp") || event.target instanceof HTMLInputElement) return;
  const stops = [...find("#kinds").querySelectorAll("summary, details[open] button.fact")];
  const next = stops[stops.findIndex((stop) => stop === event.target) + (event.key === "ArrowUp" ? -1 : 1)];
  if (next instanceof HTMLElement) next.focus();
  event.preventDefault();
});
