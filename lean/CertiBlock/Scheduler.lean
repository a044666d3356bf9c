/-
The cooperative scheduler. A sweep gives each thread one segment. Sweeps repeat until a redraw has
been requested, no thread is left or the frame's time is up, and then a frame is drawn.
-/
import CertiBlock.Segment

namespace CertiBlock

/-- What the outside world does at the start of one frame. -/
structure Tick where
  /- The input hats that fire. -/
  pressed : Nat → Bool
  /- Cells set from outside: the mouse, the timer, a slider. -/
  sensed : Cell → Option Value
  /- How many sweeps beyond the first the computer has time for. -/
  spareSweeps : Nat

/-- One play of a project, watched for `steps` steps of the scheduler. -/
structure Scenario where
  tick : Nat → Tick
  steps : Nat

/-- The threads in `todo` have yet to run in this sweep; those in `later` have yielded. -/
structure Machine where
  state : State
  todo : List Stmt
  later : List Stmt
  frame : Nat
  spareSweeps : Nat

def started (fires : Hat → Bool) : List Script → List Stmt
  | [] => []
  | s :: rest => cond (fires s.hat) (s.body :: started fires rest) (started fires rest)

def receivers (scripts : List Script) : List Nat → List Stmt
  | [] => []
  | m :: earlier => concat (receivers scripts earlier) (started (same (Hat.message m)) scripts)

def Tick.fires (tick : Tick) : Hat → Bool
  | Hat.input id => tick.pressed id
  | Hat.message _ => false
  | Hat.loose => false

def orKeep (old : Value) : Option Value → Value
  | none => old
  | some value => value

def beginFrame (scripts : List Script) (tick : Tick) (frame : Nat) (store : Store)
    (events : List Event) (threads : List Stmt) : Machine :=
  { state :=
      { store := fun c => orKeep (store c) (tick.sensed c),
        redraw := false, sent := [], events := events },
    todo := concat threads (started tick.fires scripts),
    later := [],
    frame := frame,
    spareSweeps := tick.spareSweeps }

/-- Receivers of the segment's messages join the sweep that is under way. -/
def Machine.handOver (scripts : List Script) (m : Machine) (s : State) (rest : List Stmt) :
    Machine :=
  { m with
    state := { s with sent := [] },
    todo := concat m.todo (receivers scripts s.sent),
    later := concat m.later rest }

def Machine.endSegment (scripts : List Script) (m : Machine) : Outcome → Machine
  | Outcome.finished s => m.handOver scripts s []
  | Outcome.paused s rest => m.handOver scripts s [rest]
  | Outcome.stopped s => m.handOver scripts s []

def Machine.endSweep (w : World) (scripts : List Script) (ticks : Nat → Tick) (m : Machine) :
    Machine :=
  cond (m.state.redraw || (m.later.isEmpty || !(truthy m.spareSweeps)))
    (beginFrame scripts (ticks (Nat.succ m.frame)) (Nat.succ m.frame) m.state.store
      (Event.frame (look m.state.store w.drawn) (!m.later.isEmpty) :: m.state.events) m.later)
    { m with todo := m.later, later := [], spareSweeps := Nat.pred m.spareSweeps }

def Machine.step (w : World) (scripts : List Script) (ticks : Nat → Tick) (m : Machine) :
    Machine :=
  match m.todo with
  | [] => m.endSweep w scripts ticks
  | thread :: rest => Machine.endSegment scripts { m with todo := rest } (run w thread m.state)

def load : List Value → Cell → Value
  | [], _ => 0
  | v :: _, Nat.zero => v
  | _ :: rest, Nat.succ c => load rest c

def play (w : World) (p : Project) (ticks : Nat → Tick) : Nat → Machine
  | Nat.zero => beginFrame p.scripts (ticks 0) 0 (load p.saved) [] []
  | Nat.succ n => Machine.step w p.scripts ticks (play w p ticks n)

/-- The frames and commits of a play, newest first. -/
def trace (w : World) (p : Project) (scenario : Scenario) : List Event :=
  (play w p scenario.tick scenario.steps).state.events

end CertiBlock
