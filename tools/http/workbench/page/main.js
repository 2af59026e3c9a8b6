// Starts the page, runs the drafts after each edit, and saves them.
import * as api from "./api.js";
import {markStale, showKinds} from "./conclusions.js";
import {baseName, counted, find, showFailure, withCommas} from "./dom.js";
import {allTexts, noteSaved, openEditors, unsaved} from "./editors.js";
import {refreshExplanation} from "./explanation.js";
import {showProblems, showTables, showTests} from "./panels.js";

/** Milliseconds without a keystroke, after which the drafts run. */
const PAUSE = 250;
let edits = 0;
let hasRun = false;
let isSaving = false;

/**
 * @param {string} text
 * @param {boolean} bad
 */
function showStatus(text, bad = false) {
  find("#status").textContent = text;
  find("#status").classList.toggle("bad", bad);
}

/** @param {api.Kind[]} kinds */
function summaryOf(kinds) {
  /** @param {"count" | "appeared" | "went"} field */
  const total = (field) => kinds.reduce((sum, kind) => sum + (kind.concluded ? kind[field] : 0), 0);
  const [appeared, went] = [total("appeared"), total("went")];
  const change = ` With the last change, ${withCommas(appeared)} appeared and ${withCommas(went)} went.`;
  return `${counted(total("count"), "conclusion")}.${appeared + went > 0 ? change : ""}`;
}

/** @param {() => boolean} isCurrent False once there has been a later edit, whose own run then takes over. */
async function runDrafts(isCurrent) {
  const drafts = allTexts();
  const checked = await api.check(drafts);
  if (!isCurrent()) return;
  showProblems(checked.diagnostics);
  markStale(!checked.compiles);
  if (!checked.compiles) return showStatus("The rules do not compile.", true);
  showStatus("Running…");
  const {kinds, tables, diagnostics, tests} = await api.run(drafts, !hasRun);
  if (!isCurrent()) return;
  showProblems([...checked.diagnostics, ...diagnostics]);
  showTests(tests);
  markStale(!kinds);
  if (!kinds) return showStatus("The run failed.", true);
  hasRun = true;
  showTables(tables);
  await Promise.all([showKinds(kinds), refreshExplanation()]);
  if (isCurrent()) showStatus(summaryOf(kinds));
}

/** @param {number} delay */
function runSoon(delay) {
  const edit = ++edits;
  const isCurrent = () => edit === edits;
  setTimeout(() => isCurrent() && runDrafts(isCurrent).catch((failure) => isCurrent() && showFailure(failure)), delay);
}

function updateSaveButton() {
  const canSave = Object.keys(unsaved().texts).length > 0;
  find("#save").toggleAttribute("disabled", !canSave);
  return canSave;
}

async function save() {
  if (isSaving || !updateSaveButton()) return;
  const {texts, stamps} = unsaved();
  isSaving = true;
  try {
    noteSaved(texts, (await api.save(texts, stamps)).stamps);
    showFailure(null);
    showStatus(`Saved ${Object.keys(texts).map(baseName).join(", ")}.`);
  } catch (failure) {
    showFailure(failure);
  }
  isSaving = false;
  updateSaveButton();
}

/** @param {api.OpenFile[]} files */
function start(files) {
  document.title = `${baseName(files[0].name)} – jertl workbench`;
  openEditors(files, () => {
    updateSaveButton();
    runSoon(PAUSE);
  });
  find("#save").addEventListener("click", save);
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  addEventListener("beforeunload", (event) => updateSaveButton() && event.preventDefault());
  runSoon(0);
}

// With a fixed port, the next workbench's address differs only in its token, and the browser would not load it.
addEventListener("hashchange", () => location.reload());

api.enter().then(start, (failure) => {
  showStatus("");
  showFailure(failure);
  find("main").hidden = true;
});
