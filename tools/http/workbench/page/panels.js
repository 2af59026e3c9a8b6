// The tabs of the last pane, the list of problems, and the tests.
import {find, make, makeTabs, withCommas} from "./dom.js";
import {linkTo, markDiagnostics} from "./editors.js";
import {setTables} from "./tables.js";
import {drawForest} from "./tree.js";

/**
 * @typedef {import("./api.js").Diagnostic} Diagnostic
 * @typedef {import("./api.js").Test} Test
 */

const MOST_PROBLEMS = 100;
const panels = ["why", "tables", "tests"];
const tabs = makeTabs(find("#details .tabs"), ["Why", "Tables", "Tests"], (index) => {
  panels.forEach((panel, at) => find(`#${panel}`).toggleAttribute("hidden", at !== index));
});

/** @type {(panel: string) => HTMLElement} */
export const tabOf = (panel) => tabs[panels.indexOf(panel)];

tabOf("tables").hidden = true;

/** @type {(panel: string) => void} */
export const showPanel = (panel) => tabOf(panel).click();

/** @param {Diagnostic} diagnostic */
function problemItem({severity, message, hints = [], location}) {
  return make("li", `problem ${severity}`, make("b", "", severity), " ", location ? linkTo(location) : "", " ", message,
    ...hints.map((hint) => make("span", "note", hint)));
}

/** @param {Diagnostic[]} diagnostics */
export function showProblems(diagnostics) {
  const shown = [...diagnostics].sort((one, other) => one.severity.localeCompare(other.severity))
    .slice(0, MOST_PROBLEMS);
  markDiagnostics(shown);
  find("#problems").replaceChildren(...shown.map(problemItem));
  find("#problems").hidden = shown.length === 0;
}

/** @param {import("./api.js").Table[]} tables */
export function showTables(tables) {
  setTables(tables);
  tabOf("tables").hidden = tables.length === 0;
  if (tables.length === 0 && !find("#tables").hidden) showPanel("why");
}

/** @param {Test} test */
function testItem({name, location, passed, errors, obstacle}) {
  const verdict = passed ? make("b", "passed", "✓ passed") : make("b", "failed", "✗ failed");
  return make("li", "", make("div", "heading", verdict, make("code", "", name), linkTo(location)),
    obstacle ? drawForest(obstacle) : make("ul", "", ...errors.map(problemItem)));
}

/** @param {Test[]} tests */
export function showTests(tests) {
  const failed = tests.filter((test) => !test.passed);
  const tally = failed.length > 0 ? `${withCommas(failed.length)} failed` : `${withCommas(tests.length)} passed`;
  tabOf("tests").textContent = tests.length > 0 ? `Tests: ${tally}` : "Tests";
  tabOf("tests").classList.toggle("bad", failed.length > 0);
  const hint = make("p", "hint", "There are none. Write one among the rules: ",
    make("code", "", "test NAME: actions --> conditions"));
  const items = [...failed, ...tests.filter((test) => test.passed)].map(testItem);
  find("#tests").replaceChildren(tests.length > 0 ? make("ul", "", ...items) : hint);
}
