// Plays a round on the chip, step by step.

class Player {
  /** @param {ChipPicture} chip */
  constructor(chip) {
    this.chip = chip;
    this.round = 0;

    /** The step that is shown, or -1. */
    this.step = -1;

    /** @type {number | undefined} */
    this.timer = undefined;
    byId('back', HTMLButtonElement).onclick = () => this.stopAt(Math.max(this.step, 0) - 1);
    byId('forward', HTMLButtonElement).onclick = () => this.stopAt(this.step + 1);
    byId('play', HTMLButtonElement).onclick = () => this.timer === undefined ? this.play() : this.pause();
  }

  get steps() {
    return network.rounds[this.round].steps;
  }

  /** @param {number} round */
  load(round) {
    this.round = round;
    const buttons = this.steps.map((step, index) => {
      const button = document.createElement('button');
      button.textContent = `${index + 1}`;
      button.title = `${step.name} ${step.span}`;
      button.style.flexGrow = `${step.ns ?? 1}`;
      button.style.borderBottomColor = step.fill;
      button.onclick = () => this.stopAt(index);
      return button;
    });
    byId('timeline', HTMLElement).replaceChildren(...buttons);
    for (const id of ['back', 'play', 'forward']) {
      byId(id, HTMLButtonElement).disabled = buttons.length === 0;
    }
    this.leave();
  }

  /** Goes back to the chip without gates. */
  leave() {
    this.pause();
    this.step = -1;
    this.chip.showGates(null);
    const count = this.steps.length;
    this.say(count > 0 ? `${count} steps` : 'The steps are read from the Stim circuit, which is not in the folder.');
  }

  play() {
    const stepMs = 700;
    this.show(this.step + 1);
    this.timer = window.setInterval(() => this.show(this.step + 1), stepMs);
    byId('play', HTMLButtonElement).textContent = 'Pause';
  }

  pause() {
    window.clearInterval(this.timer);
    this.timer = undefined;
    byId('play', HTMLButtonElement).textContent = 'Play';
  }

  /** @param {number} index */
  stopAt(index) {
    this.pause();
    this.show(index);
  }

  /** @param {number} index The round repeats, so it may be one past either end. */
  show(index) {
    const count = this.steps.length;
    this.step = (index + count) % count;
    const { name, span, count: operations } = this.steps[this.step];
    this.chip.showGates(`step-${this.round}-${this.step}`);
    this.say(`Step ${this.step + 1} of ${count}: ${name} × ${operations}${span ? `, ${span}` : ''}`);
  }

  /** @param {string} text */
  say(text) {
    byId('now', HTMLOutputElement).textContent = text;
    for (const [index, button] of [...byId('timeline', HTMLElement).children].entries()) {
      button.setAttribute('aria-pressed', `${index === this.step}`);
    }
  }
}
