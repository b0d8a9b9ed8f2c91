// The workflow as a function of its values. Where the formulas cannot vouch for a point, it has no figures.
/** @import { Data, Explanation, Findings, Formulas, Fraction, NamedStep, Point, Results, Run, Step } from "./data" */
import { explain } from "./explanation.js";
import { compare, fraction, plus, readFraction } from "./fraction.js";
import { DOUBT, NEGLIGIBLE, readNumber, runTape } from "./tape.js";
import { judge } from "./verdict.js";

const ONLY_EQUAL = 2;

/**
 * What the program itself has found at the workflow's own values, where it can break ties exactly.
 * @type {(data: Data) => Findings}
 */
export function ownFindings({ results, requirements, assumed }) {
  return {
    results: new Map(results.map(({ name, value }) => [name, readNumber(value)])),
    requirements: requirements.map((each) => ({ ...each, left: readNumber(each.left), right: readNumber(each.right) })),
    assumed: new Map(assumed.map(({ name, value }) => [name, readNumber(value)])),
  };
}

/**
 * A sum of rounded probabilities can come out a last digit above 1.
 * @type {(name: string, value: number) => number}
 */
function tidied(name, value) {
  if (/^(reliability$|failure)/.test(name) && value > 1 && value < 1 + DOUBT) return 1;
  return Math.abs(value) < NEGLIGIBLE ? 0 : value;
}

/** @type {(outputs: NamedStep[], run: Run) => Results} */
const resultsOf = (outputs, run) => new Map(outputs.map(({ name, step }) => [name, tidied(name, run.values[step])]));

/** @type {(steps: Step[], root: number) => NamedStep[]} */
function symbolsUnder(steps, root) {
  const reached = new Set([root]);
  for (const index of reached) {
    for (const operand of [steps[index].a, steps[index].b]) if (operand !== undefined) reached.add(operand);
  }
  return [...reached].filter((step) => steps[step].kind === "symbol").map((step) => ({ name: steps[step].name, step }));
}

export class Model {
  /** @param {Formulas} formulas @param {Findings} own */
  constructor({ guarded, probed }, own) {
    this.guarded = guarded;
    this.probed = probed;
    this.own = own;
    this.guardedHome = runTape(guarded, new Map());
    this.probedHome = runTape(probed, new Map());
    this.ownExplanation = explain(probed, this.probedHome.values);
    /** The values that can be moved, as the workflow has them. @type {Point} */
    this.values = new Map(this.ownExplanation.levers.map(({ name }) => [name, fraction(0n)]));
    for (const { inputs, steps } of [probed, guarded]) {
      for (const { name, step } of inputs) {
        this.values.set(name, readFraction(steps[step].exact ?? String(steps[step].value)) ?? fraction(0n));
      }
    }
    this.followers = this.findFollowers();
  }

  /**
   * If a Choice has all of its shares given, a guard says that what they leave of 1 is 0. One share is in no
   * formula but that guard, and has to take up what the others leave.
   */
  findFollowers() {
    const { steps } = this.guarded;
    return steps
      .filter((step) => step.kind === "guard" && step.orders === ONLY_EQUAL)
      .flatMap(({ a: left }) => {
        const symbols = symbolsUnder(steps, left).filter(({ name }) => name.includes(" -> ") && !this.values.has(name));
        return symbols.slice(0, 1).map((symbol) => ({ ...symbol, left }));
      });
  }

  /**
   * Adds the values that have to move with those of a point.
   * @param {Point} moved
   */
  complete(moved) {
    const point = new Map(moved);
    const fractions = this.followers.length ? runTape(this.guarded, moved, this.guardedHome).fractions : [];
    for (const { name, step, left } of this.followers) {
      const [share, rest] = [fractions[step], fractions[left]];
      if (share && rest?.numerator) point.set(name, plus(share, rest));
    }
    return point;
  }

  /** @param {Point} moved @param {string} name @param {Fraction} value */
  move(moved, name, value) {
    const own = this.values.get(name);
    const next = new Map(moved).set(name, value);
    if (own && compare(own, value) === 0) next.delete(name);
    return next;
  }

  /** @param {Point} point that is complete @returns {Findings | undefined} */
  check(point) {
    if (!point.size) return this.own;
    const run = runTape(this.guarded, point, this.guardedHome);
    const results = resultsOf(this.guarded.outputs, run);
    const requirements = this.guarded.demands.map((demand) => judge(demand, results, run.values));
    if (!run.isSure || !requirements.every(({ left, right }) => Number.isFinite(left - right))) return undefined;
    const assumed = new Map([...this.own.assumed, ...resultsOf(this.guarded.assumed, run)]);
    for (const name of point.keys()) assumed.delete(name);
    return { results, requirements, assumed };
  }

  /**
   * The probed formulas have no guards, so they are trusted only where they agree with those that have.
   * @param {Point} point @param {Findings} findings @returns {Explanation | undefined}
   */
  explain(point, findings) {
    if (!point.size) return this.ownExplanation;
    const run = runTape(this.probed, point, this.probedHome);
    const results = resultsOf(this.probed.outputs, run);
    const agrees = [...findings.results].every(
      ([name, value]) => Math.abs((results.get(name) ?? 0) - value) <= DOUBT * Math.abs(value),
    );
    return run.isSure && agrees ? explain(this.probed, run.values) : undefined;
  }
}
