// Exact fractions. What the user writes is one, as in the program, so 1 - 0.999999999999 keeps its digits.
/** @import { Fraction } from "./data" */

/** @type {(numerator: bigint, denominator?: bigint) => Fraction} */
export function fraction(numerator, denominator = 1n) {
  let [divisor, rest] = [denominator, numerator];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  if (divisor < 0n !== denominator < 0n) divisor = -divisor;
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const plus = (a, b) =>
  fraction(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const minus = (a, b) => plus(a, { numerator: -b.numerator, denominator: b.denominator });

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const times = (a, b) => fraction(a.numerator * b.numerator, a.denominator * b.denominator);

/** @type {(a: Fraction, b: Fraction) => Fraction | undefined} */
export const over = (a, b) =>
  b.numerator ? fraction(a.numerator * b.denominator, a.denominator * b.numerator) : undefined;

/** @type {(a: Fraction, b: Fraction) => number} */
export const compare = (a, b) => Math.sign(Number(a.numerator * b.denominator - b.numerator * a.denominator));

/** @type {(value: Fraction) => number} */
export function approximate({ numerator, denominator }) {
  const [above, below] = [Number(numerator), Number(denominator)];
  if (Number.isFinite(above) && Number.isFinite(below)) return above / below;
  const shift = Math.max(0, 20 + String(denominator).length - String(numerator).length);
  return Number(`${(numerator * 10n ** BigInt(shift)) / denominator}e-${shift}`);
}

/** @type {(text: string) => Fraction | undefined} */
function readDecimal(text) {
  const match = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?\s*(%?)$/i.exec(text.trim());
  if (!match) return undefined;
  const [, sign, whole, decimals = "", exponent = "0", percent] = match;
  const digits = BigInt(sign + whole + decimals);
  const power = Number(exponent) - decimals.length - (percent ? 2 : 0);
  return power < 0 ? fraction(digits, 10n ** BigInt(-power)) : fraction(digits * 10n ** BigInt(power));
}

/**
 * Reads 0.25, 25%, 2.5e-1, 1/4 or "1 of 4".
 * @type {(text: string) => Fraction | undefined}
 */
export function readFraction(text) {
  const [above, ...below] = text.split(/\/| of /).map(readDecimal);
  if (!below.length) return above;
  return above && below[0] && below.length === 1 ? over(above, below[0]) : undefined;
}

/**
 * A decimal if a short one is equal to it, and a quotient otherwise.
 * @type {(value: Fraction) => string}
 */
export function writeFraction(value) {
  const decimal = String(approximate(value));
  const reread = readFraction(decimal);
  return reread && compare(reread, value) === 0 ? decimal : `${value.numerator}/${value.denominator}`;
}
