// Numbers as a person reads them at a glance, after src/report/figure.c.
/** @import { Results } from "./data" */

/**
 * So many significant digits, but every whole one.
 * @type {(value: number, digits: number) => string}
 */
export function figure(value, digits) {
  const size = Math.abs(value);
  if (size === Infinity) return `${value < 0 ? "-" : ""}over 1e308`;
  if ((size > 0 && size < 1e-9) || size >= 1e15) return Number(value.toPrecision(digits)).toExponential();
  const precision = size >= 10 ** (digits - 1) ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return (value || 0).toLocaleString("en-US", precision);
}

/**
 * With the digits that it takes to tell it from 100%. `rest` is 1 - `probability`.
 * @type {(probability: number, rest?: number) => string}
 */
export function percentage(probability, rest = 1 - probability) {
  if (probability < 0.1 || rest <= 0) return `${figure(100 * probability, 3)}%`;
  const decimals = Math.max(2, Math.ceil(-Math.log10(100 * rest)) + 1);
  return decimals > 12 ? ">99.99999999999%" : `${Number((100 * probability).toFixed(decimals))}%`;
}

/** @type {(share: number) => string} */
export function shareText(share) {
  if (!(share > 0)) return "";
  return share < 0.0005 ? "<0.1%" : `${(100 * share).toFixed(share < 0.9995 ? 1 : 0)}%`;
}

/**
 * The 3,300 of "1 in 3,300".
 * @type {(probability: number) => string}
 */
export const odds = (probability) => figure(Number((1 / probability).toPrecision(2)), 2);

/** @type {(name: string, value: number) => boolean} */
export const isProbability = (name, value) =>
  /^(reliability$|failure$|failure\.)/.test(name) && value >= 0 && value <= 1;

/** @type {(name: string, value: number, currency: string, digits?: number) => string} */
export function amountText(name, value, currency, digits = 4) {
  if (name === "cost") return currency + figure(value, digits);
  if (name === "time" || name === "time_high") return `${figure(value, digits)} s`;
  return figure(value, name === "transitions" ? digits : 12);
}

/** @type {(name: string, results: Results, currency: string) => string} */
export function resultText(name, results, currency) {
  const value = results.get(name) ?? 0;
  if (!isProbability(name, value)) return amountText(name, value, currency);
  // The probability of failure knows how far the reliability is from 1 better than a subtraction does.
  const other = name === "reliability" ? "failure" : name === "failure" ? "reliability" : "";
  return percentage(value, results.get(other));
}

/**
 * The digits that it takes to show a step from a value.
 * @type {(value: number, step: number) => number}
 */
export const digitsFor = (value, step) =>
  step ? Math.min(Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(value / step)))), 15) : 4;
