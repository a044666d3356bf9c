/-
How to show that two projects play differently, and a small world to show it in.
-/
import CertiBlock.Check

namespace CertiBlock

def eventAt : List Event → Nat → Option Event
  | [], _ => none
  | event :: _, Nat.zero => some event
  | _ :: rest, Nat.succ n => eventAt rest n

theorem eventAt_concat {event : Event} (later earlier : List Event) :
    ∀ n, eventAt earlier n = some event → eventAt (concat earlier later) n = some event := by
  induction earlier with
  | nil => exact fun _ h => nomatch (show none = some event from h)
  | cons _ _ ih =>
    intro n h
    cases n with
    | zero => exact h
    | succ n => exact ih n h

/-- A step only adds events. -/
theorem step_keeps (w : World) (p : Project) (scenario : Scenario) {event : Event} {n : Nat}
    (m : Machine) (h : eventAt m.events n = some event) :
    eventAt (m.step w p scenario).events n = some event :=
  let Kept := fun next : Machine => eventAt next.events n = some event
  match m, h with
  | ⟨_, _, events, ⟨⟨_, [], _⟩, _, _⟩, _, _⟩, h =>
    cond_cases Kept (fun _ => h) fun _ => eventAt_concat _ events n h
  | ⟨_, _, events, ⟨⟨_, _ :: _, _⟩, _, _⟩, _, _⟩, h =>
    cond_cases Kept (fun _ => eventAt_concat _ events n h) fun _ => h

theorem trace_keeps {w : World} {p : Project} {scenario : Scenario} {event : Event} {n steps : Nat}
    (h : eventAt (trace w p scenario steps) n = some event) (more : Nat) :
    eventAt (trace w p scenario (steps + more)) n = some event := by
  induction more with
  | zero => exact h
  | succ more ih => exact step_keeps w p scenario (play w p scenario (steps + more)) ih

/-- In this scenario, the project's event number `n` is `event`. -/
def Shows (w : World) (p : Project) (scenario : Scenario) (n : Nat) (event : Event) : Prop :=
  ∃ steps, eventAt (trace w p scenario steps) n = some event

theorem not_equivalent {w : World} {after before : Project} {scenario : Scenario} {n : Nat}
    {one other : Event} (first : Shows w after scenario n one)
      (second : Shows w before scenario n other)
    (differ : same one other = false) : ¬ Equivalent w Lens.player after before := fun equivalent =>
  match first, second with
  | ⟨steps, shown⟩, ⟨more, also⟩ =>
    match equivalent.left scenario steps with
    | ⟨others, equal⟩ => by
      have early := trace_keeps (Eq.trans
        (congrArg (fun events => eventAt events n) (Eq.symm (Observation.player.inj equal))) shown)
          more
      have late := trace_keeps also others
      rw [Nat.add_comm] at late
      exact ne_of_same differ (Option.some.inj (Eq.trans (Eq.symm early) late))

namespace Examples

/-- Cell 0 is a variable with a monitor. Cell 1 is a sprite's visibility. -/
def world : World := ⟨[(1, 1)], fun _ a b => a + b⟩

def script (sprite id : Nat) (hat : Hat) (body : List Stmt) : Script :=
  ⟨⟨sprite, id, hat⟩, stack body, 0⟩
def project (scripts : List Script) : Project := ⟨scripts, [], [Expr.read 0], [], [], []⟩
def onFlag (body : List Stmt) : Project := project [script 0 0 Hat.flag body]

/-- Every promise settles before the next frame. -/
def tick (inputs : List Input) (spareSweeps : Nat) : Tick :=
  ⟨inputs, fun _ => none, fun _ _ => true, false, spareSweeps, 0⟩

/-- The flag is clicked once. -/
def watch (spareSweeps : Nat) : Scenario :=
  fun frame => tick (cond (truthy frame) [] [Input.flag]) spareSweeps

def setTo (value : Nat) : Stmt := assign 0 (Expr.lit value)
def countUp : Stmt := assign 0 (Expr.op 0 (Expr.read 0) (Expr.lit 1))
def stamp : Stmt := Stmt.act (Action.commit 0 [Expr.read 0])
def setVolume : Stmt := Stmt.control (Control.promise 0)
def stopOthers : Stmt := Stmt.act Action.stopOthers

end Examples
end CertiBlock
