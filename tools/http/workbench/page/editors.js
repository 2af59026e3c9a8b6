// The two editors, the drafts that they hold, and the marks in them.
import {baseName, button, find, make, makeTabs} from "./dom.js";

/**
 * @typedef {import("./api.js").OpenFile} OpenFile
 * @typedef {import("./api.js").Place} Place
 * @typedef {import("./api.js").Diagnostic} Diagnostic
 * @typedef {{file: OpenFile, doc: CodeMirror.Doc, tab: HTMLElement, editor: CodeMirror.Editor}} Draft
 */

/** @type {Map<string, Draft>} */
const drafts = new Map();
/** @type {(() => void)[]} */
let unmarkers = [];
let unmarkShownLine = () => {};

/** @type {(file: OpenFile) => string} */
const modeOf = (file) => (/\.(csv|tsv)$/i.test(file.name) ? "null" : file.role === "rules" ? "jertl" : "json");
/** @type {(file: OpenFile) => string} */
const labelOf = (file) => (file.role === "scratch" ? "scratch (never saved)" : baseName(file.name));
/** @type {(draft: Draft) => boolean} */
const isEdited = ({file, doc}) => file.text !== undefined && doc.getValue() !== file.text;

/**
 * @param {string} pane
 * @param {OpenFile[]} files
 * @param {() => void} changed
 */
function openPane(pane, files, changed) {
  const note = make("p", "hint");
  // Tab is left to the browser, so that the keyboard can leave an editor.
  const editor = CodeMirror(find(`#${pane} .editor`), {
    lineNumbers: true, lineWrapping: true, matchBrackets: true, indentUnit: 4, theme: "page",
    screenReaderLabel: `The ${pane}`, extraKeys: {"Tab": false, "Shift-Tab": false},
  });
  find(`#${pane} .editor`).append(note);
  const docs = files.map((file) => CodeMirror.Doc(file.text || "", modeOf(file)));
  const tabs = makeTabs(find(`#${pane} .tabs`), files.map(labelOf), (index) => {
    note.textContent = files[index].note || "";
    note.hidden = files[index].text !== undefined;
    editor.getWrapperElement().hidden = !note.hidden;
    if (editor.getDoc() !== docs[index]) editor.swapDoc(docs[index]);
  });
  files.forEach((file, index) => {
    tabs[index].title = file.name;
    drafts.set(file.name, {file, doc: docs[index], tab: tabs[index], editor});
  });
  editor.on("changes", () => {
    unmarkShownLine();
    changed();
  });
}

/**
 * @param {OpenFile[]} files
 * @param {() => void} changed Hears of each edit.
 */
export function openEditors(files, changed) {
  openPane("rules", files.filter((file) => file.role === "rules"), changed);
  openPane("facts", files.filter((file) => file.role !== "rules"), changed);
}

/** The text of each file as the page shows it, whatever is on disk by now. */
export function allTexts() {
  const editable = [...drafts.values()].filter(({file}) => file.text !== undefined);
  return Object.fromEntries(editable.map(({file, doc}) => [file.name, doc.getValue()]));
}

/** What Save would write. It also marks the tabs of those files. */
export function unsaved() {
  const edited = [...drafts.values()].filter((draft) => draft.file.role !== "scratch" && isEdited(draft));
  for (const draft of drafts.values()) {
    draft.tab.textContent = labelOf(draft.file) + (edited.includes(draft) ? " ●" : "");
  }
  return {
    texts: Object.fromEntries(edited.map(({file, doc}) => [file.name, doc.getValue()])),
    stamps: Object.fromEntries(edited.map(({file}) => [file.name, file.stamp])),
  };
}

/**
 * @param {Record<string, string>} texts
 * @param {Record<string, string>} stamps
 */
export function noteSaved(texts, stamps) {
  for (const {file} of drafts.values()) {
    if (file.name in texts) Object.assign(file, {text: texts[file.name], stamp: stamps[file.name]});
  }
}

/**
 * The editor counts UTF-16 units.
 * @param {CodeMirror.Doc} doc
 * @param {Place} place
 */
function positionOf(doc, place) {
  const line = Math.min(Math.max(place.line, 1), doc.lineCount()) - 1;
  return {line, ch: [...doc.getLine(line)].slice(0, Math.max(place.column - 1, 0)).join("").length};
}

/**
 * @param {CodeMirror.Doc} doc
 * @param {number} line
 * @param {string} className
 * @returns {() => void} Takes the class away again.
 */
function markLine(doc, line, className) {
  // A document has these calls of an editor, though CodeMirror's types do not say so.
  const lines = /** @type {CodeMirror.Editor} */ (/** @type {unknown} */ (doc));
  const handle = lines.addLineClass(line, "background", className);
  return () => lines.removeLineClass(handle, "background", className);
}

/**
 * A link that leads to `place`, if its file is open here.
 * @param {Place} place
 * @param {string} label
 */
export function linkTo(place, label = `${baseName(place.file)}${place.line > 0 ? `:${place.line}` : ""}`) {
  const draft = drafts.get(place.file);
  if (!draft || draft.file.text === undefined) return make("span", "note", label);
  const link = button("link", () => {
    const position = positionOf(draft.doc, place);
    draft.tab.click();
    unmarkShownLine();
    unmarkShownLine = markLine(draft.doc, position.line, "line-shown");
    draft.editor.setCursor(position);
    draft.editor.scrollIntoView(position, draft.editor.getScrollInfo().clientHeight / 2);
    draft.editor.focus();
  }, label);
  link.title = `Go to ${place.file}:${place.line}`;
  return link;
}

/** @param {Diagnostic[]} diagnostics */
export function markDiagnostics(diagnostics) {
  unmarkers.forEach((unmark) => unmark());
  unmarkers = [];
  for (const {severity, message, location, end} of diagnostics) {
    const draft = location && location.line > 0 && drafts.get(location.file);
    if (!location || !draft) continue;
    const from = positionOf(draft.doc, location);
    const to = end ? positionOf(draft.doc, end) : {line: from.line, ch: Infinity};
    const mark = draft.doc.markText(from, to, {className: `marked-${severity}`, title: message});
    unmarkers.push(() => mark.clear());
    if (severity === "error") unmarkers.push(markLine(draft.doc, from.line, "line-error"));
  }
}
