// Writes numbers as the program's reports do, so that the status bar agrees with the lenses.

const mostDecimals = 12;

function withDecimals(value: number, decimals: number): string {
  return value.toFixed(Math.max(decimals, 1)).replace(/\.?0*$/, "");
}

/** A value to so many significant digits, or in full if its whole part has more. */
export function figure(value: number, digits = 4): string {
  if (value < 0) return `-${figure(-value, digits)}`;
  if (value === Infinity) return "over 1e308";
  if ((value > 0 && value < 1e-9) || value >= 1e15) return value.toExponential(digits - 1).replace(/\.?0*e/, "e");
  if (value >= 10 ** (digits - 1) || Number.isInteger(value)) return Math.round(value).toLocaleString("en-US");
  return withDecimals(value, digits - 1 - Math.floor(Math.log10(value)));
}

/** A probability, with enough decimals to show two digits of `rest`, its complement. Only certainty is 100%. */
export function percentage(probability: number, rest: number): string {
  if (probability < 0.1 || rest <= 0) return `${figure(100 * probability, 3)}%`;
  const decimals = Math.max(2, Math.ceil(-Math.log10(100 * rest)) + 1);
  return decimals > mostDecimals ? ">99.99999999999%" : `${withDecimals(100 * probability, decimals)}%`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
