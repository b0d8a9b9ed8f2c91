// A slider for each value, with a field to type it in.
/** @import { Fraction, Point } from "./data" */
import { byId, control, html, showNote, visible } from "./dom.js";
import { approximate, readFraction, writeFraction } from "./fraction.js";
import { NOTCHES, placeOn, scaleAround, valueAt } from "./scale.js";

/** @typedef {{ move: (name: string, value: Fraction) => void, choose: (name: string) => void }} Listener */

const MOST_SLIDERS = 100;

/** @type {(value: Fraction) => string} */
function fieldText(value) {
  const text = writeFraction(value);
  const near = approximate(value);
  return text.includes("/") && Math.abs(1 - near) > 1e-4 ? String(Number(near.toPrecision(6))) : text;
}

/**
 * A long name breaks after a dot.
 * @type {(name: string) => HTMLElement}
 */
const labelOf = (name) =>
  html("span", { class: "name" }, ...name.split(/(?<=\.)/).flatMap((piece) => [piece, html("wbr")]));

class Slider {
  /** @param {string} name @param {Fraction} own @param {boolean} isChance @param {Listener} listener */
  constructor(name, own, isChance, listener) {
    this.name = name;
    this.own = this.value = own;
    this.isChance = isChance;
    this.scale = scaleAround(own, isChance);
    this.range = html("input", { type: "range", min: 0, max: NOTCHES, "aria-label": visible(name) });
    this.field = html("input", { type: "text", spellcheck: "false", "aria-label": `${visible(name)}, as a number` });
    this.row = html("li", { "data-name": name }, labelOf(name), this.range, this.field);
    this.range.addEventListener("input", () => listener.move(name, valueAt(this.scale, this.range.valueAsNumber)));
    this.field.addEventListener("change", () => this.takeTyped(listener));
    this.row.addEventListener("focusin", () => listener.choose(name));
    this.show(own);
  }

  /** What is no number is taken back, so that the field never disagrees with the figures. @param {Listener} listener */
  takeTyped(listener) {
    const value = readFraction(this.field.value);
    if (value && Math.abs(approximate(value)) < 1e300) listener.move(this.name, value);
    else {
      showNote("bad-number", `“${this.field.value}” is not a number such as 0.25, 25% or 1/4.`);
      this.show(this.value);
    }
  }

  /** A typed value beyond the ends gets a scale of its own. @param {Fraction} value */
  show(value) {
    const place = placeOn(this.scale, value);
    if (place < 0 || place > 1) this.scale = scaleAround(value, this.isChance);
    this.value = value;
    this.range.valueAsNumber = Math.round(NOTCHES * placeOn(this.scale, value));
    this.range.style.setProperty("--filled", `${(100 * this.range.valueAsNumber) / NOTCHES}%`);
    this.field.value = fieldText(value);
    this.range.setAttribute("aria-valuetext", this.field.value);
    this.row.classList.toggle("moved", value !== this.own);
  }

  reset() {
    this.scale = scaleAround(this.own, this.isChance);
    this.show(this.own);
  }
}

/** There may be thousands of values, so a slider is made only when it is listed. */
export class Sliders {
  /** @param {Point} values @param {Set<string>} chances @param {Listener} listener */
  constructor(values, chances, listener) {
    this.values = values;
    this.chances = chances;
    this.listener = listener;
    /** @type {Map<string, Slider>} */
    this.made = new Map();
    control("filter").addEventListener("input", () => this.list());
    this.list();
  }

  /** @param {string} name */
  get(name) {
    const own = /** @type {Fraction} */ (this.values.get(name));
    const slider = this.made.get(name) ?? new Slider(name, own, this.chances.has(name), this.listener);
    this.made.set(name, slider);
    return slider;
  }

  list() {
    const wanted = control("filter").value.toLowerCase();
    const names = [...this.values.keys()].filter((name) => visible(name).toLowerCase().includes(wanted));
    byId("sliders").replaceChildren(...names.slice(0, MOST_SLIDERS).map((name) => this.get(name).row));
    const more = names.length > MOST_SLIDERS ? `And ${names.length - MOST_SLIDERS} more: type a name to find one.` : "";
    showNote("more-sliders", names.length ? more : "No value has such a name.");
  }

  /** @param {string} name */
  focus(name) {
    const { row, range } = this.get(name);
    if (!row.isConnected) byId("sliders").prepend(row);
    range.focus();
  }

  /** @param {Point} moved @param {string} chosen */
  show(moved, chosen) {
    for (const [name, slider] of this.made) {
      const value = moved.get(name) ?? slider.own;
      if (value !== slider.value || name === chosen) slider.show(value);
      slider.row.classList.toggle("chosen", name === chosen);
    }
  }
}
