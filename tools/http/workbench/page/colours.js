// Colours rules and JSON, in the editors and outside them.
import {make} from "./dom.js";

const LONGEST_SHOWN = 2000;
const STRING = /"(?:[^\\"]|\\.)*"/.source;

const json = [
  {regex: new RegExp(`${STRING}(?=\\s*:)`), token: "property"},
  {regex: new RegExp(`${STRING}?`), token: "string"},
  {regex: /\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/, token: "number"},
  {regex: /(?:true|false|null)\b/, token: "atom"},
  {regex: /\w+/, token: ""},
];

// Only where they stand are the words of the language reserved.
const rules = [
  {regex: /\/\/.*/, token: "comment"},
  {
    regex: /(\s*)(module|import|matcher|transform|const|table|collate|kind|ruleset|rule|test)(\s+)(\w[\w-]*|(?="))/,
    token: ["", "keyword", "", "def"],
    sol: true,
  },
  {regex: /-->|:=|:\+|:-|<<|>>|~|O=O=O|0=0=0/, token: "operator"},
  {regex: /\w+(?=\s*(?:~|:=|:\+|:-))/, token: "def"},
  {regex: /(?:not|exists|or|and|in|if|then|else|collect|chain)\b/, token: "keyword"},
  {regex: /(?:key(?=\s+")|from(?=\s+")|keep\s+m(?:in|ax)|priority(?=\s+-?\d)|once\b|by(?=\s*<<))/, token: "keyword"},
  ...json,
];

const {defineSimpleMode} = /** @type {{defineSimpleMode: (name: string, states: object) => void}} */ (
  /** @type {unknown} */ (CodeMirror));
defineSimpleMode("json", {start: json});
defineSimpleMode("jertl", {start: rules});

/**
 * @param {string} text Conditions, or JSON.
 */
export function coloured(text) {
  const code = make("code", "");
  const mode = CodeMirror.getMode({}, "jertl");
  const state = CodeMirror.startState(mode);
  const stream = new CodeMirror.StringStream(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
  for (; !stream.eol(); stream.start = stream.pos) {
    const style = mode.token(stream, state);
    code.append(style ? make("span", `cm-${style}`, stream.current()) : stream.current());
  }
  return code;
}

/** @param {string} text Compact JSON, which gains a space after each comma and colon, so that it can wrap there. */
export function spaced(text) {
  return text.replace(/"[^\\"]*(?:\\.[^\\"]*)*"|[,:]/g, (part) => (part.length === 1 ? `${part} ` : part));
}
