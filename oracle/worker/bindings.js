// What the blocks of a script are tied to, as the VM finds it: the variable, list or message that
// each field means, and the inputs of each call that its definition receives. Free of ids.

import {argumentIds} from './editor-view.js';

/** @type {Record<string, string>} The VM's type of variable, by the field that names one. */
const FIELD_TYPES = {VARIABLE: '', LIST: 'list', BROADCAST_OPTION: 'broadcast_msg'};
/** @type {Record<string, string>} */
const TYPE_NAMES = {'': 'variable', list: 'list', broadcast_msg: 'message'};

/**
 * @typedef {object} Binding
 * @property {string} label
 * @property {'saved' | 'new' | 'call' | 'unclear'} kind A variable that the project was opened with
 *   or one made since; a call; or something that no label can tell from another.
 */

/** @type {Binding} */
export const UNCLEAR = {kind: 'unclear', label: 'nothing'};

/**
 * A script's blocks, in an order that ids do not affect.
 * @param {any} target
 * @param {string} topId
 * @param {boolean} [covered] Whether to include the shadows under dropped-in reporters.
 * @returns {any[]}
 */
export function blocksOf(target, topId, covered = false) {
  const blocks = new Set([target.blocks.getBlock(topId)]);
  for (const block of blocks) {
    const names = block.opcode === 'procedures_call' ? argumentIds(block) : [];
    const inputs = [...names, ...Object.keys(block.inputs).sort()].map((it) => block.inputs[it]);
    const ids = inputs.flatMap((input) => [input?.block, covered ? input?.shadow : null]);
    for (const id of [...ids, block.next]) {
      const child = id && target.blocks.getBlock(id);
      if (child) blocks.add(child);
    }
  }
  return [...blocks];
}

/**
 * @param {any[]} blocks
 * @returns {Map<string, any>} The mutation of the first prototype with each name.
 */
function prototypesAmong(blocks) {
  const prototypes = blocks.filter((it) => it.opcode === 'procedures_prototype' && it.mutation);
  return new Map(prototypes.reverse().map(({mutation}) => [mutation.proccode, mutation]));
}

/** Labels the variables of one VM, so that they can be matched with those of another. */
export class Bindings {
  /** @type {Set<string>} The labels of what the project was opened with. */
  saved = new Set();
  /** @type {Map<unknown, Binding>} */
  #byVariable = new Map();
  #made = 0;
  /** @type {Map<unknown, Map<string, any>>} */
  #prototypes = new Map();

  /** @param {any} runtime */
  constructor(runtime) {
    /** @type {Map<string, Binding>} */
    const byLabel = new Map();
    for (const target of runtime.targets) {
      for (const variable of Object.values(target.variables)) {
        const name = JSON.stringify(variable.name);
        const label = `the ${TYPE_NAMES[variable.type]} ${name} of ${target.getName()}`;
        const twin = byLabel.get(label);
        if (twin) twin.kind = 'unclear';
        else byLabel.set(label, {kind: 'saved', label});
        this.#byVariable.set(variable, /** @type {Binding} */ (byLabel.get(label)));
      }
    }
    for (const {kind, label} of byLabel.values()) if (kind === 'saved') this.saved.add(label);
  }

  /**
   * @param {any} variable
   * @returns {Binding}
   */
  ofVariable(variable) {
    if (!variable) return UNCLEAR;
    let binding = this.#byVariable.get(variable);
    if (!binding) {
      const name = `${TYPE_NAMES[variable.type]} ${JSON.stringify(variable.name)}`;
      binding = {kind: 'new', label: `the ${name} (new, no. ${++this.#made})`};
      this.#byVariable.set(variable, binding);
    }
    return binding;
  }

  /**
   * The custom blocks that a target had when first asked. The VM would search all its blocks for
   * each of them, after every change.
   * @param {any} target
   */
  prototypesOf(target) {
    const found =
      this.#prototypes.get(target) ?? prototypesAmong(Object.values(target.blocks._blocks));
    this.#prototypes.set(target, found);
    return found;
  }

  /**
   * @param {any} target
   * @param {string} topId
   * @param {Map<string, any>} [defined] The target's custom blocks without this script.
   * @returns {Binding[]}
   */
  ofScript(target, topId, defined = this.prototypesOf(target)) {
    const blocks = blocksOf(target, topId);
    const own = prototypesAmong(blocks);
    return blocks.flatMap((block) => {
      if (block.opcode === 'procedures_call') {
        const code = block.mutation?.proccode;
        return [callBinding(block, defined.get(code) ?? own.get(code))];
      }
      return Object.entries(FIELD_TYPES).flatMap(([name, type]) => {
        const field = block.fields[name];
        if (!field) return [];
        const variable =
          target.lookupVariableById(field.id) ??
          target.lookupVariableByNameAndType(field.value, type);
        return [this.ofVariable(variable)];
      });
    });
  }
}

/**
 * @param {any} call
 * @param {any} [prototype] Its mutation.
 * @returns {Binding}
 */
function callBinding(call, prototype) {
  if (!prototype) return UNCLEAR;
  const {proccode: code, argumentids, argumentnames, argumentdefaults} = prototype;
  // As in the VM, it is a fault if any of the three is not JSON.
  const [ids] = [argumentids, argumentnames, argumentdefaults].map((it) => JSON.parse(it));
  if (!Array.isArray(ids)) return UNCLEAR;
  const own = argumentIds(call);
  const passed = ids.map((id) => (own.includes(id) ? `input ${own.indexOf(id) + 1}` : 'nothing'));
  return {kind: 'call', label: `${JSON.stringify(code)} with ${passed.join(', ')}`};
}

/** Decides whether bindings in a rewrite stand for the same things as those in its original. */
export class Correspondence {
  #savedInBoth;
  /** @type {Map<string, string>[]} New variables, from the original's to the rewrite's and back. */
  #partners = [new Map(), new Map()];

  /**
   * @param {Set<string>} savedBefore
   * @param {Set<string>} savedAfter
   */
  constructor(savedBefore, savedAfter) {
    this.#savedInBoth = new Set([...savedBefore].filter((label) => savedAfter.has(label)));
  }

  /**
   * What a rewrite has removed or added is for the lens to judge, so it is passed over here.
   * @param {Binding} before
   * @param {Binding} after
   */
  holds(before, after) {
    const unmatched = (/** @type {Binding} */ {kind, label}) =>
      kind === 'unclear' || (kind === 'saved' && !this.#savedInBoth.has(label));
    if (unmatched(before)) return true;
    if (before.kind === 'saved') return before.label === after.label;
    if (unmatched(after)) return true;
    if (before.kind !== 'new' || after.kind !== 'new') return before.label === after.label;
    const [forth, back] = this.#partners;
    if (!forth.has(before.label) && !back.has(after.label)) {
      forth.set(before.label, after.label);
      back.set(after.label, before.label);
    }
    return forth.get(before.label) === after.label;
  }
}
