// A check's gadget: its tree of ancillas, and the gates of the round that fall on its qubits.

// Only a fused round has H gates between its layers, and only it measures its proxies.
const hadamardsBefore = layer => network.fused?.hadamards[layer] ?? [];
const isMeasured = use => use.role !== 'proxy' || Boolean(network.fused);

function measuredBasis(use) {
  const turns = (network.fused?.hadamards ?? []).filter(qubits => qubits.includes(use.qubit)).length;
  return turns % 2 === 0 ? use.basis : use.basis === 'X' ? 'Z' : 'X';
}

// The gadget as a tree of {qubit, role, children}, with each relayed link spelt out through its proxies.
function gadgetOf(check) {
  const proxies = new Set(network.bridges ?? check.proxies), seen = new Set([check.root]), links = [];
  function grow(node) {
    const below = (pairs, role) => pairs.filter(([from, to]) => from === node.qubit && !seen.has(to)).map(([, to]) => [to, role]);
    for (const [target, role] of [...below(check.tree, 'flag'), ...below(check.contacts, 'data')]) {
      seen.add(target);
      const { parent } = search(node.qubit, neighbours, qubit => proxies.has(qubit)), route = [target];
      while (parent[route[0]] >= 0 && parent[route[0]] !== node.qubit) route.unshift(parent[route[0]]);
      let at = node;
      for (const qubit of route) {
        let child = at.children.find(other => other.qubit === qubit);
        if (!child) {
          at.children.push(child = { qubit, role: qubit === target && !proxies.has(qubit) ? role : 'proxy', children: [] });
          links.push([at.qubit, qubit]);
        }
        at = child;
      }
      grow(at);
    }
    return node;
  }

  const root = grow({ qubit: check.root, role: 'parity', children: [] });
  const walk = node => [node, ...node.children.flatMap(walk)];
  return { root, links, nodes: walk(root) };
}

function drawTree({ root }) {
  let leaves = 0, levels = 0;
  (function place(node, level) {
    node.children.forEach(child => place(child, level + 1));
    node.x = node.children.length ? (node.children[0].x + node.children.at(-1).x) / 2 : 36 + 46 * leaves++;
    node.y = 20 + 62 * level;
    levels = Math.max(levels, level);
  })(root, 0);

  const svg = picture(46 * leaves + 50, 62 * levels + 54);
  (function draw(node) {
    node.children.forEach(child => svg.append(line(node.x, node.y, child.x, child.y, layerColours[0])));
    node.children.forEach(draw);
    const beside = node.children.length > 0;
    svg.append(
      symbol(node.role, node.x, node.y, 8),
      element('text', { x: node.x + (beside ? 26 : 0), y: node.y + (beside ? 0 : 24) }, network.qubits[node.qubit].index));
  })(root);
  return svg;
}

function drawCircuit({ nodes }, phase) {
  const wires = [...new Map(nodes.map(node => [node.qubit, node])).values()];
  const rows = new Map(wires.map((node, row) => [node.qubit, 36 + 24 * row])), height = 24 * wires.length + 30;
  const bands = element('g'), gates = element('g');
  let left = 150;
  phase.layers.forEach((layer, step) => {
    const turned = hadamardsBefore(step).filter(qubit => rows.has(qubit)).map(qubit => rows.get(qubit));
    for (const y of turned) {
      gates.append(
        element('rect', { x: left + 4, y: y - 8, width: 16, height: 16, fill: 'white', stroke: 'black' }),
        element('text', { x: left + 12, y: y + 4 }, 'H'));
    }
    left += turned.length ? 24 : 0;

    // Gates of one layer whose spans overlap stand side by side.
    const lanes = [];
    const own = layer.filter(([a, b]) => rows.has(a) && rows.has(b)).map(([a, b]) => [rows.get(a), rows.get(b)]);
    for (const [control, target] of own.sort((a, b) => Math.min(...a) - Math.min(...b))) {
      const free = lanes.findIndex(end => end < Math.min(control, target)), lane = free < 0 ? lanes.length : free, x = left + 18 + 18 * lane;
      lanes[lane] = Math.max(control, target);
      gates.append(
        element('circle', { cx: x, cy: target, r: 7, fill: 'none', stroke: 'black', 'stroke-width': 1.5 }),
        line(x, control, x, target + 7 * Math.sign(target - control), 'black'),
        line(x - 7, target, x + 7, target, 'black'),
        element('circle', { cx: x, cy: control, r: 3.5 }));
    }

    const width = 18 + 18 * Math.max(1, lanes.length);
    bands.append(element('rect', { x: left, width, height, fill: step % 2 ? 'white' : '#f0f3f7' }));
    bands.append(element('text', { x: left + width / 2, y: 15 }, step + 1));
    left += width;
  });

  const svg = picture(left + 50, height), uses = new Map(phase.ancillas.map(use => [use.qubit, use]));
  svg.append(bands);
  for (const { qubit, role } of wires) {
    const y = rows.get(qubit), use = uses.get(qubit), fresh = phase.prepared.find(other => other.qubit === qubit);
    svg.append(
      line(fresh ? 140 : 112, y, left + (use ? 8 : 40), y, layerColours[0]),
      symbol(role, 10, y, 5),
      element('text', { x: 22, y: y + 4, style: 'text-anchor: start' }, `${role} ${network.qubits[qubit].index}`),
      element('text', { x: 125, y: y + 4 }, !fresh ? '' : fresh.basis === 'X' ? '|+⟩' : '|0⟩'),
      element('text', { x: left + 24, y: y + 4 }, use && isMeasured(use) ? `M${measuredBasis(use)}` : ''));
  }
  svg.append(gates);
  return svg;
}
