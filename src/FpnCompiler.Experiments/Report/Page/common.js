// ReportPage joins the scripts of this folder into one. This one holds what the others share.
'use strict';

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) {
    throw new Error(`The page has no element ${id}.`);
  }
  return found;
}

/** @type {Network} */
const network = JSON.parse(byId('data', HTMLElement).textContent ?? '');

/** For each qubit, its couplers by the qubit at the other end. */
const couplersAt = network.qubits.map(() => /** @type {Map<number, Coupler>} */ (new Map()));
for (const coupler of network.couplers) {
  const [a, b] = coupler.ends;
  couplersAt[a].set(b, coupler);
  couplersAt[b].set(a, coupler);
}

/**
 * An SVG element. Text goes in as text nodes, so no name is ever read as markup.
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function element(name, attributes = {}, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) {
    made.setAttribute(key, String(value));
  }
  made.append(...children);
  return made;
}

/**
 * A wide picture shrinks to fit, but only while its text stays legible.
 * @param {number} width
 * @param {number} height
 */
function picture(width, height) {
  return element('svg', { width, height, viewBox: `0 0 ${width} ${height}`, style: `min-width: ${0.65 * width}px` });
}

/**
 * @param {number} x1
 * @param {number} y1
 * @param {number} x2
 * @param {number} y2
 */
function line(x1, y1, x2, y2, stroke = '#8792a2') {
  return element('line', { x1, y1, x2, y2, stroke, 'stroke-width': 1.5 });
}

/**
 * A qubit in the shape of a role, and in the colour that it has on the chip.
 * @param {{ qubit: number, role: Role }} node
 * @param {number} x
 * @param {number} y
 * @param {number} r
 */
function symbol({ qubit, role }, x, y, r) {
  const outlines = {
    data: `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`,
    parity: `M${x - r} ${y - r}h${2 * r}v${2 * r}h${-2 * r}z`,
    flag: `M${x} ${y - 1.3 * r}l${1.2 * r} ${2.1 * r}h${-2.4 * r}z`,
    proxy: `M${x} ${y - 1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
  };
  return element('path', { d: outlines[role], fill: network.qubits[qubit].fill, stroke: '#1c2430' });
}
