// Evaluates and differentiates a tape, as src/analysis/tape.c does, with the doubts of the sweep's kernel.
/** @import { Fraction, Point, Run, Step, Tape, Written } from "./data" */
import { approximate, compare, minus, over, plus, readFraction, times } from "./fraction.js";

/** The share by which a double may be off: far more than its rounding errors come to. */
export const DOUBT = 1e-9;
/** A product stops shrinking at TINY, so anything below NEGLIGIBLE may owe its size to that. */
export const NEGLIGIBLE = 1e-280;
const TINY = 1e-300;
const MOST_CANCELLATION = 1e-6;
const LONGEST_TERM = 1n << 8192n;

/** @type {(written: Written) => number} */
export const readNumber = (written) =>
  written === "inf" ? Infinity : written === "-inf" ? -Infinity : (written ?? NaN);

/** @type {(orders: number, comparison: number) => boolean} */
export const allows = (orders, comparison) => (orders & (comparison < 0 ? 1 : comparison > 0 ? 4 : 2)) !== 0;

/**
 * The chances of at most, exactly, and more than k hits in n trials, summed outwards from the likeliest count.
 * @type {(p: number, n: number, k: number) => { atMost: number, exactly: number, more: number }}
 */
function binomial(p, n, k) {
  if (!(p >= 0 && p <= 1)) return { atMost: NaN, exactly: NaN, more: NaN };
  const likeliest = Math.min(n, Math.floor((n + 1) * p));
  const sums = [0, 0, 0];
  for (let i = likeliest, weight = 1; i <= n && weight > TINY; i++) {
    sums[Math.sign(i - k) + 1] += weight;
    weight *= ((n - i) * p) / ((i + 1) * (1 - p));
  }
  for (let i = likeliest, weight = 1; i > 0 && weight > TINY; i--) {
    weight *= (i * (1 - p)) / ((n - i + 1) * p);
    sums[Math.sign(i - 1 - k) + 1] += weight;
  }
  const all = sums[0] + sums[1] + sums[2];
  return { atMost: (sums[0] + sums[1]) / all, exactly: sums[1] / all, more: sums[2] / all };
}

/** @type {(value: number) => number} */
const atLeastTiny = (value) => (Math.abs(value) < TINY ? (value < 0 ? -TINY : TINY) : value);

/** @type {(step: Step, values: Float64Array) => number} */
function roughValue(step, values) {
  const [a, b] = [values[step.a], values[step.b ?? 0]];
  switch (step.kind) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a === 0 || b === 0 ? 0 : atLeastTiny(a * b);
    case "/":
      return a === 0 || b === 0 ? 0 : atLeastTiny(a / b);
    case "min":
      return Math.min(a, b);
    case "max":
      return Math.max(a, b);
    case "probability":
      return b < 0.5 ? 1 - b : a;
    case "at most":
      return binomial(a, b, values[step.c]).atMost;
    case "more than":
      return binomial(a, b, values[step.c]).more;
    default:
      return a;
  }
}

/** @type {(small: number, factor: number) => boolean} */
const magnifies = (small, factor) =>
  small !== 0 && Math.abs(small) < NEGLIGIBLE && Math.abs(factor) > NEGLIGIBLE / TINY;

/** @type {(step: Step, values: Float64Array, value: number) => boolean} */
function keepsDigits(step, values, value) {
  const [a, b] = [values[step.a], values[step.b ?? 0]];
  switch (step.kind) {
    case "+":
    case "-":
      return Math.abs(value) >= MOST_CANCELLATION * Math.abs(b);
    case "*":
      return !magnifies(a, b) && !magnifies(b, a);
    case "/":
      return Math.abs(b) >= NEGLIGIBLE && !magnifies(a, 1 / b);
    default:
      return true;
  }
}

/** @type {Record<string, (a: Fraction, b: Fraction) => Fraction | undefined>} */
const exactOperations = {
  "+": plus,
  "-": minus,
  "*": times,
  "/": over,
  min: (a, b) => (compare(a, b) < 0 ? a : b),
  max: (a, b) => (compare(a, b) > 0 ? a : b),
};

/**
 * Fractions are slow, so a step whose operands are those of the `home` run takes its value from there.
 * @type {(step: Step, index: number, run: Run, point: Point, home?: Run) => Fraction | undefined}
 */
function exactValue(step, index, run, point, home) {
  if (step.kind === "symbol" && point.has(step.name)) return point.get(step.name);
  if (step.exact) return home ? home.fractions[index] : readFraction(step.exact);
  if (!step.isExact) return undefined;
  const [a, b] = [run.fractions[step.a], run.fractions[step.b]];
  if (home && a === home.fractions[step.a] && b === home.fractions[step.b]) return home.fractions[index];
  const value = a && b && exactOperations[step.kind](a, b);
  const isShort = value && value.denominator < LONGEST_TERM && value.numerator ** 2n < LONGEST_TERM ** 2n;
  return isShort ? value : undefined;
}

/**
 * Doubles that are all but equal could stand in any order.
 * @type {(guard: Step, run: Run) => boolean}
 */
function guardHolds(guard, { values, fractions }) {
  const [a, b, exactA, exactB] = [values[guard.a], values[guard.b], fractions[guard.a], fractions[guard.b]];
  if (exactA && exactB) return allows(guard.orders, compare(exactA, exactB));
  const isClear = (a === 0 && b === 0) || Math.abs(a - b) > Math.max(DOUBT * Math.abs(b), NEGLIGIBLE);
  return isClear && allows(guard.orders, a - b);
}

/** @type {(step: Step, index: number, run: Run, exact: Fraction | undefined) => boolean} */
function takeStep(step, index, run, exact) {
  if (step.kind === "guard") return guardHolds(step, run);
  const isLeaf = step.a === undefined;
  const value = exact ? approximate(exact) : isLeaf ? readNumber(step.value) : roughValue(step, run.values);
  run.fractions[index] = exact;
  run.values[index] = exact?.numerator ? atLeastTiny(value) : value;
  return Number.isFinite(value) && (isLeaf || exact !== undefined || keepsDigits(step, run.values, value));
}

/**
 * `home` is the run at the workflow's own values, if there has been one.
 * @type {(tape: Tape, point: Point, home?: Run) => Run}
 */
export function runTape({ steps }, point, home) {
  const run = { values: new Float64Array(steps.length), fractions: new Array(steps.length), isSure: true };
  for (let i = 0; i < steps.length; i++) {
    if (!takeStep(steps[i], i, run, exactValue(steps[i], i, run, point, home))) run.isSure = false;
  }
  return run;
}

/**
 * Of two equal operands, a maximum follows the first.
 * @type {(step: Step, values: Float64Array, own: number) => [number, number]}
 */
function slopesOf(step, values, own) {
  const [a, b] = [values[step.a], values[step.b ?? 0]];
  switch (step.kind) {
    case "+":
      return [1, 1];
    case "-":
      return [1, -1];
    case "*":
      return [b, a];
    case "/":
      return b === 0 ? [0, 0] : [1 / b, -own / b];
    case "min":
      return a <= b ? [1, 0] : [0, 1];
    case "max":
      return a >= b ? [1, 0] : [0, 1];
    case "probability":
      return b < 0.5 ? [0, -1] : [1, 0];
    case "at most":
      return [-b * binomial(a, b - 1, values[step.c]).exactly, 0];
    case "more than":
      return [b * binomial(a, b - 1, values[step.c]).exactly, 0];
    default:
      return [1, 0];
  }
}

/**
 * The derivatives of step `seed` with respect to every step. With `stopsAtTotals`, a map's total is a constant.
 * @type {(tape: Tape, values: Float64Array, seed: number, stopsAtTotals: boolean) => Float64Array}
 */
export function differentiate({ steps }, values, seed, stopsAtTotals) {
  const adjoints = new Float64Array(steps.length);
  adjoints[seed] = 1;
  for (let i = seed; i >= 0; i--) {
    const step = steps[i];
    if (adjoints[i] === 0 || step.a === undefined || (stopsAtTotals && step.kind === "total")) continue;
    const [byA, byB] = slopesOf(step, values, values[i]);
    if (byA !== 0) adjoints[step.a] += byA * adjoints[i];
    if (byB !== 0) adjoints[step.b] += byB * adjoints[i];
  }
  return adjoints;
}
