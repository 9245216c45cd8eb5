// The controls that tie the page together.

const chipPicture = new ChipPicture(chooseQubit);
const player = new Player(chipPicture);
const roundChoice = byId('round', HTMLSelectElement);
const checkChoice = byId('check', HTMLSelectElement);
const layerChoice = byId('layer', HTMLSelectElement);

function chooseRound() {
  checkChoice.replaceChildren();
  network.rounds[roundChoice.selectedIndex].checks.forEach(check => checkChoice.add(new Option(check.name)));
  player.load(roundChoice.selectedIndex);
  chooseCheck();
}

function chooseCheck() {
  const round = network.rounds[roundChoice.selectedIndex];
  const check = round.checks[checkChoice.selectedIndex];
  if (!check) {
    return;
  }

  const gadget = gadgetOf(check);
  byId('about', HTMLElement).textContent = describeCheck(round, checkChoice.selectedIndex);
  byId('gadget', HTMLElement).replaceChildren(drawTree(gadget));
  byId('circuit', HTMLElement).replaceChildren(drawCircuit(gadget, round, round.phases[check.phase]));
  layerChoice.value = '';
  player.leave();
  chipPicture.mark(gadget.nodes.map(node => node.qubit), gadget.links);
}

/**
 * Clicking a qubit again moves on to the next check that uses it.
 * @param {number} qubit
 */
function chooseQubit(qubit) {
  /** @param {Check} check */
  const uses = check => [check.root, ...check.proxies, ...check.tree.flat(), ...check.contacts.flat()].includes(qubit);
  const users = network.rounds[roundChoice.selectedIndex].checks.flatMap((check, index) => uses(check) ? [index] : []);
  if (users.length > 0) {
    checkChoice.selectedIndex = users[(users.indexOf(checkChoice.selectedIndex) + 1) % users.length];
    chooseCheck();
  }
}

function chooseLayer() {
  player.leave();
  const couplers = network.couplers.filter(coupler => `${coupler.layer}` === layerChoice.value);
  chipPicture.mark([], couplers.map(coupler => coupler.ends));
}

for (const layer of [...new Set(network.couplers.map(coupler => coupler.layer))].sort((a, b) => a - b)) {
  const count = network.couplers.filter(coupler => coupler.layer === layer).length;
  layerChoice.add(new Option(`${layer} (${count} couplers)`, `${layer}`));
}

network.rounds.forEach(round => roundChoice.add(new Option(round.name)));
byId('rounds', HTMLElement).hidden = network.rounds.length === 1;
byId('layers', HTMLElement).hidden = network.couplers.every(coupler => coupler.layer === 0);
byId('closer', HTMLButtonElement).onclick = () => chipPicture.zoom(1.6);
byId('further', HTMLButtonElement).onclick = () => chipPicture.zoom(1 / 1.6);
byId('whole', HTMLButtonElement).onclick = () => chipPicture.zoom(0);
roundChoice.onchange = chooseRound;
checkChoice.onchange = chooseCheck;
layerChoice.onchange = chooseLayer;
chooseRound();
