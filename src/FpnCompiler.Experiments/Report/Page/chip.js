// The drawing of the chip: zooming it, finding its qubits, and marking parts of it.

class ChipPicture {
  /** @param {(qubit: number) => void} onChoice Called when a qubit is clicked. */
  constructor(onChoice) {
    this.svg = byId('chip', SVGSVGElement);
    this.view = this.svg.viewBox.baseVal;
    this.whole = { width: this.view.width, height: this.view.height };

    // In px on the screen. A press that moves further is a drag and no click.
    const mostClickTravel = 5;
    let travel = 0;
    this.svg.onpointerdown = () => {
      travel = 0;
    };
    this.svg.onpointermove = event => {
      if (event.buttons) {
        travel += Math.hypot(event.movementX, event.movementY);
        this.pan(event.movementX, event.movementY);
      } else {
        const qubit = network.qubits[this.qubitAt(event)];
        byId('picture', HTMLElement).title = qubit ? `${qubit.role} ${qubit.index}` : '';
      }
    };
    this.svg.onclick = event => {
      if (travel < mostClickTravel && this.qubitAt(event) >= 0) {
        onChoice(this.qubitAt(event));
      }
    };
    this.svg.onwheel = event => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, pointWithin(this.svg, event));
      }
    };
  }

  /**
   * @param {number} factor Above 1 to come closer, and 0 for the whole chip.
   * @param {{ x: number, y: number }} [fixed] The point that stays in place; by default the middle.
   */
  zoom(factor, fixed) {
    const mostZoom = 100;
    const { view, whole } = this;
    const { x, y } = fixed ?? { x: view.x + view.width / 2, y: view.y + view.height / 2 };
    const share = Math.min(1, Math.max(1 / mostZoom, view.width / whole.width / factor));
    const change = share * whole.width / view.width;
    view.x = x - (x - view.x) * change;
    view.y = y - (y - view.y) * change;
    view.width = share * whole.width;
    view.height = share * whole.height;
    this.pan(0, 0);
  }

  /**
   * Moves the drawing by px on the screen, as far as its edges allow.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const { view, whole } = this;
    const scale = this.svg.getScreenCTM()?.a ?? 1;
    view.x = Math.max(0, Math.min(whole.width - view.width, view.x - right / scale));
    view.y = Math.max(0, Math.min(whole.height - view.height, view.y - down / scale));
  }

  /**
   * The qubit under the pointer, or -1.
   * @param {MouseEvent} event
   */
  qubitAt(event) {
    const { x, y } = pointWithin(byId('overlay', SVGGElement), event);
    return network.qubits.findIndex(qubit => Math.hypot(qubit.x - x, qubit.y - y) < 2 * network.radius);
  }

  /**
   * Marks some qubits and couplers, and nothing else.
   * @param {number[]} qubits
   * @param {Pair[]} links
   */
  mark(qubits, links) {
    const d = links.map(([a, b]) => couplersAt[a].get(b)?.path ?? '').join('');
    const width = 0.45 * network.radius;
    const rings = qubits.map(qubit => network.qubits[qubit])
      .map(({ x, y }) => element('circle', { cx: x, cy: y, r: 1.6 * network.radius, 'stroke-width': width }));
    byId('marks', SVGGElement).replaceChildren(element('path', { d, 'stroke-width': width }), ...rings);
    this.showGates(null);
  }

  /** @param {string | null} id The layer of gates to show in place of any other. */
  showGates(id) {
    this.svg.querySelector('.gates.shown')?.classList.remove('shown');
    this.svg.classList.toggle('playing', id !== null);
    if (id !== null) {
      byId(id, SVGGElement).classList.add('shown');
    }
  }
}

/**
 * Where the pointer is, in the coordinates of an element.
 * @param {SVGGraphicsElement} within
 * @param {MouseEvent} event
 */
function pointWithin(within, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(within.getScreenCTM()?.inverse());
}
