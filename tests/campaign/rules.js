// The rules that parts/sharpness.js waives. Each is {name, obligation}. One condition of several in
// an obligation also has a part of its `reason`, or `when`, which picks among the refusals. The
// editor check judges those that are `inEditor`.

// Left out: obligations whose waiver would have the checker follow a link that is not there
// (locator, intact, overwritten, sound_reference, unshared, obscured), default_value, and
// stock_blocks, since the oracle runs no third-party extension.
// prettier-ignore
const WHOLE = [
  "after_end", "body_stays", "does_nothing", "effect_free", "extension_stays", "file_unnamed",
  "fresh_id", "identical", "literal_message", "message_stays", "name_unread",
  "name_unspelt", "never_runs", "never_shown", "no_bubble", "no_exit", "no_outline", "no_pen",
  "no_receiver", "no_yield", "not_awaited", "not_backdrop", "not_cloud", "not_observed",
  "not_selected", "not_touched", "not_worn", "number_unread", "plain_id", "readable", "redraw_kept",
  "selected_by_name", "tail_rule", "unambiguous", "uncalled", "unfenced", "unread", "unreferenced",
  "well_formed",
];

const condition = (obligation, what, reason, when) => ({
  name: `${obligation}: ${what}`,
  obligation,
  reason,
  when,
});

// Without wear or damage, such a block is refused only because its number may be huge.
const picks =
  (opcode) =>
  ({ has, refusal }) =>
    refusal.opcode === opcode && !has.wear && !has.damage;

function takesCommentId({ project, edit }) {
  if (edit.kind !== "block_ids" || edit.values.length !== 2) return false;
  const [, id] = edit.values;
  const unused = !JSON.stringify(project).includes(`"${id}"`);
  return unused && `${id}_comment` in project.targets[edit.target].comments;
}

const inTable = (table) => (it) => it.edit.id === table;

/** A condition on edits of the kind `THING_name`. */
const renaming = (thing, obligation, what, reason = "") =>
  condition(obligation, `${thing} ${what}`, reason, ({ edit }) => edit.kind === `${thing}_name`);

const RENAMING_RULES = [
  renaming("variable", "not_cloud", "renamed"),
  renaming("variable", "name_hidden", "on a monitor", "its monitor shows"),
  renaming("variable", "name_hidden", "shown by a block", "this block can show"),
  renaming("variable", "name_hidden", "in a monitor of 'of'", "a monitor of an"),
  renaming("variable", "name_hidden", "of a computed sprite", "asks for the name"),
  renaming("variable", "name_free", "asked for"),
  renaming("variable", "plain_name", "like a property", "own properties"),
  renaming("variable", "sound_reference", "with an unknown id"),
  renaming("variable", "unambiguous", "twin"),
  renaming("message", "literal_message", "renamed"),
  renaming("message", "sound_reference", "with an unknown id", "unknown id"),
  renaming("message", "sound_reference", "with a stale name", "different messages"),
  renaming("message", "unambiguous", "twin"),
  renaming("costume", "name_free", "asked for", "new name already"),
  renaming("costume", "name_free", "of a hat", "other backdrops"),
  renaming("costume", "name_unread", "renamed"),
  renaming("costume", "name_unspelt", "renamed"),
  renaming("costume", "selected_by_name", "renamed"),
  renaming("costume", "unambiguous", "twin"),
  renaming("sound", "name_free", "asked for"),
  renaming("sound", "selected_by_name", "renamed"),
  renaming("sprite", "name_free", "asked for", "new name already"),
  renaming("sprite", "name_hidden", "on a monitor", "a monitor can show"),
  renaming("sprite", "name_hidden", "in a monitor of 'of'", "a monitor finds"),
  renaming("sprite", "plain_name", "like a choice", "Scratch's menu"),
  renaming("sprite", "selected_by_name", "renamed"),
  renaming("sprite", "unambiguous", "twin"),
  renaming("custom_block", "name_free", "called"),
  renaming("argument", "name_free", "asked for"),
  renaming("argument", "name_hidden", "lent by a reporter", "lends its inputs"),
  renaming("argument", "name_hidden", "read after a stop", "is called stops"),
];

export const RULES = [
  ...WHOLE.map((name) => ({ name, obligation: name })),
  condition("effect_free", "huge costume number", "", picks("looks_switchcostumeto")),
  condition("fresh_id", "a comment's id", "", takesCommentId),
  condition("no_exit", "huge costume number", "", picks("looks_switchcostumeto")),
  condition("no_exit", "huge sound number", "", picks("sound_play")),
  condition("not_settings", "directives", "how to compile"),
  condition("not_settings", "settings", "project's settings"),
  condition("order_unread", "blocks", "", inTable("blocks")),
  condition("order_unread", "comments", "", inTable("comments")),
  condition("order_unread", "variables", "", inTable("variables")),
  condition("refreshed", "late monitor", "can show its saved value"),
  condition("refreshed", "no value", "variable has no value"),
  condition("refreshed", "stopped", "can stop the monitor"),
  condition("refreshed", "undefined", "without a new value"),
  condition("thread_unseen", "stopped threads", "cleared away sooner"),
  condition("thread_unseen", "video sensing", "video sensing forgets"),
  condition("types_kept", "statements", "treats a variable's value"),
  condition("types_kept", "tails", "compiles the script differently"),
  // The rule for dragged scripts would refuse these too, so it is waived with this one.
  condition("unambiguous", "cloud twin", "", (it) => it.refusal.reason.includes("cloud variable")),
  { ...condition("unambiguous", "dragged twin", "dragged here"), inEditor: true },
  condition("unfenced", "NaN position", "can take the sprite so far"),
  condition("unfenced", "no centre", "off centre", ({ has }) => !has.offCentre && !has.wear),
  condition("unfenced", "stage size", "another size"),
  ...RENAMING_RULES,
];

/** Kinds that need the player lens though their family does not. */
export const LENS_RULES = ["data_ids", "argument_ids"].map((kind) => ({
  name: `lens: ${kind}`,
  obligation: "lens",
  kind,
  inEditor: true,
}));
