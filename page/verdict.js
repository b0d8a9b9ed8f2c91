// Judges a requirement as src/lang/mini/verdict.c does, but has no exact results to break a tie with.
/** @import { Demand, Judgement, Results } from "./data" */
import { DOUBT, NEGLIGIBLE, allows } from "./tape.js";

/** @typedef {{ value: number, doubt: number }} Estimate */

const ROUNDING = 4 * Number.EPSILON;

/** @type {(operation: string, a: Estimate, b: Estimate) => Estimate} */
function combine(operation, a, b) {
  const [sizeOfA, sizeOfB] = [Math.abs(a.value), Math.abs(b.value)];
  if (operation === "*") {
    return { value: a.value * b.value, doubt: sizeOfA * b.doubt + sizeOfB * a.doubt + a.doubt * b.doubt };
  }
  if (operation === "/") {
    const value = a.value / b.value;
    return { value, doubt: sizeOfB > b.doubt ? (a.doubt + Math.abs(value) * b.doubt) / (sizeOfB - b.doubt) : Infinity };
  }
  return { value: operation === "+" ? a.value + b.value : a.value - b.value, doubt: a.doubt + b.doubt };
}

/** @type {(value: number, share: number) => Estimate} */
const estimate = (value, share) => ({ value, doubt: value && Math.max(Math.abs(value) * share, NEGLIGIBLE) });

/**
 * `values` are those of the guarded tape. A failure mode that cannot occur counts as 0.
 * @type {(demand: Demand, results: Results, values: Float64Array) => Judgement}
 */
export function judge({ text, orders, postfix }, results, values) {
  /** @type {Estimate[]} */
  const stack = [];
  for (const item of postfix) {
    if ("step" in item) stack.push(estimate(values[item.step], ROUNDING));
    else if ("result" in item) stack.push(estimate(results.get(item.result) ?? 0, DOUBT));
    else stack.splice(-2, 2, combine(item.apply, stack[stack.length - 2], stack[stack.length - 1]));
  }
  const [left, right] = stack;
  const gap = combine("-", left, right);
  const isClear = gap.doubt === 0 || Math.abs(gap.value) > gap.doubt;
  const verdict = !isClear ? "undecided" : allows(orders, gap.value) ? "holds" : "fails";
  return { text, verdict, left: left.value, right: right.value };
}
