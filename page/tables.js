// Shows the two tables of `explain`.
/** @import { Burden, Explanation, Lever, Share } from "./data" */
import { byId, html, showList, showNote } from "./dom.js";
import { BURDENS } from "./explanation.js";
import { digitsFor, figure, shareText } from "./figure.js";

const MOST_LEVERS = 15;
const MOST_PARTS = 60;
const MOST_INDENT = 12;

/** @type {(labels: string[]) => HTMLElement} */
const headOf = (labels) => html("tr", {}, ...labels.map((label) => html("th", { scope: "col" }, label)));

/** @type {(change: number, areBurdens: boolean) => HTMLElement} */
function changeCell(change, areBurdens) {
  const text = Math.abs(change) >= 5e-5 ? `${change < 0 ? "−" : "+"}${Math.abs(100 * change).toFixed(2)}%` : "";
  return html("td", { class: !areBurdens ? "" : change < 0 ? "better" : "worse" }, text);
}

/** @type {(lever: Lever, areBurdens: boolean, choose: (name: string) => void) => HTMLElement} */
function leverRow({ name, value, step, changes }, areBurdens, choose) {
  const digits = digitsFor(value, step);
  const button = html("button", { class: "link", title: "Go to its slider" }, name);
  button.addEventListener("click", () => choose(name));
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, button),
    html("td", { class: "faint" }, `${figure(value, digits)} → ${figure(value + step, digits)}`),
    ...changes.map((change) => changeCell(change, areBurdens)),
  );
}

/** @type {(share: number, burden: Burden) => HTMLElement} */
function barCell(share, burden) {
  const cell = html("td", { class: "bar", "data-burden": burden, title: share }, shareText(share));
  cell.style.setProperty("--share", String(Math.min(share, 1)));
  return cell;
}

/** @type {(share: Share) => HTMLElement} */
function partRow(share) {
  const { name, file, line, depth } = share.part;
  const label = html("th", { scope: "row", class: "part" }, name);
  label.style.setProperty("--depth", String(Math.min(depth, MOST_INDENT)));
  return html(
    "tr",
    {},
    label,
    html("td", { class: "faint", title: file }, String(line)),
    html("td", { title: share.runs }, figure(share.runs, 3)),
    ...BURDENS.map((burden) => barCell(share[burden], burden)),
  );
}

/**
 * They stay in the order of the text.
 * @type {(shares: Share[]) => Share[]}
 */
function heaviest(shares) {
  const weightOf = (/** @type {Share} */ share) => Math.max(share.failure, share.cost, share.time);
  const kept = new Set([...shares].sort((a, b) => weightOf(b) - weightOf(a)).slice(0, MOST_PARTS));
  return shares.filter((share) => kept.has(share));
}

/** @type {(explanation: Explanation | undefined, choose: (name: string) => void) => void} */
export function showTables(explanation, choose) {
  const { levers = [], shares = [], columns = [], areBurdens = true } = explanation ?? {};
  byId("ranking-head").replaceChildren(headOf(["value", "by a tenth", ...columns]));
  showList(
    "ranking",
    levers.slice(0, MOST_LEVERS).map((lever) => leverRow(lever, areBurdens, choose)),
  );
  showNote(
    "more-levers",
    levers.length > MOST_LEVERS ? `And ${levers.length - MOST_LEVERS} values that gain less.` : "",
  );
  showList("parts", heaviest(shares).map(partRow));
  showNote("more-parts", shares.length > MOST_PARTS ? `And ${shares.length - MOST_PARTS} smaller parts.` : "");
}
