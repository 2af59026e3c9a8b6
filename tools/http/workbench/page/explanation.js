// The question that is open, and its answer: a proof if there is one, and else the obstacle.
import * as api from "./api.js";
import {spaced} from "./colours.js";
import {find, findInput, make, messageOf} from "./dom.js";
import {showPanel} from "./panels.js";
import {drawTables} from "./tables.js";
import {drawForest} from "./tree.js";

const input = findInput("#question");
/** @type {api.Question | null} */
let question = null;
let asked = 0;

/** @type {(open: api.Question) => string} */
const conditionsOf = (open) => ("conditions" in open ? open.conditions : `${open.kind} ~ ${spaced(open.fact)}`);

/** @param {api.Question} open */
async function answerTo(open) {
  const proof = await api.why(open);
  if (open === question) drawTables(proof.nodes);
  if (proof.roots.length > 0) {
    return [make("p", "verdict passed", "This holds. Here is why:"), drawForest(proof, askAbout)];
  }
  const {obstacle} = await api.whyNot(conditionsOf(open));
  if (obstacle) return [make("p", "verdict failed", "This does not hold. Here is why not:"), drawForest(obstacle)];
  if ("conditions" in open) return [make("p", "verdict passed", "This holds, and rests on no fact.")];
  return [make("p", "verdict", "This fact is gone. Another has these fields, and more.")];
}

/** Asks the open question again. */
export async function refreshExplanation() {
  if (!question) return;
  const turn = ++asked;
  const answer = await answerTo(question)
    .catch((failure) => [make("p", "problem error", make("code", "", messageOf(failure)))]);
  if (turn === asked) find("#explanation").replaceChildren(...answer);
}

/**
 * @param {string} kind
 * @param {string} fact
 */
export function askAbout(kind, fact) {
  question = {kind, fact};
  input.value = conditionsOf(question);
  showPanel("why");
  refreshExplanation();
}

find("#ask").addEventListener("submit", (event) => {
  event.preventDefault();
  if (input.value.trim() === "") return;
  question = {conditions: input.value};
  refreshExplanation();
});
