// What a project has. Each gets only some features, so that a rule which needs a quiet project to
// fire, and a difference that a busy one would hide, both get their turn.

// prettier-ignore
const ODDS = {
  // Control
  loops: 0.7, promises: 0.35, procedures: 0.35, returns: 0.05, broadcasts: 0.4, clones: 0.3,
  stops: 0.3, waits: 0.25, threads: 0.07, input: 0.2, busyStage: 0.15, restful: 0.12,
  tails: 0.04, scraps: 0.05,
  // Writes
  variableStores: 0.5, visualStores: 0.6, moves: 0.12, reads: 0.25, looks: 0.35, visibility: 0.25,
  costumes: 0.3, backdrops: 0.25, sounds: 0.2, lists: 0.25,
  // Observers
  bubbles: 0.25, pen: 0.2, monitors: 0.35, touching: 0.25, attributes: 0.2, random: 0.3,
  devices: 0.1, cloud: 0.08, camera: 0.01, brink: 0.04, unmonitored: 0.03, gauges: 0.06,
  mouse: 0.04,
  // Values and pictures
  computed: 0.2, positions: 0.25, oddTexts: 0.1, extremes: 0.04, hugePicks: 0.04,
  offCentre: 0.12, oddCentres: 0.05, twins: 0.05, unknownNames: 0.06,
  // The file
  comments: 0.5, directives: 0.06, namedComments: 0.1, longIds: 0.4, oddIds: 0.1,
  numberedIds: 0.03, settings: 0.02, lostIds: 0.03, wear: 0.2, damage: 0.08,
};

// A feature that shows little without certain others mostly brings them along.
const COMPANIONS = {
  bubbles: ["visualStores"],
  busyStage: ["visualStores", "reads"],
  camera: ["input", "restful"],
  cloud: ["twins"],
  directives: ["oddTexts", "moves"],
  extremes: ["moves", "oddCentres"],
  hugePicks: ["costumes", "sounds", "variableStores", "visualStores"],
  lostIds: ["threads", "computed", "scraps"],
  mouse: ["gauges", "variableStores"],
  gauges: ["attributes"],
  namedComments: ["comments"],
  settings: ["moves"],
  tails: ["oddTexts", "procedures"],
  unknownNames: ["attributes", "procedures", "positions", "touching"],
  moves: ["oddCentres", "reads"],
  oddTexts: ["reads"],
  procedures: ["random"],
  returns: ["procedures"],
  threads: ["broadcasts", "unmonitored"],
  twins: ["costumes"],
};

const FOCUSED_SHARE = 0.5;
const FOCUS_WEIGHT = 3;
const ODDS_OUT_OF_FOCUS = 0.35;

/**
 * Gives each feature a weight, 0 if it is off. A focused project has much of a few features, drawn
 * evenly so that the rare ones meet too, and little else.
 */
export function chooseFeatures(random) {
  const names = Object.keys(ODDS);
  const focused = random.chance(FOCUSED_SHARE);
  const scale = focused ? ODDS_OUT_OF_FOCUS : 1;
  const has = Object.fromEntries(names.map((name) => [name, +random.chance(scale * ODDS[name])]));
  for (const name of focused ? random.times(2, 5, () => random.pick(names)) : []) {
    has[name] = FOCUS_WEIGHT;
  }
  for (const [name, companions] of Object.entries(COMPANIONS)) {
    for (const other of companions) if (random.chance(0.7)) has[other] ||= has[name];
  }
  // On the brink, Dog overlaps a huge Cat's box but not its outline, so it feels the outline cache.
  const brink = { visualStores: 1, bubbles: 0, looks: 0, offCentre: 0, oddCentres: 0 };
  return has.brink ? { ...has, ...brink } : has;
}
