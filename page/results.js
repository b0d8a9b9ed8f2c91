// Shows what `check` does: the results, the requirements and the assumed values.
/** @import { Findings, Judgement, Results } from "./data" */
import { byId, html, showList, showNote } from "./dom.js";
import { amountText, figure, isProbability, odds, percentage, resultText } from "./figure.js";

const MODE = "failure.";
const MOST_LISTED = 200;
const VERDICTS = { holds: "✓ holds", fails: "✕ fails", undecided: "≈ too near to tell" };

/** @type {(results: Results) => boolean} */
const hasTimeRange = (results) => (results.get("time_high") ?? 0) > (results.get("time") ?? 0) * (1 + 1e-12);

/** @type {(name: string, results: Results) => string} */
function remarkOn(name, results) {
  const value = results.get(name) ?? 0;
  const failure = results.get("failure") ?? 1 - value;
  if (name === "time" && hasTimeRange(results)) return `to at most ${resultText("time_high", results, "")}`;
  if (name === "reliability" && failure > 0 && failure <= 0.5) return `1 failure in ${odds(failure)} runs`;
  if (name === "failure" && value > 0 && value <= 0.5) return `1 in ${odds(value)}`;
  return ["cost", "time", "transitions"].includes(name) ? "a run, on average" : "";
}

/** @type {(name: string, results: Results, own: Results, currency: string) => HTMLElement} */
function changeOf(name, results, own, currency) {
  const [now, before] = [results.get(name) ?? 0, own.get(name) ?? 0];
  const [failure = 1, ownFailure = 1] = [results.get("failure"), own.get("failure")];
  const [change, size] =
    name === "reliability" && failure < 0.5 ? [ownFailure - failure, failure] : [now - before, now];
  if (!(Math.abs(change) > 1e-9 * Math.abs(size))) return html("dd", { class: "change" });
  const text = isProbability(name, now)
    ? `${figure(100 * Math.abs(change), 3)} points`
    : amountText(name, Math.abs(change), currency, 3);
  const isKnown = /^(reliability|failure|cost|time|time_high|transitions)$/.test(name);
  const tone = !isKnown ? "" : change > 0 === (name === "reliability") ? "better" : "worse";
  return html("dd", { class: `change ${tone}` }, `${change > 0 ? "▲" : "▼"} ${text}`);
}

/** @type {(name: string, results: Results | undefined, own: Results, currency: string) => HTMLElement} */
function tileOf(name, results, own, currency) {
  const tile = html("div", { class: "tile" }, html("dt", {}, name));
  if (!results) tile.append(html("dd", { class: "figure" }, "–"));
  else {
    tile.append(
      html("dd", { class: "figure", title: String(results.get(name)) }, resultText(name, results, currency)),
      html("dd", { class: "faint" }, remarkOn(name, results)),
      changeOf(name, results, own, currency),
    );
  }
  return tile;
}

/** @type {(label: string, ...figures: string[]) => HTMLElement} */
const entryOf = (label, ...figures) =>
  html("li", {}, html("span", { class: "name" }, label), ...figures.map((text) => html("span", {}, text)));

/** @type {<Item>(items: Item[], show: (item: Item) => HTMLElement) => HTMLElement[]} */
function firstOf(items, show) {
  const more = items.length > MOST_LISTED ? [entryOf(`and ${figure(items.length - MOST_LISTED, 1)} more`)] : [];
  return [...items.slice(0, MOST_LISTED).map(show), ...more];
}

/** @type {(results: Results) => HTMLElement[]} */
function modesOf(results) {
  const modes = [...results].filter(([name, value]) => name.startsWith(MODE) && value > 0).sort((a, b) => b[1] - a[1]);
  return firstOf(modes, ([name, value]) => entryOf(name.slice(MODE.length), percentage(value)));
}

/** @type {(judgement: Judgement) => HTMLElement} */
function requirementOf({ text, verdict, left, right }) {
  const gap = Math.abs((left - right) / left);
  const digits = gap > 0 && gap < 1e-3 ? Math.min(Math.ceil(-Math.log10(gap)) + 1, 15) : 4;
  return html(
    "li",
    {},
    html("span", { class: `verdict ${verdict}` }, VERDICTS[verdict]),
    html("code", { class: "name" }, text),
    html("span", { class: "faint", title: `${left} against ${right}` }, figure(left, digits)),
  );
}

/** @type {(requirements: Judgement[]) => void} */
function showSummary(requirements) {
  const [fails, undecided] = ["fails", "undecided"].map(
    (verdict) => requirements.filter((each) => each.verdict === verdict).length,
  );
  const count = requirements.length;
  const all = `${count} requirement${count === 1 ? "" : "s"}`;
  byId("summary").className = `verdict ${fails ? "fails" : undecided ? "undecided" : "holds"}`;
  if (fails) showNote("summary", `✕ ${fails} of ${all} ${fails === 1 ? "fails" : "fail"}`);
  else if (undecided) showNote("summary", `≈ ${undecided} of ${all} too near to tell`);
  else showNote("summary", count ? `✓ ${all} ${count === 1 ? "holds" : "hold"}` : "");
}

/**
 * With no `findings`, it takes every figure away.
 * @type {(findings: Findings | undefined, own: Results, currency: string) => void}
 */
export function showFindings(findings, own, currency) {
  const names = [...own.keys()].filter((name) => !name.startsWith(MODE) && !(name === "time_high" && own.has("time")));
  const assumed = [...(findings?.assumed ?? [])];
  showList(
    "results",
    firstOf(names, (name) => tileOf(name, findings?.results, own, currency)),
  );
  showList("modes", modesOf(findings?.results ?? new Map()));
  showList("requirements", firstOf(findings?.requirements ?? [], requirementOf));
  showList(
    "assumed",
    firstOf(assumed, ([name, value]) => entryOf(name, figure(value, 6))),
  );
  byId("assumed-count").textContent = `${figure(assumed.length, 1)} assumed value${assumed.length === 1 ? "" : "s"}`;
  showSummary(findings?.requirements ?? []);
}
