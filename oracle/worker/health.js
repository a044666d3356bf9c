// Whether a rewrite is as fit for the editor as its original: it passes scratch-parser, loads,
// gives usable workspace XML for every sprite, and is the same after a save and a reload.

import {SaxesParser} from 'saxes';

import {firstDifference} from './difference.js';
import {editorView} from './editor-view.js';
import {Guesses} from './host/assets.js';
import {boot, LoadFailure} from './host/machine.js';
import {OutOfTime} from './host/world.js';
import {readRequest} from './request.js';

/** @typedef {import('./host/machine.js').Machine} Machine */

/**
 * @typedef {object} Problem
 * @property {'parser' | 'load' | 'workspace' | 'reload' | 'time'} check
 * @property {string} sprite
 * @property {string} kind What went wrong, free of ids and positions.
 * @property {string} detail
 */

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} xml
 * @returns {Map<string, string>} An example of each kind of fault.
 */
function workspaceFaults(xml) {
  const faults = new Map();
  const blockIds = new Set();
  const parser = new SaxesParser();
  parser.on('error', (error) => faults.set('malformed XML', error.message));
  parser.on('opentag', ({name, attributes}) => {
    for (const [key, value] of Object.entries(attributes)) {
      const numeric = name !== 'mutation' && ['x', 'y', 'w', 'h'].includes(key);
      if (value === 'undefined' || (numeric && Number.isNaN(Number(value)))) {
        faults.set(`no value for ${key} of a ${name}`, `${key}="${value}"`);
      }
    }
    if (name === 'undefined') faults.set('a mutation without a tag name', name);
    if (name === 'block' || name === 'shadow') {
      if (blockIds.has(attributes.id)) faults.set('a block id used twice', attributes.id);
      blockIds.add(attributes.id);
    }
  });
  parser.write(xml).close();
  return faults;
}

/**
 * @param {Machine} machine
 * @returns {Problem[]}
 */
function workspaceProblems({vm, runtime}) {
  let xml = '';
  vm.on('workspaceUpdate', (/** @type {{xml: string}} */ update) => ({xml} = update));
  return runtime.targets.flatMap((/** @type {any} */ target) => {
    let faults;
    try {
      vm.editingTarget = target;
      vm.emitWorkspaceUpdate();
      faults = workspaceFaults(xml);
    } catch (error) {
      faults = new Map([['cannot be opened', messageOf(error)]]);
    }
    const sprite = target.getName();
    return [...faults].map(([kind, detail]) => ({check: 'workspace', sprite, kind, detail}));
  });
}

/**
 * Saving rounds the positions of scripts.
 * @param {Machine} machine
 */
function savedView(machine) {
  const view = editorView(machine);
  for (const script of view.targets.flatMap((/** @type {any} */ target) => target.scripts)) {
    script.x = Math.round(script.x) || 0;
    script.y = Math.round(script.y) || 0;
  }
  return view;
}

/**
 * @param {Machine} machine
 * @param {import('./host/machine.js').Setting} setting
 * @returns {Promise<Problem[]>}
 */
async function reloadProblems(machine, setting) {
  const loaded = savedView(machine);
  let reloaded;
  try {
    // The VM saves each file under its content's id; a stand-in file is the decoded content.
    const assets = Object.fromEntries(
      machine.vm.assets.map((/** @type {any} */ it) => [`${it.assetId}.${it.dataFormat}`, it.data]),
    );
    reloaded = savedView(await boot({json: machine.vm.toJSON(), assets}, setting));
  } catch (error) {
    if (error instanceof OutOfTime) throw error;
    return [
      {check: 'reload', sprite: '', kind: 'cannot be saved and loaded', detail: messageOf(error)},
    ];
  }
  const {targets, ...rest} = loaded;
  const parts = [
    ...targets.map((/** @type {object} */ it, /** @type {number} */ index) => [
      {target: it},
      {target: reloaded.targets[index]},
    ]),
    [rest, {...reloaded, targets: undefined}],
  ];
  return parts.flatMap(([a, b]) => {
    const difference = firstDifference(a, b);
    if (!difference) return [];
    const {sprite, property, before, after} = difference;
    const detail = `${property} goes from ${before} to ${after}`;
    return [{check: 'reload', sprite, kind: 'changed by saving', detail}];
  });
}

/**
 * @param {import('./host/machine.js').Project} project
 * @param {import('./host/machine.js').Setting} setting
 * @returns {Promise<Problem[]>}
 */
async function problemsOf(project, setting) {
  try {
    const machine = await boot(project, setting);
    return [...workspaceProblems(machine), ...(await reloadProblems(machine, setting))];
  } catch (error) {
    if (!(error instanceof LoadFailure)) throw error;
    return [{check: error.stage, sprite: '', kind: 'refused', detail: error.message}];
  }
}

/**
 * @param {import('./request.js').Request} input
 * @returns {Promise<{healthy: boolean, vm: string, problems: Problem[], inherited: Problem[]}>}
 *   `problems` are the rewrite's own; `inherited` are those that the original has too.
 */
export async function checkHealth(input) {
  const {before, after, vm, timeoutMs} = readRequest(input);
  const setting = {vm, deadline: performance.now() + timeoutMs, guesses: new Guesses()};
  const key = (/** @type {Problem} */ it) => JSON.stringify([it.check, it.sprite, it.kind]);
  try {
    const found = await problemsOf(after, setting);
    const old = new Set(found.length > 0 ? (await problemsOf(before, setting)).map(key) : []);
    const problems = found.filter((problem) => !old.has(key(problem)));
    const inherited = found.filter((problem) => old.has(key(problem)));
    return {healthy: problems.length === 0, vm, problems, inherited};
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    const detail = `after ${timeoutMs} ms`;
    const problems = [
      /** @type {Problem} */ ({check: 'time', sprite: '', kind: 'out of time', detail}),
    ];
    return {healthy: false, vm, problems, inherited: []};
  }
}
