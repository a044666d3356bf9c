// Builds a real VM with its stand-in devices and loads one project into it.

import {bitmapAdapter, makeArchive, makeStorage} from './assets.js';
import {restoreBuiltins} from './builtins.js';
import {Camera} from './camera.js';
import {AudioEngine, makeCloud} from './devices.js';
import {pace} from './pace.js';
import {HeadlessRenderer} from './renderer.js';
import {edition} from './vms.js';
import {current, OutOfTime, settle, World} from './world.js';

const SCREEN_RATE = 60;

/** @typedef {{json: string, assets: import('./assets.js').Files}} Project */
/**
 * @typedef {object} Setting
 * @property {string} vm
 * @property {number} deadline
 * @property {import('./assets.js').Guesses} guesses
 * @property {boolean} [byPixels] Whether a picture is known by its pixels, and not by its bytes.
 */

/**
 * @typedef {object} Machine
 * @property {any} vm
 * @property {any} runtime
 * @property {HeadlessRenderer} renderer
 * @property {Camera} camera
 * @property {World} world
 */

/** Scratch refuses the project, or it needs something that the oracle does not load. */
export class LoadFailure extends Error {
  /**
   * @param {'parser' | 'load'} stage
   * @param {string} message
   */
  constructor(stage, message) {
    super(message);
    this.stage = stage;
  }
}

/**
 * @param {string} json
 * @param {string} version
 */
async function validate(json, version) {
  const {parse} = edition(version);
  let project;
  try {
    [project] = await parse(json, false);
  } catch (/** @type {any} */ error) {
    const first = error.sb3Errors?.[0];
    const cause = first ? `project${first.dataPath} ${first.message}` : String(error);
    throw new LoadFailure('parser', `scratch-parser refuses it: ${cause}`);
  }
  if (project.projectVersion !== 3) throw new LoadFailure('parser', 'it is a Scratch 2 project');
  return project;
}

/**
 * The VM would fetch any extension that it does not hold, and run it in a web worker.
 * @param {any} vm
 */
function refuseThirdPartyExtensions(vm) {
  const manager = vm.extensionManager;
  manager.loadExtensionURL = async (/** @type {string} */ id) => {
    manager.loadExtensionIdSync(id);
    if (!manager.isExtensionLoaded(id))
      throw new Error(`it uses the third-party extension "${id}"`);
  };
  // TurboWarp would look up an address for it first.
  vm._loadExtensions &&= (/** @type {Set<string>} */ ids) =>
    Promise.all([...ids].map((id) => manager.loadExtensionURL(id)));
}

/**
 * The VM saves each file under its content's id; a stand-in file is the decoded content.
 * @param {any} vm
 * @returns {import('./assets.js').Files}
 */
export const savedFiles = (vm) =>
  Object.fromEntries(
    vm.assets.map((/** @type {any} */ it) => [`${it.assetId}.${it.dataFormat}`, it.data]),
  );

/**
 * Opens a project in place of the one that the machine holds, as in one browser tab.
 * @param {Machine} machine
 * @param {Project} project
 * @param {Setting} setting
 */
export async function open({vm, runtime, world}, {json, assets}, setting) {
  world.checkDeadline();
  const parsed = await validate(json, setting.vm);
  vm.attachStorage(makeStorage(parsed, setting));
  try {
    await vm.deserializeProject(parsed, makeArchive(assets));
    runtime.handleProjectLoaded();
  } catch (error) {
    if (error instanceof OutOfTime) throw error;
    throw new LoadFailure('load', error instanceof Error ? error.message : String(error));
  } finally {
    await settle();
  }
  vm.setCloudProvider(makeCloud(world));
  // To TurboWarp, a frame rate of zero is the screen's.
  if (runtime.frameLoop) world.frameMs = 1000 / (runtime.frameLoop.framerate || SCREEN_RATE);
  runtime.currentStepTime = world.frameMs;
}

/**
 * Only the machine booted last may be run: the VM's modules see one world at a time.
 * @param {Project} project
 * @param {Setting} setting
 * @returns {Promise<Machine>}
 */
export async function boot(project, setting) {
  restoreBuiltins();
  const world = (current.world = new World(setting.deadline));
  const vm = new (edition(setting.vm).VirtualMachine)();
  const {runtime} = vm;
  const renderer = new HeadlessRenderer(() => runtime.sequencer.activeThread?.target.getName());
  const camera = new Camera(world);
  vm.attachRenderer(renderer);
  vm.attachV2BitmapAdapter(bitmapAdapter);
  vm.attachAudioEngine(new AudioEngine(world));
  vm.setVideoProvider(camera);
  refuseThirdPartyExtensions(vm);
  pace(runtime, world);

  const machine = {vm, runtime, renderer, camera, world};
  await open(machine, project, setting);
  return machine;
}
