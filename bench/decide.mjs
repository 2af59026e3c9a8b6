// Times one decision in ZEN and in json-rules-engine, for each number of rules on the command line, over the tariff
// that tools/decide gives jertl. Each time is the mean over two seconds, and every answer is checked.
import { createRequire } from "node:module";
import process from "node:process";

const load = createRequire(process.cwd() + "/");
const SECONDS = 2;
const KILOGRAMS = 20;

/** @typedef {{zone: string, type: string, rate: number}} Band */
/** @typedef {(parcel: {zone: string, type: string, kg: number}) => Promise<number>} Decide */

/** @type {(bands: Band[]) => Decide} */
function inZen(bands) {
  /** @param {string} name */
  const column = (name) => ({ id: name, name, field: name });
  const rules = bands.map((band) => ({
    _id: String(band.rate),
    zone: JSON.stringify(band.zone),
    type: JSON.stringify(band.type),
    kg: "> 10",
    cents: `${band.rate} * kg`,
  }));
  const inputs = ["zone", "type", "kg"].map(column);
  const content = { hitPolicy: "collect", inputs, outputs: [column("cents")], rules };
  const path = ["inputNode", "decisionTableNode", "outputNode"];
  const nodes = path.map((type) => ({ id: type, name: type, type, ...(type === path[1] ? { content } : {}) }));
  const edges = [1, 2].map((at) => ({ id: `edge ${at}`, sourceId: path[at - 1], targetId: path[at] }));
  const graph = new (load("@gorules/zen-engine").ZenEngine)().createDecision({ nodes, edges });
  return async (parcel) => {
    const { result } = await graph.evaluate(parcel);
    return result[0].cents;
  };
}

/** @type {(bands: Band[]) => Decide} */
function inJsonRulesEngine(bands) {
  const engine = new (load("json-rules-engine").Engine)();
  for (const band of bands) {
    const all = [
      { fact: "zone", operator: "equal", value: band.zone },
      { fact: "type", operator: "equal", value: band.type },
      { fact: "kg", operator: "greaterThan", value: 10 },
    ];
    engine.addRule({ conditions: { all }, event: { type: "charge", params: band } });
  }
  return async (parcel) => {
    const { events } = await engine.run(parcel);
    return events[0].params.rate * parcel.kg;
  };
}

/** @type {(decide: Decide, bands: Band[]) => Promise<number>} */
async function microseconds(decide, bands) {
  const started = process.uptime();
  let decisions = 0;
  for (; process.uptime() < started + SECONDS; ++decisions) {
    const { zone, type, rate } = bands[(7 * decisions) % bands.length];
    const cents = await decide({ zone, type, kg: KILOGRAMS });
    if (cents !== rate * KILOGRAMS) throw new Error(`${cents} cents is wrong for ${zone} ${type}`);
  }
  return (1e6 * (process.uptime() - started)) / decisions;
}

/** @type {(n: number) => Band} */
const bandOf = (n) => ({ zone: `z${Math.trunc(n / 10)}`, type: `t${n % 10}`, rate: n + 1 });

async function main() {
  for (const count of process.argv.slice(2).map(Number)) {
    const bands = [...Array(count).keys()].map(bandOf);
    for (const [name, build] of Object.entries({ ZEN: inZen, "json-rules-engine": inJsonRulesEngine })) {
      const time = await microseconds(build(bands), bands);
      process.stdout.write(`${count} rules  ${name}  ${time.toFixed(1)} us\n`);
    }
  }
}

main();
