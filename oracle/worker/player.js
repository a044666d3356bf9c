// The person at the keyboard. Given the same senses and seed, and a project that shows the same
// things, they do the same things.

import {randomStream} from './host/world.js';

const STAGE = {width: 480, height: 360};
const FIRST_ACTION_FRAME = 2;
const LONGEST_PAUSE = 12;
const LONGEST_KEY_PRESS = 6;
const FRAMES_TO_ANSWER = 2;
const FRAMES_PER_MOUSE_MOVE = 5;
const AIM_ATTEMPTS = 12;

/** @type {Map<string, string>} */
const BROWSER_KEYS = new Map([
  ['space', ' '],
  ['any', 'x'],
  ['enter', 'Enter'],
  ['left arrow', 'ArrowLeft'],
  ['right arrow', 'ArrowRight'],
  ['up arrow', 'ArrowUp'],
  ['down arrow', 'ArrowDown'],
]);

/** @typedef {{key: string} | {click: string}} Action */

export class Player {
  /** @type {string | null} The question on screen; empty if it is in a bubble. */
  prompt = null;
  #machine;
  #senses;
  #random;
  #frame = 0;
  #askedAt = 0;
  #pause;
  #mouseIsDown = false;
  /** @type {Action[]} */
  #repertoire;
  /** @type {Action[]} Those not yet tried in this round. */
  #untried = [];
  /** @type {string[]} */
  #answers;
  /** @type {{frame: number, release: () => void}[]} */
  #held = [];

  /**
   * @param {import('./host/machine.js').Machine} machine
   * @param {import('./senses.js').Senses} senses With none, the player only gives empty answers.
   * @param {{seed: number, ticks: number}} run
   */
  constructor(machine, senses, {seed, ticks}) {
    this.#machine = machine;
    this.#senses = senses;
    this.#random = randomStream(~seed);
    this.#answers = [...senses.answers].sort();
    this.#repertoire = [
      ...[...senses.keys].sort().map((key) => ({key})),
      ...[...senses.clicks].sort().map((click) => ({click})),
    ];
    // Leave time to try everything twice.
    const pause = Math.floor(ticks / (2 * this.#repertoire.length + 2));
    this.#pause = Math.min(Math.max(pause, 1), LONGEST_PAUSE);

    machine.runtime.on('QUESTION', (/** @type {string | null} */ question) => {
      if (question !== null) machine.world.events.push({event: 'prompt', question});
      this.prompt = question;
      this.#askedAt = this.#frame;
    });
    this.#mouse({x: STAGE.width / 2, y: STAGE.height / 2});
  }

  /**
   * Does what falls between the previous frame and this one.
   * @param {number} frame
   * @returns {boolean} Whether a question was answered, which resolves a promise.
   */
  act(frame) {
    this.#frame = frame;
    const due = this.#held.filter((held) => held.frame <= frame);
    this.#held = this.#held.filter((held) => held.frame > frame);
    for (const {release} of due) release();

    if (this.#senses.microphone) {
      this.#machine.runtime.audioEngine.loudness = Math.floor(101 * this.#random() ** 3);
    }
    if (this.#senses.mouse && !this.#mouseIsDown && frame % FRAMES_PER_MOUSE_MOVE === 1) {
      this.#mouse(this.#pointWithin({left: -240, right: 240, bottom: -180, top: 180}));
    }
    const sinceFirst = frame - FIRST_ACTION_FRAME;
    if (this.#repertoire.length > 0 && sinceFirst >= 0 && sinceFirst % this.#pause === 0) {
      if (this.#untried.length === 0) this.#untried = [...this.#repertoire];
      const [action] = this.#untried.splice(this.#below(this.#untried.length), 1);
      if ('key' in action) this.#press(action.key);
      else this.#click(action.click);
    }

    if (this.prompt === null || frame < this.#askedAt + FRAMES_TO_ANSWER) return false;
    this.prompt = null;
    this.#machine.runtime.emit('ANSWER', this.#answers[this.#below(this.#answers.length)] ?? '');
    return true;
  }

  /** @param {number} count */
  #below(count) {
    return Math.floor(this.#random() * count);
  }

  /** @param {string} name */
  #press(name) {
    const key = BROWSER_KEYS.get(name.toLowerCase()) ?? name.slice(0, 1);
    const post = (/** @type {boolean} */ isDown) =>
      this.#machine.vm.postIOData('keyboard', {key, isDown});
    const frame = this.#frame + 1 + this.#below(LONGEST_KEY_PRESS);
    this.#held.push({frame, release: () => post(false)});
    post(true);
  }

  /** @param {string} name */
  #click(name) {
    const {runtime, renderer} = this.#machine;
    const shown = runtime.targets.filter(
      (/** @type {any} */ it) => it.visible && it.getName() === name,
    );
    const target = shown[this.#below(shown.length)] ?? runtime.getTargetForStage();
    const box = renderer._allDrawables[target.drawableID].getAABB();
    box.clamp(-240, 240, -180, 180);
    // Look for a spot where the target is neither transparent nor covered.
    let point = this.#pointWithin(box);
    for (let attempt = 1; attempt < AIM_ATTEMPTS; attempt++) {
      if (runtime.ioDevices.mouse._pickTarget(point.x, point.y) === target) break;
      point = this.#pointWithin(box);
    }
    this.#held.push({frame: this.#frame + 1, release: () => this.#mouse(point, false)});
    this.#mouse(point, true);
  }

  /**
   * A random point of a box on the stage, in the canvas's coordinates.
   * @param {{left: number, right: number, bottom: number, top: number}} box
   */
  #pointWithin({left, right, bottom, top}) {
    return {
      x: Math.round(STAGE.width / 2 + left + this.#random() * (right - left)),
      y: Math.round(STAGE.height / 2 - top + this.#random() * (top - bottom)),
    };
  }

  /**
   * @param {{x: number, y: number}} point
   * @param {boolean} [isDown]
   */
  #mouse(point, isDown) {
    this.#mouseIsDown = isDown ?? this.#mouseIsDown;
    const canvas = {canvasWidth: STAGE.width, canvasHeight: STAGE.height};
    this.#machine.vm.postIOData('mouse', {...point, ...canvas, isDown});
  }
}
