// A check's gadget: its tree of ancillas, and what the page says of it.

/**
 * The qubits after one on a shortest way to another, through proxies only.
 * @param {number} start
 * @param {number} end
 * @param {Set<number>} proxies
 */
function route(start, end, proxies) {
  const ways = new Map([[start, /** @type {number[]} */ ([])]]);
  for (const [qubit, way] of ways) {
    if (couplersAt[qubit].has(end)) {
      return [...way, end];
    }
    for (const next of couplersAt[qubit].keys()) {
      if (proxies.has(next) && !ways.has(next)) {
        ways.set(next, [...way, next]);
      }
    }
  }
  return [end];
}

/**
 * The tree, with each relayed link spelt out through its proxies.
 * @param {Check} check
 * @returns {Gadget}
 */
function gadgetOf(check) {
  const proxies = new Set(network.bridges ?? check.proxies);
  const seen = new Set([check.root]);
  /** @type {TreeNode} */
  const root = { qubit: check.root, role: 'parity', children: [], x: 0, y: 0 };
  /** @type {Gadget} */
  const gadget = { root, nodes: [root], links: [] };

  /** @type {(parent: TreeNode, qubit: number, role: Role) => TreeNode} */
  const childOf = (parent, qubit, role) => {
    let child = parent.children.find(other => other.qubit === qubit);
    if (!child) {
      child = { qubit, role: proxies.has(qubit) ? 'proxy' : role, children: [], x: 0, y: 0 };
      parent.children.push(child);
      gadget.nodes.push(child);
      gadget.links.push([parent.qubit, qubit]);
    }
    return child;
  };

  /** @type {(node: TreeNode, pairs: Pair[], role: Role) => void} */
  const follow = (node, pairs, role) => {
    for (const [from, to] of pairs) {
      if (from === node.qubit && !seen.has(to)) {
        seen.add(to);
        grow(route(from, to, proxies).reduce((parent, qubit) => childOf(parent, qubit, role), node));
      }
    }
  };

  /** @type {(node: TreeNode) => void} */
  const grow = node => {
    follow(node, check.tree, 'flag');
    follow(node, check.contacts, 'data');
  };

  grow(root);
  return gadget;
}

/** @param {Gadget} gadget */
function drawTree({ root, nodes }) {
  const leafSpacing = 46;
  const levelSpacing = 62;
  let leaves = 0;

  /** @type {(node: TreeNode, level: number) => void} */
  const settle = (node, level) => {
    const { children } = node;
    children.forEach(child => settle(child, level + 1));
    node.y = 20 + levelSpacing * level;
    if (children.length > 0) {
      node.x = (children[0].x + children[children.length - 1].x) / 2;
    } else {
      node.x = 36 + leafSpacing * leaves;
      leaves++;
    }
  };

  settle(root, 0);
  const svg = picture(leafSpacing * leaves + 50, Math.max(...nodes.map(node => node.y)) + 34);
  svg.append(...nodes.flatMap(node => node.children.map(child => line(node.x, node.y, child.x, child.y))));
  for (const node of nodes) {
    const label = node.children.length > 0 ? { x: node.x + 26, y: node.y } : { x: node.x, y: node.y + 24 };
    svg.append(symbol(node, node.x, node.y, 8), element('text', label, `${network.qubits[node.qubit].index}`));
  }
  return svg;
}

/**
 * @param {Round} round
 * @param {number} index The check's.
 */
function describeCheck(round, index) {
  const check = round.checks[index];
  const opening = `${check.basis} check of weight ${check.weight}, in phase ${check.phase + 1}.`;
  if (network.bridges) {
    return `${opening} It is folded onto the top of this tree. The circuit also unfolds the phase before.`;
  }

  const outcomes = round.fused?.outcomes[index]?.map(qubit => network.qubits[qubit].index);
  const fusion = !outcomes ? '' : ` The phases are fused: the check is read from qubit ${outcomes.join(' + ')}, `
    + 'and the circuit also shows the gates of other checks on these qubits.';
  return `${opening} Flags: ${check.tree.length}. Proxies: ${check.proxies.length}.${fusion}`;
}
