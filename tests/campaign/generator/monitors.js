// Monitors, each with a saved value that no run would give.

const OF_THE_PLAYER = ["sensing_mousex", "sensing_timer", "sensing_answer"];
const OF_A_SPRITE = ["motion_xposition", "motion_direction", "looks_size"];

/** Adds one target's monitors. `spriteName` is null for the stage. */
export function addMonitors({ random, has, monitors, sprites, log, clock }, own, spriteName) {
  const isStage = spriteName === null;
  const add = (id, opcode, params, visible) => {
    const list = opcode === "data_listcontents";
    const slider = { sliderMin: 0, sliderMax: random.pick([100, 10]), isDiscrete: true };
    const mode = list ? "list" : random.pick(["default", "default", "slider"]);
    const value = list ? ["old"] : "old";
    const layout = { width: 0, height: 0, x: 5, y: 5 + 25 * monitors.length, visible };
    monitors.push({ id, mode, opcode, params, spriteName, value, ...layout, ...(!list && slider) });
  };
  const addEntry = (key, [name, id], visible) =>
    add(id, key === "LIST" ? "data_listcontents" : "data_variable", { [key]: name }, visible);
  const addReporter = (opcode, params, odds) => {
    const parts = [opcode.replace(/^.*?_/, ""), ...Object.values(params)];
    const id = [...(isStage ? [] : [`${spriteName}-id`]), ...parts].join("_");
    add(id, opcode, params, random.chance(odds));
  };

  for (const [key, entries] of [
    ["VARIABLE", own.variables],
    ["LIST", own.lists],
  ]) {
    for (const entry of entries) if (random.chance(0.7)) addEntry(key, entry, random.chance(0.6));
  }
  if (isStage) {
    addEntry("LIST", log, true);
    addEntry("VARIABLE", clock, true);
  }
  if (has.monitors && random.chance(0.5)) {
    const NUMBER_NAME = random.pick(["number", "name"]);
    addReporter(`looks_${isStage ? "backdrop" : "costume"}numbername`, { NUMBER_NAME }, 0.5);
  }
  if (!has.gauges) return;
  addReporter(random.pick(isStage ? OF_THE_PLAYER : OF_A_SPRITE), {}, 0.8);
  if (isStage && random.chance(0.5)) {
    const OBJECT = random.pick(["_stage_", ...sprites]);
    const PROPERTY = random.pick(OBJECT === "_stage_" ? ["a", "b"] : ["own1", "direction"]);
    addReporter("sensing_of", { PROPERTY, OBJECT }, 0.8);
  }
}
