// Talks to the server, and says what it answers.

/**
 * @typedef {{file: string, line: number, column: number}} Place Counted from 1, in code points; 0 is unknown.
 * @typedef {{severity: string, message: string, hints?: string[], location?: Place, end?: Place}} Diagnostic
 * @typedef {{name: string, role: string, stamp: string, text?: string, note?: string}} OpenFile
 * @typedef {{name: string, count: number, concluded: boolean, appeared: number, went: number}} Kind
 * @typedef {{fact: string, mark: string}} Row
 * @typedef {object} TreeNode
 * @property {string} type
 * @property {string} text
 * @property {number[]} children
 * @property {string} [kind]
 * @property {string} [note]
 * @property {string} [rule]
 * @property {Place} [location]
 * @property {boolean} [cut]
 * @property {string} [table] That was called.
 * @property {number[]} [rows] That decided.
 * @typedef {{roots: number[], nodes: TreeNode[]}} Forest
 * @typedef {{name: string, location: Place, passed: boolean, errors: Diagnostic[], obstacle?: Forest}} Test
 * @typedef {{location: Place, cells: string[]}} TableRow
 * @typedef {{name: string, policy: string, location: Place, inputs: string[], outputs: string[]}} TableHead
 * @typedef {TableHead & {rows: TableRow[]}} Table
 * @typedef {{kinds?: Kind[], tables: Table[], diagnostics: Diagnostic[], tests: Test[]}} Run Without kinds, it failed.
 * @typedef {Record<string, string>} ByFile
 * @typedef {{kind: string, fact: string} | {conditions: string}} Question
 */

/**
 * @param {string} route
 * @param {object} body
 * @param {string | null} secret
 * @returns {Promise<any>}
 */
async function post(route, body, secret = localStorage.getItem("key")) {
  const request = {method: "POST", headers: {Authorization: `Bearer ${secret}`}, body: JSON.stringify(body)};
  const response = await fetch(`/api/${route}`, request).catch(() => {
    throw new Error("The workbench does not answer. If it was stopped, copy your edits before you leave this page.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error.message);
  return answer;
}

/**
 * Trades the address's token for the key. A cookie would go to every other port of this host too.
 * @returns {Promise<OpenFile[]>}
 */
export async function enter() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  history.replaceState(null, "", "/");
  try {
    if (token) localStorage.setItem("key", (await post("enter", {}, token)).key);
  } catch (refusal) {
    // This browser may be the one that spent the token.
    return (await post("files", {}).catch(() => Promise.reject(refusal))).files;
  }
  return (await post("files", {})).files;
}

/** @type {(drafts: ByFile) => Promise<{compiles: boolean, diagnostics: Diagnostic[]}>} */
export const check = (drafts) => post("check", {drafts});

/** @type {(drafts: ByFile, first: boolean) => Promise<Run>} */
export const run = (drafts, first) => post(`run?first=${first}`, {drafts});

/** @type {(drafts: ByFile, stamps: ByFile) => Promise<{stamps: ByFile}>} */
export const save = (drafts, stamps) => post("save", {drafts, stamps});

/** @type {(kind: string, text: string, offset: number, limit: number) => Promise<{total: number, rows: Row[]}>} */
export const facts = (kind, text, offset, limit) => post(`facts?offset=${offset}&limit=${limit}`, {kind, text});

/** @type {(question: Question) => Promise<Forest>} */
export const why = (question) => post("why", question);

/** @type {(conditions: string) => Promise<{obstacle?: Forest}>} */
export const whyNot = (conditions) => post("why-not", {conditions});
