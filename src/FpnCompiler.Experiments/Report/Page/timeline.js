// The round as a row of steps. A bar's height is the share of all qubits that act in the step.
function drawTimeline(choose) {
  const steps = network.phases.flatMap((phase, index) => {
    const measured = phase.ancillas.filter(isMeasured);
    return [
      { label: 'reset', phase: index + 1, colour: roleColours.proxy, qubits: phase.prepared.map(use => use.qubit), links: [] },
      ...phase.layers.flatMap((links, layer) => [
        { label: 'H', colour: roleColours.data, qubits: hadamardsBefore(layer), links: [] },
        { label: `CX ${layer + 1}`, colour: roleColours.flag, qubits: links.flat(), links },
      ].filter(step => step.qubits.length)),
      { label: 'measure', colour: roleColours.parity, qubits: measured.map(use => use.qubit), links: [] },
    ];
  });

  const width = 54, svg = picture(steps.length * width + 2, 190);
  steps.forEach((step, index) => {
    const x = index * width, height = 120 * step.qubits.length / count;
    const group = element('g', { class: 'step', tabindex: 0, role: 'button' },
      element('rect', { class: 'slot', x: x + 3, y: 40, width: width - 6, height: 120, fill: '#f0f3f7' }),
      element('rect', { x: x + 3, y: 160 - height, width: width - 6, height, fill: step.colour }),
      element('text', { x: x + width / 2, y: 155 - height }, step.links.length || step.qubits.length),
      element('text', { x: x + width / 2, y: 177 }, step.label));
    group.onclick = () => {
      svg.querySelector('.chosen')?.classList.remove('chosen');
      group.classList.add('chosen');
      choose(step);
    };
    group.onkeydown = event => event.key === 'Enter' && group.onclick();
    svg.append(group);
    if (step.phase) {
      svg.append(line(x + 1, 4, x + 1, 160, layerColours[0]), element('text', { x: x + 32, y: 16 }, `phase ${step.phase}`));
    }
  });
  return svg;
}
