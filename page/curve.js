// Plots one result against one value. It has gaps where the formula is not valid.
/** @import { Findings, Fraction, Scale } from "./data" */
import { byId, svg } from "./dom.js";
import { amountText, digitsFor, figure, isProbability } from "./figure.js";
import { approximate } from "./fraction.js";
import { NOTCHES, placeOn, valueAt } from "./scale.js";

/** @typedef {{ place: number, findings: Findings | undefined }} Sample */
/** @typedef {{ result: string, currency: string, scale: Scale, samples: Sample[], now: Sample }} Plot */

const AREA = { left: 66, right: 332, top: 10, bottom: 136 };

/** @type {(scale: Scale, stride: number, check: (value: Fraction) => Findings | undefined) => Sample[]} */
export function sampleCurve(scale, stride, check) {
  return Array.from({ length: NOTCHES / stride + 1 }, (_, index) => {
    const value = valueAt(scale, index * stride);
    return { place: placeOn(scale, value), findings: check(value) };
  });
}

/** @type {(place: number) => number} */
const across = (place) => AREA.left + place * (AREA.right - AREA.left);

/**
 * A flat curve gets some room, so that its rounding errors do not look like a trend.
 * @type {(heights: number[]) => [number, number]}
 */
function extentOf(heights) {
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  return high > 0 ? [0, high] : [low, low ? 0 : 1];
}

/** @type {(plot: Plot, low: number, high: number) => SVGElement[]} */
function axesOf({ result, currency, scale }, low, high) {
  const levels = [0, 0.5, 1].flatMap((share) => {
    const [value, y] = [low + share * (high - low), AREA.bottom - share * (AREA.bottom - AREA.top)];
    const digits = digitsFor(value, high - low);
    const text = isProbability(result, value)
      ? `${figure(100 * value, digits)}%`
      : amountText(result, Number(value.toPrecision(digits)), currency, digits);
    const squeeze = text.length > 10 ? { textLength: AREA.left - 8, lengthAdjust: "spacingAndGlyphs" } : undefined;
    return [
      svg("path", { class: "grid", d: `M${AREA.left},${y} H${AREA.right}` }),
      svg("text", { x: AREA.left - 7, y: y + 4, "text-anchor": "end", ...squeeze }, text),
    ];
  });
  const ticks = ["start", "middle", "end"].map((anchor, index) => {
    const text = figure(approximate(valueAt(scale, (index * NOTCHES) / 2)), 15);
    return svg("text", { x: across(index / 2), y: AREA.bottom + 17, "text-anchor": anchor }, text);
  });
  return [...levels, ...ticks];
}

/**
 * Marks the stretches in which a requirement fails, or there are no figures.
 * @type {(samples: Sample[]) => SVGElement[]}
 */
function bandsOf(samples) {
  const half = 0.5 / (samples.length - 1);
  return samples.flatMap(({ place, findings }) => {
    if (findings && !findings.requirements.some(({ verdict }) => verdict === "fails")) return [];
    const [x, right] = [across(Math.max(place - half, 0)), across(Math.min(place + half, 1))];
    const box = { x, y: AREA.top, width: right - x, height: AREA.bottom - AREA.top };
    return [svg("rect", { class: findings ? "failing" : "invalid", ...box })];
  });
}

/** @type {(plot: Plot) => void} */
export function showCurve(plot) {
  const { result, samples, now } = plot;
  const heightOf = (/** @type {Sample} */ { findings }) => (findings ? (findings.results.get(result) ?? 0) : NaN);
  const isKnown = (/** @type {Sample | undefined} */ sample) => sample && Number.isFinite(heightOf(sample));
  const heights = [...samples, now].filter(isKnown).map(heightOf);
  const [low, high] = extentOf(heights.length ? heights : [0]);
  const up = (/** @type {Sample} */ sample) =>
    AREA.bottom - ((heightOf(sample) - low) / (high - low)) * (AREA.bottom - AREA.top);
  const line = samples.map((sample, index) =>
    isKnown(sample) ? `${isKnown(samples[index - 1]) ? "L" : "M"}${across(sample.place)},${up(sample)}` : "",
  );
  const bands = bandsOf(samples);
  byId("curve").replaceChildren(
    ...bands,
    ...axesOf(plot, low, high),
    svg("path", { class: "line", d: line.join("") }),
    ...(isKnown(now) ? [svg("circle", { cx: across(now.place), cy: up(now), r: 4.5 })] : []),
  );
  for (const kind of ["failing", "invalid"])
    byId(`key-${kind}`).hidden = !bands.some((band) => band.matches(`.${kind}`));
}
