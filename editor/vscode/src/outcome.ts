// The answer to `sidecar/results`, which is the object of `sidecar check --format json`.

/** A number, "inf", or with --exact a fraction such as "3/4". */
export type Value = number | string;

export interface Outcome {
  file: string;
  /** Absent while there is an error. */
  results?: Record<string, Value>;
  requirements?: { text: string; verdict: "holds" | "fails" | "undecided" }[];
  assumed?: Record<string, Value>;
  diagnostics: { severity: string; code: string; message: string }[];
}

const keptDigits = 20;

export function toNumber(value: Value): number {
  if (typeof value === "number") return value;
  if (value === "inf") return Infinity;
  const [, sign, above, below] = /^(-?)(\d+)\/(\d+)$/.exec(value) ?? [];
  if (!above || !below) return Number(value);
  // Either half may be too long for a double, so their leading digits are divided and the rest is a power of ten.
  const dropped = (digits: string) => Math.max(0, digits.length - keptDigits);
  const ratio = Number(above.slice(0, keptDigits)) / Number(below.slice(0, keptDigits));
  const size = ratio * 10 ** (dropped(above) - dropped(below));
  // A failure too rare for a double must still not read as none.
  return (sign ? -1 : 1) * (ratio > 0 ? Math.max(size, Number.MIN_VALUE) : 0);
}
