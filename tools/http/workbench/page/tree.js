// Draws a proof or an obstacle as a tree that folds. A branch is made when it is first opened.
import {coloured, spaced} from "./colours.js";
import {button, make} from "./dom.js";
import {linkTo} from "./editors.js";
import {gridOf} from "./tables.js";

/**
 * @typedef {import("./api.js").Forest} Forest
 * @typedef {import("./api.js").TreeNode} TreeNode
 */

/** So many nodes are shown at first, the shallowest ones. */
const FIRST_SHOWN = 30;

/**
 * @param {TreeNode} node
 * @param {(kind: string, fact: string) => void} prove
 */
function lineOf({type, text, kind, note, rule, location, cut}, prove) {
  const line = make("div", `node ${type}`);
  if (kind) line.append(make("code", "kind", kind), coloured(spaced(text)));
  else line.append(type === "remark" ? text : type === "difference" ? make("code", "", text) : coloured(text));
  if (note) line.append(" ", make("span", "note", note));
  if (location && rule) line.append(" ", linkTo(location, `${kind ? "by" : "in"} rule ${rule}`));
  else if (location && !location.file.startsWith("<")) line.append(" ", linkTo(location));
  if (cut && kind) line.append(" ", button("link", () => prove(kind, text), "prove this"));
  return line;
}

/**
 * @param {Forest} forest
 * @param {(kind: string, fact: string) => void} prove Is asked for a proof that was cut short.
 */
export function drawForest({roots, nodes}, prove = () => {}) {
  /** @type {{size: number, toggle: () => void}[]} */
  const folded = [];
  /** @param {number} index */
  function draw(index) {
    const {children, table} = nodes[index];
    const line = lineOf(nodes[index], prove);
    const item = make("li", "", line);
    if (children.length === 0 && !table) return item;
    const branch = make("ul", "");
    const toggle = () => {
      if (!branch.hasChildNodes()) {
        branch.append(...(table ? [make("li", "", gridOf(nodes[index]))] : children.map(draw)));
      }
      branch.hidden = !branch.hidden;
      fold.setAttribute("aria-expanded", String(!branch.hidden));
    };
    const fold = button("fold", toggle);
    fold.setAttribute("aria-label", "Its grounds");
    fold.setAttribute("aria-expanded", "false");
    branch.hidden = true;
    line.prepend(fold);
    item.append(branch);
    folded.push({size: children.length, toggle});
    return item;
  }
  const tree = make("ul", "tree", ...roots.map(draw));
  let shown = roots.length;
  for (const {size, toggle} of folded) {
    if (shown + size > FIRST_SHOWN && shown > 1) continue;
    shown += size;
    toggle();
  }
  return tree;
}
