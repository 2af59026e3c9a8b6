// Makes elements. A string always becomes a text node, and nothing on this page is ever parsed as HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
export function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} selector */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/** @param {string} selector */
export function findInput(selector) {
  return /** @type {HTMLInputElement} */ (find(selector));
}

/** @type {(count: number) => string} */
export const withCommas = (count) => count.toLocaleString("en");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(path: string) => string} */
export const baseName = (path) => path.slice(path.lastIndexOf("/") + 1);

/** @type {(failure: unknown) => string} */
export const messageOf = (failure) => (failure instanceof Error ? failure.message : String(failure));

/** @param {unknown} failure Or null, to clear the last one. */
export function showFailure(failure) {
  find("#alert").hidden = failure === null;
  find("#alert").textContent = failure === null ? "" : messageOf(failure);
}

/**
 * Makes the tabs of one list, which the arrow keys move among.
 * @param {HTMLElement} list
 * @param {string[]} labels
 * @param {(index: number) => void} show
 */
export function makeTabs(list, labels, show) {
  /** @param {number} index */
  function choose(index) {
    tabs.forEach((tab, at) => {
      tab.setAttribute("aria-selected", String(at === index));
      tab.tabIndex = at === index ? 0 : -1;
    });
    show(index);
  }
  const tabs = labels.map((label, index) => {
    const tab = button("", () => choose(index), label);
    tab.setAttribute("role", "tab");
    tab.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
      const shown = tabs.filter((each) => !each.hidden);
      const next = shown[(shown.indexOf(tab) + (event.key === "ArrowLeft" ? shown.length - 1 : 1)) % shown.length];
      next.click();
      next.focus();
    });
    return tab;
  });
  list.replaceChildren(...tabs);
  choose(0);
  return tabs;
}

/** Moves among the pages of a long list. */
export class Pager {
  /**
   * @param {number} size Of a page.
   * @param {() => void} moved
   */
  constructor(size, moved) {
    this.size = size;
    this.offset = 0;
    this.pages = 1;
    /** @param {number} page */
    const go = (page) => {
      this.offset = (Math.max(1, Math.min(Math.trunc(page) || 1, this.pages)) - 1) * size;
      moved();
    };
    this.number = make("input", "");
    this.number.type = "number";
    this.number.min = "1";
    this.number.setAttribute("aria-label", "Page");
    this.number.addEventListener("change", () => go(this.number.valueAsNumber));
    this.label = make("span", "note");
    this.element = make("div", "pager", button("", () => go(this.offset / size), "Previous"),
      button("", () => go(this.offset / size + 2), "Next"), make("span", "note", "page"), this.number, this.label);
    this.element.hidden = true;
  }

  /** @param {number} total Of the whole list. The offset is brought within it. */
  setTotal(total) {
    this.pages = Math.max(1, Math.ceil(total / this.size));
    this.offset = Math.min(this.offset, (this.pages - 1) * this.size);
    this.number.value = String(this.offset / this.size + 1);
    this.label.textContent = `of ${withCommas(this.pages)}`;
    this.element.hidden = this.pages === 1;
  }
}
