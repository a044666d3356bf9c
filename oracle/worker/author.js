// An author's next steps in the editor, through the calls that the editor makes to the VM. Each
// step leaves a note of what it led to, under a key that is equal for the same step in a rewrite.

import {Bindings, blocksOf, UNCLEAR} from './bindings.js';
import {scriptTexts} from './editor-view.js';
import {makeArchive} from './host/assets.js';
import {boot, open, savedFiles} from './host/machine.js';
import {edition} from './host/vms.js';
import {OutOfTime} from './host/world.js';

const MOST_SPRITES_COPIED = 8;
const MOST_CALLEES = 4;
/** Of one target. Each drop makes the VM visit all the blocks of the target that receives it. */
const MOST_SCRIPTS_DRAGGED = 16;
/** @type {Record<string, [string, string]>} A palette block's opcode and field, by variable type. */
const REPORTERS = {'': ['data_variable', 'VARIABLE'], list: ['data_listcontents', 'LIST']};

/** @typedef {import('./host/machine.js').Machine} Machine */
/** @typedef {{key: string, id: string, index: number}} Script */
/** @typedef {{name: string, json: string, scripts: Script[]}} ExportedSprite */

/**
 * @typedef {object} Step
 * @property {'drag' | 'duplicate' | 'import' | 'monitor'} check
 * @property {string} sprite
 * @property {string} action In words.
 */

/** @typedef {Step & {bindings?: import('./bindings.js').Binding[], fault?: string}} Note */

/**
 * @param {any} target
 * @returns {Script[]} In an order that does not depend on the file's.
 */
const scriptsOf = (target) =>
  [...scriptTexts(target)]
    .map(([id, key], index) => ({id, key, index}))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));

/** @type {(runtime: any) => any[]} */
const spritesOf = (runtime) => runtime.targets.filter((/** @type {any} */ it) => !it.isStage);

/**
 * Showing a sprite's palette makes a block for each variable, which the VM keeps by its id.
 * @param {any} runtime
 */
function showPalettes(runtime) {
  for (const target of runtime.targets) {
    for (const {id, name, type} of Object.values(target.variables)) {
      if (!(type in REPORTERS)) continue;
      const [opcode, field] = REPORTERS[type];
      const fields = {[field]: {name: field, id, value: name, variableType: type}};
      const links = {next: null, parent: null, topLevel: true, shadow: false};
      runtime.monitorBlocks.createBlock({id, opcode, fields, inputs: {}, ...links});
    }
  }
}

/** @param {Machine} machine */
function exportSprites({vm, runtime}) {
  const sprites = spritesOf(runtime)
    .slice(0, MOST_SPRITES_COPIED)
    .map((it) => ({name: it.getName(), json: vm.toJSON(it.id), scripts: scriptsOf(it)}));
  return {sprites, files: savedFiles(vm)};
}

class Author {
  /** @type {Map<string, Note>} */
  notes = new Map();
  #machine;

  /** @param {Machine} machine */
  constructor(machine) {
    this.#machine = machine;
    this.bindings = new Bindings(machine.runtime);
  }

  async tickMonitors() {
    const {runtime} = this.#machine;
    showPalettes(runtime);
    /** @type {[any, any][]} */
    const owned = runtime.targets.flatMap((/** @type {any} */ target) =>
      Object.values(target.variables).map((variable) => [target, variable]),
    );
    /** @type {Map<string, number>} */
    const owners = new Map();
    for (const [, {id}] of owned) owners.set(id, (owners.get(id) ?? 0) + 1);

    for (const [target, variable] of owned) {
      const {id, name, type} = variable;
      const {kind, label} = this.bindings.ofVariable(variable);
      if (!(type in REPORTERS) || kind !== 'saved') continue;
      const action = `ticking the box of ${JSON.stringify(name)}`;
      await this.#take({check: 'monitor', sprite: target.getName(), action}, label, () => {
        // Which of the variables with one id has the monitor depends on what is ticked first.
        if (owners.get(id) !== 1) return {fault: 'its monitor is also that of another variable'};
        runtime.setEditingTarget(target);
        runtime.monitorBlocks.changeBlock({id, element: 'checkbox', value: true});
        const {opcode, fields} = runtime.monitorBlocks.getBlock(id);
        const [wanted, field] = REPORTERS[type];
        const right = opcode === wanted && fields[field]?.value === name;
        const shown = Object.values(fields).map(({value}) => JSON.stringify(value));
        return right ? {} : {fault: `the monitor runs ${opcode} ${shown}`};
      });
    }
  }

  async duplicateSprites() {
    const {vm, runtime} = this.#machine;
    for (const target of spritesOf(runtime).slice(0, MOST_SPRITES_COPIED)) {
      /** @type {Step} */
      const step = {check: 'duplicate', sprite: target.getName(), action: 'duplicating it'};
      await this.#addSprite(step, scriptsOf(target), () => vm.duplicateSprite(target.id));
    }
  }

  /** @param {any[]} targets */
  async dragScripts(targets) {
    const {runtime} = this.#machine;
    const stage = runtime.getTargetForStage();
    for (const [index, from] of targets.entries()) {
      const neighbour = [...targets.slice(index + 1), ...spritesOf(runtime)].find(
        (it) => it !== from,
      );
      for (const script of this.#tellingScripts(from)) {
        for (const to of new Set([neighbour, ...this.#callees(from, script)])) {
          if (to && to !== stage) await this.#drag(from, script, to);
        }
        if (from === stage) continue;
        // The second script must find the copies of the sprite's variables that the first made.
        await this.#drag(from, script, stage);
        await this.#drag(from, script, stage, ' again');
      }
    }
  }

  /**
   * @param {{sprites: ExportedSprite[], files: import('./host/assets.js').Files}} exported
   * @param {string} version
   */
  async importSprites({sprites, files}, version) {
    const {vm, runtime} = this.#machine;
    const {length} = runtime.targets;
    for (const {name, json, scripts} of sprites) {
      /** @type {Step} */
      const step = {check: 'import', sprite: name, action: 'importing it'};
      await this.#addSprite(step, scripts, async () => {
        const [sprite] = await edition(version).parse(json, true);
        await vm._addSprite3(sprite, makeArchive(files));
      });
    }
    const stage = runtime.getTargetForStage();
    for (const from of runtime.targets.slice(length)) {
      for (const script of this.#tellingScripts(from)) {
        await this.#drag(from, script, stage);
        for (const to of this.#callees(from, script)) {
          const note = await this.#drag(from, script, to);
          // Variables go by name here, and an import renames those that clash with unused ones.
          note.bindings = note.bindings?.map((it) => (it.kind === 'call' ? it : UNCLEAR));
        }
      }
    }
  }

  /**
   * Enough of a target's scripts to have each of its variables and calls in one, or an even sample.
   * @param {any} target
   */
  #tellingScripts(target) {
    const seen = new Set();
    const telling = scriptsOf(target).filter(({id}) => {
      const {size} = seen;
      for (const {label} of this.bindings.ofScript(target, id)) seen.add(label);
      return seen.size > size;
    });
    const stride = Math.ceil(telling.length / MOST_SCRIPTS_DRAGGED);
    return telling.filter((_, index) => index % stride === 0);
  }

  /**
   * The other sprites, duplicates among them, that define a block which a script calls.
   * @param {any} from
   * @param {Script} script
   */
  #callees(from, script) {
    const codes = blocksOf(from, script.id)
      .filter(({opcode}) => opcode === 'procedures_call')
      .map(({mutation}) => mutation?.proccode);
    return spritesOf(this.#machine.runtime)
      .filter((it) => it !== from && codes.some((code) => this.bindings.prototypesOf(it).has(code)))
      .slice(-MOST_CALLEES);
  }

  /**
   * The copy is deleted again, so that a dropped definition does not answer later calls.
   * @param {any} from
   * @param {Script} script
   * @param {any} to
   */
  #drag(from, script, to, again = '') {
    const action = `dragging a script to ${to.getName()}${again}`;
    return this.#take({check: 'drag', sprite: from.getName(), action}, script.key, async () => {
      const blocks = blocksOf(from, script.id, true);
      const defined = this.bindings.prototypesOf(to);
      await this.#machine.vm.shareBlocksToTarget(blocks, to.id, from.id);
      const copy = to.blocks.getScripts().at(-1);
      const bindings = this.bindings.ofScript(to, copy, defined);
      to.blocks.deleteBlock(copy);
      return {bindings};
    });
  }

  /**
   * @param {Step} step
   * @param {Script[]} scripts Those of the sprite that is copied.
   * @param {() => Promise<unknown>} add
   */
  async #addSprite(step, scripts, add) {
    if ((await this.#take(step, '', () => add().then(() => ({})))).fault) return;
    const added = this.#machine.runtime.targets.at(-1);
    const tops = added.blocks.getScripts();
    for (const {key, id, index} of scripts) {
      // A duplicate's blocks get new ids, and keep their order.
      const top = step.check === 'import' ? id : tops[index];
      if (!added.blocks.getBlock(top)) continue;
      await this.#take(step, key, () => ({bindings: this.bindings.ofScript(added, top)}));
    }
  }

  /**
   * @param {Step} step
   * @param {string} script
   * @param {() => Partial<Note> | Promise<Partial<Note>>} act
   * @returns {Promise<Note>}
   */
  async #take(step, script, act) {
    this.#machine.world.checkDeadline();
    let note;
    try {
      note = {...step, ...(await act())};
    } catch (error) {
      if (error instanceof OutOfTime) throw error;
      note = {...step, fault: `the editor fails with ${error}`};
    }
    this.notes.set(JSON.stringify([step.sprite, step.action]) + script, note);
    return note;
  }
}

/**
 * @param {import('./host/machine.js').Project} project
 * @param {import('./host/machine.js').Project | undefined} other Was open in the tab before, and
 *   gives the sprites to import. Without one, the project's own are exported and imported.
 * @param {import('./host/machine.js').Setting} setting
 */
export async function takeNextSteps(project, other, setting) {
  const machine = await boot(other ?? project, setting);
  const exported = exportSprites(machine);
  if (other) {
    showPalettes(machine.runtime);
    // Closing a project clears a sprite's palette block only if it had a monitor. Both runs take
    // the worse case, so that the outcome depends on the ids alone.
    for (const block of Object.values(machine.runtime.monitorBlocks._blocks)) block.targetId = null;
    await open(machine, project, setting);
  }
  const targets = [...machine.runtime.targets];
  const author = new Author(machine);
  await author.tickMonitors();
  await author.duplicateSprites();
  await author.dragScripts(targets);
  await author.importSprites(exported, setting.vm);
  return {notes: author.notes, saved: author.bindings.saved};
}
