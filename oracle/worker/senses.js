// Reads from a project's hats and sensing blocks which inputs it can react to.

const MOUSE_MENUS = new Set(['TO', 'TOWARDS', 'DISTANCETOMENU', 'TOUCHINGOBJECTMENU']);
const MOUSE_BLOCKS = new Set(['sensing_mousex', 'sensing_mousey', 'sensing_mousedown']);
const COMPARISONS = new Set(['operator_equals', 'operator_gt', 'operator_lt', 'operator_contains']);
const GAME_KEYS = ['space', 'left arrow', 'right arrow', 'up arrow', 'down arrow'];
const STOCK_ANSWERS = ['1', '10', 'yes'];

/** The inputs that any of the projects added so far can react to. */
export class Senses {
  /** @type {Set<string>} */
  keys = new Set();
  /** @type {Set<string>} Names of the sprites, or the stage, worth pointing at and clicking. */
  clicks = new Set();
  /** @type {Set<string>} */
  answers = new Set();
  mouse = false;
  microphone = false;

  get any() {
    return (
      this.keys.size + this.clicks.size + this.answers.size > 0 || this.mouse || this.microphone
    );
  }

  /** @param {any} runtime */
  add(runtime) {
    for (const target of runtime.targets) {
      for (const block of Object.values(target.blocks._blocks)) this.#addBlock(target, block);
    }
  }

  /**
   * @param {any} target
   * @param {any} block
   */
  #addBlock(target, block) {
    const {opcode, fields, inputs} = block;
    const operand = (/** @type {any} */ input) => target.blocks.getBlock(input?.block);

    if (fields.KEY_OPTION) this.keys.add(String(fields.KEY_OPTION.value));
    if (opcode === 'sensing_keypressed' && !operand(inputs.KEY_OPTION)?.fields.KEY_OPTION) {
      for (const key of GAME_KEYS) this.keys.add(key);
    }

    let followsMouse = MOUSE_BLOCKS.has(opcode);
    for (const name in fields)
      followsMouse ||= MOUSE_MENUS.has(name) && fields[name].value === '_mouse_';
    this.mouse ||= followsMouse;
    const clickHat =
      opcode === 'event_whenthisspriteclicked' || opcode === 'event_whenstageclicked';
    if (clickHat || followsMouse) this.clicks.add(target.getName());

    this.microphone ||=
      opcode === 'sensing_loudness' ||
      opcode === 'sensing_loud' ||
      String(fields.WHENGREATERTHANMENU?.value).toLowerCase() === 'loudness';

    if (opcode === 'sensing_answer') for (const answer of STOCK_ANSWERS) this.answers.add(answer);
    if (COMPARISONS.has(opcode)) {
      const operands = Object.values(inputs).map(operand);
      if (operands.some((it) => it?.opcode === 'sensing_answer')) {
        for (const it of operands)
          if (it?.fields.TEXT) this.answers.add(String(it.fields.TEXT.value));
      }
    }
  }
}
