// What src/page/ and src/cli/report.c put in the page, and the types that several scripts share.

/** JSON has no infinity and no NaN. */
export type Written = number | "inf" | "-inf" | null;
export type Burden = "failure" | "cost" | "time";
export type Verdict = "holds" | "fails" | "undecided";

export interface Fraction {
  numerator: bigint;
  /** Above 0. */
  denominator: bigint;
}

/** `a`, `b` and `c` are earlier steps; a kind has as many as it needs. */
export interface Step {
  kind: string;
  a: number;
  b: number;
  c: number;
  /** It is worked out from what the user wrote, and so in fractions. */
  isExact?: boolean;
  /** Of a constant or a symbol. */
  value: Written;
  exact?: string;
  name: string;
  /** Of a guard: a mask of 1 for less, 2 for equal and 4 for greater. */
  orders: number;
}

export interface NamedStep {
  name: string;
  step: number;
}

export interface Tape {
  steps: Step[];
  outputs: NamedStep[];
  inputs: NamedStep[];
}

export interface Demand {
  text: string;
  orders: number;
  postfix: ({ step: number } | { result: string } | { apply: string })[];
}

export interface Part {
  name: string;
  file: string;
  line: number;
  depth: number;
  /** A machine's start and end have none. */
  stakes?: { step: number; burden: Burden; countsRuns?: boolean }[];
}

/** From `dot -Tjson0`: points, with y upwards; but `width` and `height` are inches. */
export interface Placed {
  pos: string;
  bb: string;
  lp?: string;
  width: string;
  height: string;
}

export interface Panel {
  bb: string;
  /** By the id of what is drawn. */
  places: Record<string, Placed | undefined>;
}

export interface Drawn {
  id: string;
  look?: string;
  label?: string;
  kind?: string;
  part?: number;
  /** A step of the probed tape. */
  share?: number;
}

export interface Chart {
  nodes: Drawn[];
  groups: Drawn[];
  edges: Drawn[];
  panels: Panel[];
}

export interface Formulas {
  guarded: Tape & { demands: Demand[]; assumed: NamedStep[] };
  probed: Tape & { parts: Part[] };
  counts: string[];
}

export interface Data extends Partial<Formulas> {
  version: string;
  file: string;
  currency: string;
  options: string[];
  settings: { name: string; expression: string }[];
  results: { name: string; value: Written }[];
  assumed: { name: string; value: Written }[];
  requirements: { text: string; verdict: Verdict; left: Written; right: Written }[];
  warnings: string[];
  chart?: Chart;
  whyNoChart?: string;
  whyNoSliders?: string;
  /** The tables of `explain`, if there are no formulas. */
  explanation?: string;
}

/** The values that differ from the workflow's own. */
export type Point = Map<string, Fraction>;
export type Results = Map<string, number>;

/** A tape's steps at a point. */
export interface Run {
  values: Float64Array;
  fractions: (Fraction | undefined)[];
  /** Whether every guard holds, and every step has kept its digits. */
  isSure: boolean;
}

export interface Judgement {
  text: string;
  verdict: Verdict;
  left: number;
  right: number;
}

/** What `check` gives. */
export interface Findings {
  results: Results;
  requirements: Judgement[];
  assumed: Results;
}

export interface Share extends Record<Burden, number> {
  part: Part;
  runs: number;
}

export interface Lever {
  name: string;
  value: number;
  step: number;
  /** Of each column, as a share of what it is. */
  changes: number[];
  gain: number;
}

/** What `explain` adds. */
export interface Explanation {
  shares: Share[];
  columns: string[];
  areBurdens: boolean;
  levers: Lever[];
  values: Float64Array;
}

/** The ends of a slider. */
export interface Scale {
  low: Fraction;
  high: Fraction;
}
