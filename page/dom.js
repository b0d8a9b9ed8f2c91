// Makes elements. Text goes in as text nodes and never as markup, so a name can only ever be shown.

/** @typedef {Record<string, string | number>} Attributes */

/** Control characters, and those that would turn round the text after them. */
export const UNSEEN = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** @type {(character: string) => string} */
export const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** @type {(text: string) => string} */
export const visible = (text) => text.replace(UNSEEN, (character) => (character === "\n" ? "\\n" : escaped(character)));

/** @type {<Made extends Element>(made: Made, attributes: Attributes, children: (Node | string)[]) => Made} */
function fill(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(typeof child === "string" ? visible(child) : child);
  return made;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * The namespace is a name, and nothing is fetched from it.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => HTMLInputElement | HTMLSelectElement} */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Fills an element, and hides the section round it if there is nothing to show.
 * @type {(id: string, children: Node[]) => void}
 */
export function showList(id, children) {
  byId(id).replaceChildren(...children);
  byId(id).closest("section")?.toggleAttribute("hidden", !children.length);
}

/** @type {(id: string, text: string) => void} */
export function showNote(id, text) {
  byId(id).textContent = visible(text);
  byId(id).hidden = !text;
}
