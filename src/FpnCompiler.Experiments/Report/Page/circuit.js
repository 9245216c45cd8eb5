// The gates of a phase that fall on a gadget's qubits, as a circuit diagram.

/**
 * How an ancilla is measured, if it is. Only a fused round has H gates between its layers and measures its proxies.
 * @param {Round} round
 * @param {Use | undefined} use
 */
function measurementOf(round, use) {
  if (!use || (use.role === 'proxy' && !round.fused)) {
    return '';
  }
  const turns = (round.fused?.hadamards ?? []).filter(qubits => qubits.includes(use.qubit)).length;
  return (use.basis === 'X') === (turns % 2 === 0) ? 'MX' : 'MZ';
}

/**
 * Draws one layer. Gates whose spans overlap stand side by side.
 * @param {Element} parent
 * @param {Pair[]} gates The heights of each control and target.
 * @param {number} left
 * @returns {number} The layer's width.
 */
function drawLayer(parent, gates, left) {
  const laneWidth = 18;
  /** @type {number[]} How far down each lane is taken. */
  const lanes = [];
  for (const [control, target] of gates.sort((a, b) => Math.min(...a) - Math.min(...b))) {
    const free = lanes.findIndex(end => end < Math.min(control, target));
    const lane = free < 0 ? lanes.length : free;
    const x = left + laneWidth * (lane + 1);
    lanes[lane] = Math.max(control, target);
    parent.append(
      element('circle', { cx: x, cy: target, r: 7, fill: 'none', stroke: 'black', 'stroke-width': 1.5 }),
      line(x, control, x, target + 7 * Math.sign(target - control), 'black'),
      line(x - 7, target, x + 7, target, 'black'),
      element('circle', { cx: x, cy: control, r: 3.5 }));
  }
  return laneWidth * (1 + Math.max(1, lanes.length));
}

/**
 * @param {Gadget} gadget
 * @param {Round} round
 * @param {Phase} phase
 */
function drawCircuit({ nodes }, round, phase) {
  const wires = [...new Map(nodes.map(node => [node.qubit, node])).values()];
  const rows = new Map(wires.map((node, row) => [node.qubit, 36 + 24 * row]));
  const height = 24 * wires.length + 30;
  const bands = element('g');
  const gates = element('g');

  /** @param {number[]} qubits */
  const heightsOf = qubits => qubits.flatMap(qubit => rows.get(qubit) ?? []);
  let left = 150;
  phase.layers.forEach((layer, step) => {
    const turned = heightsOf(round.fused?.hadamards[step] ?? []);
    for (const y of turned) {
      gates.append(
        element('rect', { x: left + 4, y: y - 8, width: 16, height: 16, fill: 'white', stroke: 'black' }),
        element('text', { x: left + 12, y: y + 4 }, 'H'));
    }
    left += turned.length > 0 ? 24 : 0;

    const own = /** @type {Pair[]} */ (layer.map(heightsOf).filter(ends => ends.length === 2));
    const width = drawLayer(gates, own, left);
    bands.append(
      element('rect', { x: left, width, height, fill: step % 2 ? 'white' : '#f0f3f7' }),
      element('text', { x: left + width / 2, y: 15 }, `${step + 1}`));
    left += width;
  });

  const svg = picture(left + 50, height);
  svg.append(bands);
  for (const node of wires) {
    const [y] = heightsOf([node.qubit]);
    const use = phase.ancillas.find(other => other.qubit === node.qubit);
    const fresh = phase.prepared.find(other => other.qubit === node.qubit);
    const name = `${node.role} ${network.qubits[node.qubit].index}`;
    svg.append(
      line(fresh ? 140 : 112, y, left + (use ? 8 : 40), y),
      symbol(node, 10, y, 5),
      element('text', { x: 22, y: y + 4, style: 'text-anchor: start' }, name),
      element('text', { x: 125, y: y + 4 }, !fresh ? '' : fresh.basis === 'X' ? '|+⟩' : '|0⟩'),
      element('text', { x: left + 24, y: y + 4 }, measurementOf(round, use)));
  }
  svg.append(gates);
  return svg;
}
