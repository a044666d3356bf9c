// Deliberate mistakes in lean/CertiBlock/Model, for mutants.js: a name, the text, and its stand-in.

export const MUTATIONS = [
  ['state: writes request no redraw', 's.redraw || gateOpen', 's.redraw && gateOpen'],
  [
    'state: the gate is read before the write',
    'gateOpen (update s.store cell value)',
    'gateOpen s.store',
  ],
  [
    'state: positions do not wrap round',
    '(position + count values - 1) % count values',
    'position - 1',
  ],
  ['state: any name is on the shelf', 'cond (truthy (numberOf key items 1)) 1 0', '1'],

  [
    'segment: a branch takes no level',
    '(concat inner [⟨Entry.branch, rest⟩]) Stmt.skip',
    'inner rest',
  ],
  [
    'segment: a call with no definition yields',
    'none => Outcome.finished s',
    'none => Outcome.paused s Pause.yield [] Stmt.skip',
  ],

  [
    'stack: a loop does not yield',
    'Entry.loop => yielding limit s below',
    'Entry.loop => goingOn s below',
  ],
  [
    'stack: warp mode is not inherited',
    'anyOf (fun level : Level => level.entry.warps) levels',
    'anyOf (fun level : Level => level.entry.warps) (levels.take 1)',
  ],
  [
    'stack: the warp timer lasts one yield longer',
    'limit - job.skipped',
    'limit + 1 - job.skipped',
  ],
  ['stack: a call ignores the warp timer', 'inWarp below || (!warp', '(!warp'],
  ['stack: recursion is seen five levels down', 'name below 6', 'name below 5'],
  ['stack: recursion is seen seven levels down', 'name below 6', 'name below 7'],
  ['stack: a branch hides the arguments', '  | _ => outer', '  | _ => []'],
  ['stack: stop this script leaves every call', 'cond top.entry.isCall below', 'cond false below'],
  ['stack: stop all requests no redraw', '⟨{ s with redraw := true }, ⟨[], 0⟩', '⟨s, ⟨[], 0⟩'],
  [
    'stack: a loop yields after a promise',
    'cond top.entry.loops below',
    'cond top.entry.loops (top :: below)',
  ],
  ['stack: a promise leaves only one level', 'below (afterPromise below))', 'below below)'],
  ['stack: a promise keeps warp mode', 'top.entry.withoutWarp, top.code', 'top.entry, top.code'],
  ['stack: a waiter never sleeps', 'below.stack) Status.asleep', 'below.stack) Status.ready'],

  ['roster: a new thread misses the sweep', 'cond (r.cleared || here)', 'cond true'],
  [
    'roster: a script that restarts itself goes last',
    'r.add (same s.origin starter)',
    'r.add (same s.origin starter && r.todo.isEmpty)',
  ],
  ['roster: a message restarts nothing', 'same t.origin s.origin && s.hat.restarts', 'false'],
  ['roster: a click starts a second thread', '  | Hat.click _ => true\n', ''],
  [
    'roster: a stopped thread does not restart in place',
    '| other => other.restarts',
    '| other => other.restarts && !f.over',
  ],
  ['roster: a key starts a second thread', 'f.status.runs || !f.over', 'false'],
  ['roster: a promise revives no stopped thread', 'f.status.runs || !f.over', '!f.over'],
  [
    'roster: stop other scripts reaches every sprite',
    'same t.origin.sprite me.sprite &&',
    'true &&',
  ],
  [
    'roster: stop other scripts spares its successor',
    '(outside || !(same t.origin me))',
    '!(same t.origin me)',
  ],
  ['roster: stop all ends the sweep', 'r.passed) r.todo, true⟩', 'r.passed) [], true⟩'],
  ['roster: stop all does not step back', '!r.cleared && same t.origin me', 'false'],
  ["roster: a waiter waits for another's receivers", ' && same t.starter me', ''],
  [
    'roster: a waiter ignores receivers that have ended',
    '=> t.answers me m) r.listed',
    '=> t.answers me m && !t.flags.over) r.listed',
  ],

  [
    'scheduler: a replaced thread stays listed',
    '(s.roster.cleared || t.flags.replaced)',
    's.roster.cleared',
  ],
  [
    'scheduler: threads outlive stop all',
    '(s.roster.cleared || t.flags.replaced)',
    't.flags.replaced',
  ],
  [
    'scheduler: every sweep drops stopped threads',
    '!(s.dropping && t.flags.over)',
    '!t.flags.over',
  ],
  ["scheduler: a monitor's thread drops none", 'threads) tick.monitored', 'threads) false'],
  ['scheduler: stopped threads outlive the frame', 'Thread => !t.flags.killed', 'Thread => true'],
  ['scheduler: a sleeper wakes in every sweep', ' && !(truthy swept)', ''],
  [
    'scheduler: a waiting thread asks for another sweep',
    's.again || t.flags.busy',
    's.again || !t.flags.over',
  ],
  ['scheduler: a redraw does not end the frame', '!m.redraw && (m.sweep.again', '(m.sweep.again'],
  ['scheduler: a frame has one more sweep', '.spareSweeps - m.swept', '.spareSweeps + 1 - m.swept'],
  ['scheduler: every promise settles at once', 'cond (tick.settles kind age)', 'cond true'],
  ['scheduler: the flag stops nothing', 'scripts ⟨[], [], false⟩', 'scripts r'],
  ['scheduler: the stop button stops nothing', 'Input.stop => ⟨[], [], false⟩', 'Input.stop => r'],
  ['scheduler: sensors are not read', 'orElse (store c) (values position)', 'store c'],
];
