/-
The cooperative scheduler. A sweep gives each thread one turn. Sweeps repeat until a redraw has been
requested, no thread is busy or the frame's time is up, and then a frame is drawn. In the VM this is
`stepThreads` of sequencer.js and `_step` of runtime.js.
-/
import CertiBlock.Model.Roster

namespace CertiBlock

inductive Input where
  | flag
  | stop
  | key (key : Nat)
  | click (place : Nat)

/-- What the outside world does before one frame, and how fast the computer is during it. -/
structure Tick where
  inputs : List Input
  /- New values for the project's sensors, by their position. -/
  sensed : Nat → Option Value
  /- Whether a promise of this kind, made this many frames before the last, settles now. -/
  settles : Nat → Nat → Bool
  /- Whether a monitor is on show. It has a thread, which ends in the first sweep. -/
  monitored : Bool
  /- How many sweeps beyond the first there is time for. -/
  spareSweeps : Nat
  /- How many yields warp mode may skip in one turn. -/
  warpLimit : Nat

/-- One play of a project: a tick for each frame. -/
abbrev Scenario := Nat → Tick

structure Sweep where
  roster : Roster
  /- The sweep has met a thread that is over. Only then does it drop such threads at its end. -/
  dropping : Bool
  /- Some thread has yielded and wants another turn. -/
  again : Bool

structure Machine where
  store : Store
  redraw : Bool
  events : List Event
  sweep : Sweep
  frame : Nat
  /- The sweeps that this frame has had. -/
  swept : Nat

def Sweep.endTurn (s : Sweep) (t : Thread) : Sweep :=
  { roster :=
      ⟨concat s.roster.passed (cond (s.roster.cleared || t.flags.replaced) [] [t]), s.roster.todo,
        s.roster.cleared⟩,
    dropping := s.dropping || t.flags.over,
    again := s.again || t.flags.busy }

def Sweep.obey (s : Sweep) (t : Thread) : Signal → Sweep
  | Signal.goOn => { s with roster := ⟨s.roster.passed, t :: s.roster.todo, s.roster.cleared⟩ }
  | Signal.endTurn status => s.endTurn (t.change fun f => { f with status := status })
  | Signal.stopAll => ⟨s.roster.stopAll t.origin, true, s.again⟩

def Sweep.serve (s : Sweep) (p : Project) (t : Thread) (progress : Progress) (replaced : Bool) :
    Sweep :=
  Sweep.obey
    ⟨serveAll p.scripts t.origin (s.roster.cleared || replaced) progress.state.requests s.roster,
      s.dropping, s.again⟩
    ⟨t.origin, t.starter, progress.job, { t.flags with replaced := replaced }⟩ progress.signal

/-- Nothing within a segment can see the thread list, so its requests are served at its end. -/
def Sweep.after (s : Sweep) (p : Project) (t : Thread) (progress : Progress) : Sweep :=
  s.serve p t progress
    (t.flags.replaced || anyOf (Request.restarts p.scripts t.origin) progress.state.requests)

def Machine.record (m : Machine) (s : State) (sweep : Sweep) : Machine :=
  ⟨s.store, s.redraw, concat m.events s.events, sweep, m.frame, m.swept⟩

def Flags.due (f : Flags) (swept : Nat) : Bool :=
  !f.over && (f.status.runs || (same f.status Status.asleep && !(truthy swept)))

/-- `others` is the sweep without `t`. -/
def Machine.turn (w : World) (p : Project) (tick : Tick) (m : Machine) (t : Thread)
    (others : Sweep) : Machine :=
  cond (t.flags.due m.swept)
    (let progress := advance w p tick.warpLimit (others.roster.receivers t.origin)
      ⟨m.store, m.redraw, [], []⟩ t.job.skipped t.job.stack
     m.record progress.state (others.after p t progress))
    { m with sweep := others.endTurn t }

def Status.settle (tick : Tick) : Status → Status
  | Status.promised kind age =>
    cond (tick.settles kind age) Status.ready (Status.promised kind (Nat.succ age))
  | other => other

def Flags.settle (tick : Tick) (f : Flags) : Flags := { f with status := f.status.settle tick }

def Input.apply (scripts : List Script) (r : Roster) : Input → Roster
  | Input.flag => startAll Hat.flag (fun own => own) scripts ⟨[], [], false⟩
  | Input.stop => ⟨[], [], false⟩
  | Input.key k => startAll (Hat.key k) (fun own => own) scripts r
  | Input.click place => startAll (Hat.click place) (fun own => own) scripts r

def applyInputs (scripts : List Script) : List Input → Roster → Roster
  | [], r => r
  | input :: rest, r => applyInputs scripts rest (input.apply scripts r)

def sense (values : Nat → Option Value) : List Cell → Nat → Store → Store
  | [], _, store => store
  | c :: rest, position, store =>
    sense values rest (Nat.succ position) (update store c (orElse (store c) (values position)))

def beginSweep (threads : List Thread) (dropping : Bool) : Sweep :=
  ⟨⟨[], threads, false⟩, dropping, false⟩

/-- Between frames promises settle, then the player acts, and only then do killed threads go. -/
def betweenFrames (scripts : List Script) (tick : Tick) (threads : List Thread) : List Thread :=
  keep (fun t : Thread => !t.flags.killed)
    (applyInputs scripts tick.inputs
      ⟨mapped (fun t : Thread => t.change (Flags.settle tick)) threads, [], false⟩).listed

def beginFrame (p : Project) (tick : Tick) (frame : Nat) (store : Store) (events : List Event)
    (threads : List Thread) : Machine :=
  ⟨sense tick.sensed p.sensors 0 store, false, events,
    beginSweep (betweenFrames p.scripts tick threads) tick.monitored, frame, 0⟩

def Sweep.survivors (s : Sweep) : List Thread :=
  keep (fun t : Thread => !(s.dropping && t.flags.over)) s.roster.passed

def Flags.underWay (f : Flags) : Bool := !f.over && !(same f.status Status.fresh)

def Machine.picture (w : World) (p : Project) (m : Machine) : Event :=
  Event.frame (look ⟨w, p, []⟩ m.store p.shown)
    (anyOf (fun t : Thread => t.flags.underWay) m.sweep.survivors)

def Machine.endSweep (w : World) (p : Project) (scenario : Scenario) (m : Machine) : Machine :=
  cond (!m.redraw && (m.sweep.again && truthy ((scenario m.frame).spareSweeps - m.swept)))
    { m with sweep := beginSweep m.sweep.survivors false, swept := Nat.succ m.swept }
    (beginFrame p (scenario (Nat.succ m.frame)) (Nat.succ m.frame) m.store
      (concat m.events [m.picture w p]) m.sweep.survivors)

def Machine.step (w : World) (p : Project) (scenario : Scenario) (m : Machine) : Machine :=
  match m with
  | ⟨_, _, _, ⟨⟨_, [], _⟩, _, _⟩, _, _⟩ => m.endSweep w p scenario
  | ⟨_, _, _, ⟨⟨passed, t :: todo, cleared⟩, dropping, again⟩, frame, _⟩ =>
    m.turn w p (scenario frame) t ⟨⟨passed, todo, cleared⟩, dropping, again⟩

def load (saved : Table) : Store := fun c => lookup c saved

def play (w : World) (p : Project) (scenario : Scenario) : Nat → Machine
  | Nat.zero => beginFrame p (scenario 0) 0 (load p.saved) [] []
  | Nat.succ n => Machine.step w p scenario (play w p scenario n)

/-- The frames and commits of a play's first steps. -/
def trace (w : World) (p : Project) (scenario : Scenario) (steps : Nat) : List Event :=
  (play w p scenario steps).events

end CertiBlock
