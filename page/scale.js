// The range of a slider. Its notches are exact decimals, so that a command can name them.
/** @import { Fraction, Scale, Tape } from "./data" */
import { approximate, fraction, minus, over, plus, readFraction, times } from "./fraction.js";

export const NOTCHES = 200;

/**
 * The least of 1, 2, 5, 10, 20 and so on that is no less.
 * @type {(size: number) => Fraction}
 */
function roundedUp(size) {
  const power = Math.floor(Math.log10(size));
  const digit = [1, 2, 5].find((each) => Number(`${each}e${power}`) >= size * (1 - 1e-12)) ?? 10;
  return readFraction(`${digit}e${power}`) ?? fraction(1n);
}

/**
 * The symbols that a guard keeps at 1 or less, and those that are named as probabilities.
 * @type {(tape: Tape) => Set<string>}
 */
export function probabilitiesIn({ steps }) {
  const AT_MOST = 3;
  const bounded = steps.filter(
    ({ kind, orders, b }) =>
      kind === "guard" && orders === AT_MOST && steps[b].kind === "constant" && steps[b].value === 1,
  );
  const named = steps.filter(({ kind, name }) => kind === "symbol" && /\.reliability$|\.fail\.| -> /.test(name));
  return new Set([...bounded.map(({ a }) => steps[a]), ...named].map(({ name }) => name));
}

/**
 * A probability close to 0 or to 1 gets only that end, or all that matters would lie in one notch.
 * @type {(value: Fraction, isChance: boolean) => Scale}
 */
export function scaleAround(value, isChance) {
  const [zero, one] = [fraction(0n), fraction(1n)];
  const [size, rest] = [approximate(value), approximate(minus(one, value))];
  if (isChance && size >= 0 && rest >= 0) {
    if (size > 0 && size < 0.1) return { low: zero, high: roundedUp(5 * size) };
    return { low: rest > 0 && rest < 0.1 ? minus(one, roundedUp(5 * rest)) : zero, high: one };
  }
  const high = roundedUp(3 * Math.abs(size) || 1);
  return { low: size < 0 ? minus(zero, high) : zero, high };
}

/** @type {(scale: Scale, notch: number) => Fraction} */
export const valueAt = ({ low, high }, notch) =>
  plus(low, times(minus(high, low), fraction(BigInt(notch), BigInt(NOTCHES))));

/**
 * From 0 at the low end to 1 at the high one.
 * @type {(scale: Scale, value: Fraction) => number}
 */
export const placeOn = ({ low, high }, value) => approximate(over(minus(value, low), minus(high, low)) ?? low);
