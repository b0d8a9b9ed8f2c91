// Holds what the reader has moved and chosen, and has everything shown again when that changes.
/** @import { Burden, Data, Explanation, Findings, Formulas, Fraction, Point } from "./data" */
import { commandFor } from "./command.js";
import { sampleCurve, showCurve } from "./curve.js";
import { colourDiagram, drawDiagram } from "./diagram.js";
import { byId, control, html, showList, showNote, visible } from "./dom.js";
import { resultText } from "./figure.js";
import { Model, ownFindings } from "./model.js";
import { showFindings } from "./results.js";
import { placeOn, probabilitiesIn } from "./scale.js";
import { Sliders } from "./sliders.js";
import { showTables } from "./tables.js";

/** A longer tape gets a coarser curve. */
const MOST_STEPS_FOR_A_FINE_CURVE = 5000;

class WhatIf {
  /** @param {Data} data @param {Formulas} formulas */
  constructor(data, formulas) {
    this.data = data;
    this.model = new Model(formulas, ownFindings(data));
    /** @type {Point} */
    this.moved = new Map();
    /** @type {Findings | undefined} */
    this.findings = undefined;
    /** @type {Explanation | undefined} */
    this.explanation = undefined;
    /** The curve stays as it is while its own slider moves. @type {ReturnType<typeof sampleCurve>} */
    this.samples = [];
    /** @type {import("./data").Scale | undefined} */
    this.sampledScale = undefined;
    this.chosen = this.model.values.keys().next().value ?? "";
    this.diagram = data.chart ? drawDiagram(data.chart) : [];
    this.sliders = new Sliders(this.model.values, probabilitiesIn(formulas.guarded), this);
  }

  listen() {
    byId("burden").addEventListener("change", () => this.colour());
    byId("plotted").addEventListener("change", () => this.plot());
    byId("reset").addEventListener("click", () => this.reset());
  }

  /** @param {string} name @param {Fraction} value */
  move(name, value) {
    this.moved = this.model.move(this.moved, name, value);
    if (name !== this.chosen) this.sampledScale = undefined;
    this.chosen = name;
    this.recompute();
  }

  /** @param {string} name */
  choose(name) {
    if (name === this.chosen) return;
    this.chosen = name;
    this.sampledScale = undefined;
    this.plot();
  }

  reset() {
    this.moved = new Map();
    for (const slider of this.sliders.made.values()) slider.reset();
    this.recompute();
  }

  recompute() {
    const point = this.model.complete(this.moved);
    const findings = this.model.check(point);
    this.explanation = findings && this.model.explain(point, findings);
    this.findings = this.explanation && findings;
    byId("not-valid").hidden = this.findings !== undefined;
    byId("command").textContent = byId("command-instead").textContent = commandFor(this.data, point);
    showNote("bad-number", "");
    showNote(
      "moved",
      this.moved.size ? `what if: ${this.moved.size} value${this.moved.size === 1 ? "" : "s"} moved` : "",
    );
    showFindings(this.findings, this.model.own.results, this.data.currency);
    showTables(this.explanation, (name) => this.sliders.focus(name));
    this.colour();
    this.plot();
  }

  colour() {
    const checked = /** @type {HTMLInputElement} */ (byId("burden").querySelector(":checked"));
    colourDiagram(this.diagram, this.explanation, /** @type {Burden} */ (checked.value));
  }

  /** @param {import("./data").Scale} scale */
  sample(scale) {
    const { model } = this;
    const stride = model.guarded.steps.length > MOST_STEPS_FOR_A_FINE_CURVE ? 10 : 2;
    this.samples = sampleCurve(scale, stride, (value) =>
      model.check(model.complete(model.move(this.moved, this.chosen, value))),
    );
    this.sampledScale = scale;
  }

  plot() {
    if (!this.model.values.size) return;
    this.sliders.show(this.moved, this.chosen);
    const { findings, data } = this;
    const { scale, value } = this.sliders.get(this.chosen);
    const result = control("plotted").value;
    if (scale !== this.sampledScale) this.sample(scale);
    showCurve({
      result,
      currency: data.currency,
      scale,
      samples: this.samples,
      now: { place: placeOn(scale, value), findings },
    });
    showNote("against", this.chosen);
    showNote("reading", findings ? resultText(result, findings.results, data.currency) : "not valid here");
  }
}

/** @type {(data: Data, formulas: Formulas) => void} */
function startWhatIf(data, formulas) {
  const { counts, guarded } = formulas;
  byId("plotted").append(...guarded.outputs.slice(0, 200).map(({ name }) => html("option", { value: name }, name)));
  showNote(
    "counts",
    counts.length ? `A count has no slider: ${counts.slice(0, 20).join(", ")}${counts.length > 20 ? ", …" : "."}` : "",
  );
  const page = new WhatIf(data, formulas);
  if (!page.model.values.size)
    showNote("no-sliders", "There are no sliders: the workflow has no value that can be moved.");
  byId("controls").hidden = !page.model.values.size;
  page.listen();
  page.recompute();
}

/** @type {(data: Data) => void} */
function showWithoutFormulas(data) {
  const findings = ownFindings(data);
  showFindings(findings, findings.results, data.currency);
  showList("explanation", data.explanation ? [new Text(data.explanation.replace(/^\n/, ""))] : []);
  showNote(
    "no-sliders",
    `There are no sliders${data.explanation ? "" : " and no ranking"}: ${data.whyNoSliders}. Add --set NAME=VALUE to this command instead.`,
  );
  byId("command").textContent = commandFor(data, new Map());
}

/** @type {(data: Data) => void} */
function start(data) {
  const { guarded, probed, counts } = data;
  document.title = `${visible(data.file)} · sidecar`;
  showNote("file", data.file);
  showNote(
    "version",
    `Made by sidecar ${data.version}. Figures are expected values, and take failures to be independent.`,
  );
  showList(
    "warnings",
    data.warnings.map((warning) => html("li", {}, warning)),
  );
  showNote("no-chart", data.chart ? "" : `There is no diagram: ${data.whyNoChart}.`);
  for (const id of ["diagram", "burden", "legend"]) byId(id).hidden = !data.chart;
  if (guarded && probed && counts) startWhatIf(data, { guarded, probed, counts });
  else showWithoutFormulas(data);
}

start(JSON.parse(byId("data").textContent ?? ""));
