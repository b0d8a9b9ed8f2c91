// The shares of src/analysis/explanation.c and the ranking of src/report/explanation.c, at any point.
/** @import { Burden, Explanation, Formulas, Lever, NamedStep, Part, Share } from "./data" */
import { differentiate } from "./tape.js";

/** @typedef {Formulas["probed"]} Probed */
/** @typedef {{ name: string, result: number, slopes: Float64Array }} Column */

/** @type {Burden[]} */
export const BURDENS = ["failure", "cost", "time"];

/** @type {(tape: Probed, name: string) => NamedStep | undefined} */
const outputNamed = (tape, name) => tape.outputs.find((output) => output.name === name);

/** @type {(amount: number, total: number) => number} */
function shareOfTotal(amount, total) {
  if (amount === 0) return 0;
  return Number.isFinite(total) ? amount / total : Number(!Number.isFinite(amount));
}

/** @type {(part: Part, burden: Burden, values: Float64Array, weights: Float64Array) => number} */
function amountOf(part, burden, values, weights) {
  const stakes = (part.stakes ?? []).filter((stake) => stake.burden === burden);
  return stakes.reduce(
    (sum, { step }) => (weights[step] && values[step] ? sum + weights[step] * values[step] : sum),
    0,
  );
}

/** @type {(tape: Probed, values: Float64Array, burden: Burden, shares: Share[]) => void} */
function shareOut(tape, values, burden, shares) {
  const total = outputNamed(tape, burden)?.step ?? 0;
  const weights = differentiate(tape, values, tape.steps[total].kind === "total" ? tape.steps[total].a : total, true);
  for (const share of shares) {
    share[burden] = shareOfTotal(amountOf(share.part, burden, values, weights), values[total]);
    const counter = share.part.stakes?.find((stake) => stake.burden === burden && stake.countsRuns);
    if (counter) share.runs = weights[counter.step];
  }
  if (burden !== "cost" || values[total] === 0) return;
  // A machine's start and end have the cost that its states leave.
  const left = shares.reduce((rest, share) => (share.part.depth ? rest : rest - share.cost), 1);
  for (const share of shares) if (!share.part.stakes) Object.assign(share, { runs: 1, cost: left > 1e-11 ? left : 0 });
}

/** @type {(tape: Probed, values: Float64Array) => Share[]} */
function sharesOf(tape, values) {
  const shares = tape.parts.map((part) => ({ part, runs: part.stakes ? 0 : 1, failure: 0, cost: 0, time: 0 }));
  if (shares.length) for (const burden of BURDENS) shareOut(tape, values, burden, shares);
  return shares;
}

/**
 * Less is better in every column, so a reliability is turned round.
 * @type {(tape: Probed, values: Float64Array, output: NamedStep) => Column}
 */
function columnOf(tape, values, { name, step }) {
  const slopes = differentiate(tape, values, step, false);
  if (name !== "reliability") return { name, result: values[step], slopes };
  return { name: "1 - reliability", result: 1 - values[step], slopes: slopes.map((slope) => -slope) };
}

/**
 * A tenth of the way to its best: 0, or 1 for what may be a probability.
 * @type {(value: number, slope: number) => number}
 */
function improvement(value, slope) {
  if (slope > 0) return -Math.abs(value) / 10;
  return value >= 0 && value <= 1 ? (1 - value) / 10 : Math.abs(value) / 10;
}

/** @type {(input: NamedStep, value: number, columns: Column[], areBurdens: boolean) => Lever} */
function leverOf({ name, step: index }, value, columns, areBurdens) {
  const slope = columns.find((column) => column.slopes[index] !== 0)?.slopes[index];
  const step = slope === undefined ? 0 : areBurdens ? improvement(value, slope) : value / 10;
  const changes = columns.map(({ result, slopes }) =>
    result && Number.isFinite(result) && step ? (slopes[index] * step) / Math.abs(result) : 0,
  );
  const gain = Math.max(0, ...changes.map((change) => (areBurdens ? -change : Math.abs(change)) || 0));
  // The shares of a Choice are what happens to a workflow, rather than something to mend in it.
  return { name, value, step, changes, gain: name.includes(" -> ") ? gain / 1000 : gain };
}

/** @type {(tape: Probed, values: Float64Array) => Explanation} */
export function explain(tape, values) {
  const burdens = [outputNamed(tape, "failure") ?? outputNamed(tape, "reliability")]
    .concat(outputNamed(tape, "cost"), outputNamed(tape, "time"))
    .filter((output) => output !== undefined);
  const areBurdens = burdens.length > 0;
  const outputs = areBurdens ? burdens : tape.outputs.filter(({ name }) => !name.includes(".")).slice(0, 3);
  const columns = outputs.map((output) => columnOf(tape, values, output));
  const levers = tape.inputs.map((input) => leverOf(input, values[input.step], columns, areBurdens));
  levers.sort((a, b) => b.gain - a.gain);
  return { shares: sharesOf(tape, values), columns: columns.map(({ name }) => name), areBurdens, levers, values };
}
