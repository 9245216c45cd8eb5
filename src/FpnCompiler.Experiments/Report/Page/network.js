// The network's canvas, and the controls that tie the page together.

const canvas = byId('network'), hiddenRoles = new Set(), hiddenLayers = new Set(), flat = stressLayout();
const roleOf = qubit => network.qubits[qubit].roles[0];
let layout, view, marked = { qubits: [], links: [] }, chosen = 0;

function arrange() {
  layout = byId('view').value === 'rings' && network.checks.length ? ringLayout(network.checks[chosen].root) : flat;
  const range = values => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [range(layout.x), range(layout.y)];
  view = { x: (left + right) / 2, y: (top + bottom) / 2, span: 1.08 * Math.max(right - left, bottom - top, 1), zoom: 1 };
  const long = network.couplers.filter(([a, b]) => layout.closes(a, b)).length;
  [byId('long').textContent, byId('long').parentNode.hidden] = [long, long === 0];
}

const pixelsPerUnit = () => Math.min(canvas.clientWidth, canvas.clientHeight) * view.zoom / view.span;

function screenPoints() {
  const scale = pixelsPerUnit(), [x, y] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
  return network.qubits.map((_, q) => [x + (layout.x[q] - view.x) * scale, y + (layout.y[q] - view.y) * scale]);
}

function paint() {
  [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
  const pen = canvas.getContext('2d'), at = screenPoints(), shown = qubit => network.qubits[qubit].roles.some(role => !hiddenRoles.has(role));
  const size = Math.min(8, Math.max(1.2, view.zoom * canvas.clientWidth / Math.sqrt(count) / 10));
  pen.scale(devicePixelRatio, devicePixelRatio);
  function stroke([a, b], colour, width, alpha) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    pen.beginPath();
    pen.moveTo(...at[a]);
    pen.lineTo(...at[b]);
    pen.stroke();
  }

  function fill(qubit, colour, radius) {
    Object.assign(pen, { fillStyle: colour, globalAlpha: 1 });
    pen.fill(new Path2D(outline(roleOf(qubit), ...at[qubit], radius)));
  }

  for (const [a, b, layer] of network.couplers) {
    const far = layout.closes(a, b);
    if (!hiddenLayers.has(layer) && shown(a) && shown(b) && (!far || byId('far').checked)) {
      stroke([a, b], layerColour(layer), Math.min(1.6, size / 2.5), far ? 0.3 : 0.9);
    }
  }

  marked.links.forEach(link => stroke(link, '#1c2430', marked.links.length > 60 ? 1.4 : 3, 1));
  marked.qubits.forEach(qubit => fill(qubit, '#ffd24d', size + (marked.qubits.length > 60 ? size / 2 : 5)));
  at.forEach((_, qubit) => shown(qubit) && fill(qubit, roleColours[roleOf(qubit)], size));
  Object.assign(pen, { fillStyle: '#1c2430', font: '11px sans-serif' });
  at.forEach(([x, y], qubit) => size >= 8 && shown(qubit) && pen.fillText(network.qubits[qubit].index, x + 10, y - 7));
}

function fusionNote(check) {
  const outcomes = network.fused?.outcomes[check]?.map(qubit => network.qubits[qubit].index);
  return !outcomes ? '' : ` The phases are fused: the check is read from qubit ${outcomes.join(' + ')}, ` +
    'and the circuit also shows the gates of other checks on these qubits.';
}

function chooseCheck(index, recentre) {
  const check = network.checks[chosen = index], gadget = gadgetOf(check);
  const ancillas = role => gadget.nodes.filter(node => node.role === role).length;
  byId('check').value = index;
  byId('about').textContent = `${check.basis} check of weight ${check.weight ?? check.contacts.length}, in phase ${check.phase + 1}. ` +
    (network.bridges ? 'It is folded onto the top of this tree. The circuit also unfolds the phase before.'
      : `Flags: ${ancillas('flag')}. Proxies: ${check.proxies.length}.` + fusionNote(index));
  byId('gadget').replaceChildren(drawTree(gadget));
  byId('circuit').replaceChildren(drawCircuit(gadget, network.phases[check.phase]));
  document.querySelector('.step.chosen')?.classList.remove('chosen');
  marked = { qubits: gadget.nodes.map(node => node.qubit), links: gadget.links };
  if (recentre) arrange();
  paint();
}

function qubitAt(event) {
  const distances = screenPoints().map(([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
  const qubit = distances.reduce((best, distance, q) => distance < distances[best] ? q : best, 0);
  return distances[qubit] < 14 ? qubit : -1;
}

// Clicking a qubit again moves on to the next check that uses it.
function chooseQubit(qubit) {
  const uses = check => check.root === qubit || check.proxies.includes(qubit)
    || [...check.tree, ...check.contacts].some(pair => pair.includes(qubit));
  const users = network.checks.flatMap((check, index) => uses(check) ? [index] : []);
  if (users.length) chooseCheck(users.find(index => index > chosen && users.includes(chosen)) ?? users[0], false);
}

function zoom(factor, dx = 0, dy = 0) {
  const before = pixelsPerUnit();
  view.zoom = Math.min(200, Math.max(0.5, view.zoom * factor));
  view.x += dx / before - dx / pixelsPerUnit();
  view.y += dy / before - dy / pixelsPerUnit();
  paint();
}

function addSwitch(parent, hidden, key, text, swatch) {
  const box = element('input', { type: 'checkbox', checked: '' }), svg = picture(20, 16);
  box.onchange = () => {
    box.checked ? hidden.delete(key) : hidden.add(key);
    paint();
  };
  svg.append(swatch);
  byId(parent).append(element('label', {}, box, svg, ` ${text}`));
}

for (const role of Object.keys(roleColours)) {
  const total = network.qubits.filter(qubit => qubit.roles.includes(role)).length;
  if (total) addSwitch('roles', hiddenRoles, role, `${role} (${total})`, symbol(role, 10, 9, 5));
}

for (const layer of [...new Set(network.couplers.map(coupler => coupler[2]))].sort((a, b) => a - b)) {
  const total = network.couplers.filter(coupler => coupler[2] === layer).length;
  addSwitch('roles', hiddenLayers, layer, `layer ${layer} (${total} couplers)`, line(1, 9, 19, 9, layerColour(layer)));
}

let dragged = 0;
canvas.onpointerdown = () => dragged = 0;
canvas.onpointermove = event => {
  if (event.buttons) {
    dragged += Math.hypot(event.movementX, event.movementY);
    view.x -= event.movementX / pixelsPerUnit();
    view.y -= event.movementY / pixelsPerUnit();
    paint();
  } else {
    const qubit = network.qubits[qubitAt(event)];
    canvas.title = qubit ? `qubit ${qubit.index}: ${qubit.roles.join(', ')}` : '';
  }
};
canvas.onclick = event => dragged < 5 && chooseQubit(qubitAt(event));
canvas.onwheel = event => {
  if (event.ctrlKey || event.metaKey) {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
  }
};

byId('closer').onclick = () => zoom(1.6);
byId('further').onclick = () => zoom(1 / 1.6);
byId('far').onchange = window.onresize = paint;
byId('view').onchange = byId('centre').onclick = () => {
  arrange();
  paint();
};
network.checks.forEach((check, index) => byId('check').append(element('option', { value: index }, check.name)));
byId('check').onchange = () => chooseCheck(Number(byId('check').value), byId('view').value === 'rings');
byId('timeline').append(drawTimeline(step => {
  marked = step;
  paint();
}));

byId('view').value = flat.stress < 0.04 || count < 60 ? 'flat' : 'rings';
arrange();
network.checks.length ? chooseCheck(0, false) : paint();
