// ZEN's side of bench/tables: node tables.mjs FOLDER COUNT. It prints the mean time of a decision over that many of the
// folder's parcels, after one that is not timed, and their fees.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const [folder, count] = process.argv.slice(2);
const { ZenEngine } = createRequire(process.cwd() + "/")("@gorules/zen-engine");

/** @type {{inputs: string[], rows: string[][]}} */
const { inputs, rows } = JSON.parse(readFileSync(`${folder}/cells.json`, "utf8"));
const columns = [...inputs, "fee"].map((name) => ({ id: name, name, field: name }));
const rules = rows.map((row, at) => ({
  _id: `${at}`,
  ...Object.fromEntries(row.map((cell, n) => [columns[n].id, cell])),
}));
const content = { hitPolicy: "first", inputs: columns.slice(0, -1), outputs: columns.slice(-1), rules };
const path = ["inputNode", "decisionTableNode", "outputNode"];
const table = new ZenEngine().createDecision({
  nodes: path.map((type) => ({ id: type, name: type, type, ...(type === path[1] ? { content } : {}) })),
  edges: [1, 2].map((at) => ({ id: `edge ${at}`, sourceId: path[at - 1], targetId: path[at] })),
});

async function main() {
  const lines = readFileSync(`${folder}/parcels.jsonl`, "utf8").split("\n", Number(count));
  const parcels = lines.map((line) => JSON.parse(line));
  await table.evaluate(parcels[0]);
  /** @type {number[]} */
  const fees = [];
  const started = process.uptime();
  for (const parcel of parcels) fees.push((await table.evaluate(parcel)).result.fee);
  process.stdout.write(JSON.stringify({ microseconds: (1e6 * (process.uptime() - started)) / fees.length, fees }));
}

main();
