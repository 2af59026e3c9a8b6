// Decision tables as grids, in which the rows that decided are lit.
import {Pager, counted, find, make, withCommas} from "./dom.js";
import {linkTo} from "./editors.js";

/**
 * @typedef {import("./api.js").Table} Table
 * @typedef {import("./api.js").TreeNode} TreeNode
 */

/** @type {Table[]} */
let tables = [];

/**
 * It opens at the page of the first row that is lit.
 * @param {Table} table
 * @param {number[]} lit
 * @param {number} pageSize
 */
function drawGrid({inputs, outputs, rows}, lit, pageSize) {
  /** @type {(tag: "th" | "td", texts: string[]) => HTMLElement[]} */
  const cells = (tag, texts) => texts.map((text, at) => make(tag, at === inputs.length ? "first-output" : "", text));
  const body = make("tbody", "");
  const fill = () => {
    pager.setTotal(rows.length);
    body.replaceChildren(...rows.slice(pager.offset, pager.offset + pageSize).map((row, at) => {
      const index = pager.offset + at;
      const number = make("th", "", linkTo(row.location, withCommas(index + 1)));
      const line = make("tr", lit.includes(index) ? "lit" : "", number, ...cells("td", row.cells));
      if (lit.includes(index)) line.setAttribute("aria-current", "true");
      return line;
    }));
  };
  const pager = new Pager(pageSize, fill);
  pager.offset = Math.floor((lit[0] || 0) / pageSize) * pageSize;
  fill();
  const head = make("thead", "", make("tr", "", make("th", "note", "row"), ...cells("th", [...inputs, ...outputs])));
  return make("div", "grid", make("table", "", head, body), pager.element);
}

/**
 * The grid for a call in a proof.
 * @param {TreeNode} node
 */
export function gridOf({table: name, rows = []}) {
  const table = tables.find((each) => each.name === name);
  return table ? drawGrid(table, rows, 8) : "";
}

/** @param {TreeNode[]} proof The nodes of the proof that is open, if any is. */
export function drawTables(proof) {
  find("#tables").replaceChildren(...tables.flatMap((table) => {
    const lit = proof.flatMap((node) => (node.table === table.name && node.rows) || []);
    const note = make("span", "note", `${table.policy}, ${counted(table.rows.length, "row")}`);
    return [make("div", "heading", make("code", "kind", table.name), note, linkTo(table.location)),
      drawGrid(table, lit, 50)];
  }));
}

/** @param {Table[]} all */
export function setTables(all) {
  tables = all;
  drawTables([]);
}
