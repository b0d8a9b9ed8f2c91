// Draws the chart where Graphviz has laid it out, and colours it.
/** @import { Burden, Chart, Drawn, Explanation, Panel, Placed, Share } from "./data" */
import { byId, svg, visible } from "./dom.js";
import { BURDENS } from "./explanation.js";
import { figure, percentage, shareText } from "./figure.js";

/** @typedef {{ drawn: Drawn, element: SVGElement }} Shown */

const POINTS_PER_INCH = 72;
const MARGIN = 6;
/** A wider chart scrolls, rather than shrink until it cannot be read. */
const LEAST_SCALE = 0.72;

/**
 * Graphviz has y upwards.
 * @type {(text: string) => number[]}
 */
const coordinates = (text) => text.split(",").map((each, index) => (index % 2 ? -each : +each));

/** @type {(look: string | undefined, width: number, height: number) => SVGElement} */
function outlineOf(look, width, height) {
  const [x, y] = [width / 2, height / 2];
  if (look === "decision") {
    return svg("path", {
      class: "outline",
      d: `M${-x},0 L${12 - x},${-y} H${x - 12} L${x},0 L${x - 12},${y} H${12 - x} Z`,
    });
  }
  return svg("rect", { class: "outline", x: -x, y: -y, width, height, rx: look === "step" || look === "proc" ? 7 : y });
}

/** @type {(drawn: Drawn, placed: Placed) => SVGElement} */
function drawNode({ look, label = "", kind = "" }, placed) {
  const [width, height] = [+placed.width * POINTS_PER_INCH, +placed.height * POINTS_PER_INCH];
  const attributes = { class: `node ${look}`, transform: `translate(${coordinates(placed.pos).join()})` };
  const node = svg("g", attributes, svg("title"), outlineOf(look, width, height));
  if (look === "proc")
    node.append(svg("path", { d: `M${7 - width / 2},${-height / 2} v${height} m${width - 14},0 v${-height}` }));
  if (look === "terminal") node.append(svg("text", { y: 3.5 }, label));
  if (look === "terminal" || look === "joint") return node;
  node.append(
    svg("text", { class: "label", y: -2, "data-room": width - 22 }, label),
    svg("text", { class: "detail", y: 13 }, svg("tspan", {}, kind), svg("tspan", { class: "share", dx: kind ? 6 : 0 })),
  );
  return node;
}

/** @type {(drawn: Drawn, placed: Placed) => SVGElement} */
function drawGroup({ label = "" }, placed) {
  const [left, bottom, right, top] = coordinates(placed.bb);
  return svg(
    "g",
    { class: "group" },
    svg("title"),
    svg("rect", { x: left, y: top, width: right - left, height: bottom - top, rx: 10 }),
    svg("text", { x: left + 9, y: top + 15 }, svg("tspan", {}, label), svg("tspan", { class: "share", dx: 6 })),
  );
}

/** @type {(from: number[], to: number[]) => SVGElement} */
function arrowhead([x, y], [tipX, tipY]) {
  const [sideX, sideY] = [(y - tipY) / 2, (tipX - x) / 2];
  return svg("polygon", { points: `${tipX},${tipY} ${x + sideX},${y + sideY} ${x - sideX},${y - sideY}` });
}

/**
 * A spline is its control points, after the tip of an arrow at its start ("s,x,y") or at its end ("e,x,y").
 * @type {(drawn: Drawn, placed: Placed) => SVGElement}
 */
function drawEdge({ look, label = "" }, placed) {
  const [tip, ...rest] = placed.pos.split(" ");
  const points = rest.map(coordinates);
  const edge = svg(
    "g",
    { class: `edge ${look}` },
    svg("path", { d: `M${points[0].join()} C${points.slice(1).join(" ")}` }),
    arrowhead(points[tip.startsWith("s") ? 0 : points.length - 1], coordinates(tip.slice(2))),
  );
  const [x, y] = coordinates(placed.lp ?? "0,0");
  if (placed.lp) edge.append(svg("text", { x, y: y + 4 }, label));
  return edge;
}

/**
 * The program could only guess how wide a label is in the reader's font.
 * @type {(picture: Element) => void}
 */
function squeezeLabels(picture) {
  const labels = [...picture.querySelectorAll("text")].filter((text) => text.dataset.room);
  for (const text of labels.filter((each) => each.getComputedTextLength() > Number(each.dataset.room))) {
    text.setAttribute("textLength", text.dataset.room ?? "");
    text.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}

/** @type {(chart: Chart, layout: Panel) => Shown[]} */
function drawPanel({ groups, edges, nodes }, layout) {
  /** @type {(all: Drawn[], draw: typeof drawNode) => Shown[]} */
  const drawAll = (all, draw) =>
    all.flatMap((drawn) => {
      const placed = layout.places[drawn.id];
      return placed && (placed.pos ?? placed.bb) ? [{ drawn, element: draw(drawn, placed) }] : [];
    });
  const shown = [...drawAll(edges, drawEdge), ...drawAll(groups, drawGroup), ...drawAll(nodes, drawNode)];
  const [, , right, top] = coordinates(layout.bb);
  const [width, height] = [right + 2 * MARGIN, 2 * MARGIN - top];
  const viewBox = `${-MARGIN} ${top - MARGIN} ${width} ${height}`;
  const picture = svg("svg", {
    viewBox,
    width,
    role: "img",
    "aria-label": "The workflow. A table below has its shares.",
  });
  picture.style.minWidth = `${LEAST_SCALE * width}px`;
  picture.append(...shown.map(({ element }) => element));
  byId("diagram").append(picture);
  return shown;
}

/** @type {(chart: Chart) => Shown[]} */
export function drawDiagram(chart) {
  const shown = chart.panels.flatMap((panel) => drawPanel(chart, panel));
  squeezeLabels(byId("diagram"));
  return shown;
}

/** @type {(share: Share) => string} */
function tooltipOf(share) {
  const burdens = BURDENS.map((burden) => `${shareText(share[burden]) || "none"} of the ${burden}`);
  return [`${visible(share.part.name)}, line ${share.part.line}`, `runs: ${figure(share.runs, 3)}`, ...burdens].join(
    "\n",
  );
}

/** @type {(element: Element, selector: string, text: string) => void} */
const setText = (element, selector, text) => element.querySelector(selector)?.replaceChildren(text);

/**
 * The colour goes by the square root of the share, so that a small one still shows.
 * @type {(shown: Shown[], explanation: Explanation | undefined, burden: Burden) => void}
 */
export function colourDiagram(shown, explanation, burden) {
  byId("workflow").dataset.burden = burden;
  for (const { drawn, element } of shown) {
    if (drawn.share !== undefined)
      setText(element, "text", explanation ? percentage(explanation.values[drawn.share]) : "");
    if (drawn.part === undefined) continue;
    const share = explanation?.shares[drawn.part];
    element.style.setProperty("--heat", String(Math.sqrt(Math.min(Math.max(share?.[burden] ?? 0, 0), 1))));
    setText(element, ".share", shareText(share?.[burden] ?? 0));
    setText(element, "title", share ? tooltipOf(share) : "");
  }
}
