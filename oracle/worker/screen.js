// What a player has in front of them after a frame. Nothing here depends on an id.

import {createHash} from 'node:crypto';

import {HeadlessRenderer} from './host/renderer.js';

const LONGEST_LIST_IN_FULL = 32;

/**
 * @typedef {object} Screen
 * @property {object[]} layers Backdrop, sprites, clones and bubbles, back to front.
 * @property {object} pen
 * @property {object[]} monitors
 * @property {object | null} video
 * @property {boolean} [frozen] The page hangs, with this on it.
 */

/** @type {WeakMap<object, {items: unknown[], view: object}>} Comparing is cheaper than hashing. */
const lastLongLists = new WeakMap();

/** @param {{value: unknown}} monitor */
function displayed(monitor) {
  const {value} = monitor;
  if (!Array.isArray(value)) return String(value);
  if (value.length <= LONGEST_LIST_IN_FULL) return value.map(String);
  const last = lastLongLists.get(monitor);
  if (last?.items.length === value.length && last.items.every((it, at) => it === value[at])) {
    return last.view;
  }
  const digest = createHash('sha256')
    .update(JSON.stringify(value.map(String)))
    .digest('hex');
  const view = {length: value.length, digest: digest.slice(0, 16)};
  lastLongLists.set(monitor, {items: [...value], view});
  return view;
}

/**
 * A monitor's label and shape, without its value.
 * @param {any} monitor
 */
export function monitorLayout(monitor) {
  const {opcode, params, mode, x, y} = monitor;
  return {
    monitor: [opcode, ...Object.values(params ?? {})].join(' '),
    sprite: monitor.spriteName ?? null,
    mode,
    x,
    y,
    size: mode === 'list' ? [monitor.width, monitor.height] : null,
    slider: mode === 'slider' ? [monitor.sliderMin, monitor.sliderMax, monitor.isDiscrete] : null,
  };
}

/** @type {WeakMap<object, object>} Scratch makes a new record whenever a monitor changes. */
const monitorViews = new WeakMap();

/** @param {any} runtime */
function visibleMonitors(runtime) {
  /** @type {object[]} */
  const monitors = [];
  // TurboWarp changes its records in place.
  const immutable = !runtime.compilerOptions;
  for (const record of runtime.getMonitorState().values()) {
    if (!record.visible) continue;
    const view = monitorViews.get(record) ?? {
      ...monitorLayout(record),
      value: displayed(record),
    };
    if (immutable) monitorViews.set(record, view);
    monitors.push(view);
  }
  return monitors;
}

/** @param {import('./host/machine.js').Machine} machine */
function visibleLayers({runtime, renderer, world}) {
  const owners = new Map();
  for (const target of runtime.targets) {
    owners.set(target.drawableID, target);
    owners.set(target.getCustomState('Scratch.looks')?.drawableId, target);
  }
  const layers = [];
  for (const drawable of renderer.visibleDrawables()) {
    const {skin, _position: position} = drawable;
    const owner = owners.get(drawable.id);
    const sprite = owner ? world.nameOf(owner) : '';
    if (skin.picture) {
      const label = owner?.getCurrentCostume()?.name;
      layers.push({sprite, label, ...HeadlessRenderer.appearance(drawable)});
    } else if (skin._bubbleType) {
      const side = skin._pointsLeft ? 'right' : 'left';
      const bubble = {
        type: skin._bubbleType,
        text: skin._text,
        side,
        x: position[0],
        y: position[1],
      };
      layers.push({sprite, bubble});
    }
  }
  return layers;
}

/**
 * @param {import('./host/machine.js').Machine} machine
 * @returns {Screen}
 */
export function readScreen(machine) {
  const {runtime, renderer} = machine;
  const {marks, digest, lastSprite} = renderer.pen;
  const {video} = runtime.ioDevices;
  const showsVideo = video.provider.wanted;
  return {
    layers: visibleLayers(machine),
    pen: {marks, digest, by: lastSprite},
    monitors: visibleMonitors(runtime),
    video: showsVideo ? {mirrored: video.mirror, transparency: video._ghost} : null,
  };
}
