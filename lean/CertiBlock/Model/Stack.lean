/-
What one thread does with its stack after a segment: loops, calls, warp mode and promises. In the
VM this is `stepThread` and `stepToProcedure` of sequencer.js, and `handlePromise` of execute.js.
-/
import CertiBlock.Model.Segment

namespace CertiBlock

inductive Status where
  /- Started, but yet to run a block. -/
  | fresh
  | ready
  /- Until the next frame. -/
  | asleep
  | promised (kind : Nat) (age : Nat)
  | done
  deriving DecidableEq

/-- What a thread tells the scheduler. -/
inductive Signal where
  | goOn
  | endTurn (status : Status)
  | stopAll

/-- How it stands with the receivers that a thread waits for. -/
inductive Receivers where
  | gone
  | idle
  | busy

structure Job where
  stack : List Level
  /- The yields that warp mode has skipped in this turn. -/
  skipped : Nat

structure Progress where
  state : State
  job : Job
  signal : Signal

def Entry.warps : Entry → Bool
  | Entry.call _ _ warp => warp
  | _ => false

def Entry.loops : Entry → Bool
  | Entry.loop => true
  | _ => false

def Entry.isCall : Entry → Bool
  | Entry.call _ _ _ => true
  | _ => false

def Entry.calls (name : Nat) : Entry → Bool
  | Entry.call own _ _ => same own name
  | _ => false

def Entry.arguments (outer : Table) : Entry → Table
  | Entry.call _ own _ => own
  | _ => outer

def Entry.withoutWarp : Entry → Entry
  | Entry.call name own _ => Entry.call name own false
  | other => other

def inWarp (levels : List Level) : Bool := anyOf (fun level : Level => level.entry.warps) levels

def argumentsOf : List Level → Table
  | [] => []
  | top :: below => top.entry.arguments (argumentsOf below)

def calledWithin (name : Nat) : List Level → Nat → Bool
  | [], _ => false
  | _ :: _, Nat.zero => false
  | top :: below, Nat.succ depth => top.entry.calls name || calledWithin name below depth

/-- A call looks at the warp timer, and yields if it finds itself among the six levels below. -/
def Entry.yieldsAbove (below : List Level) : Entry → Bool
  | Entry.call name _ warp => inWarp below || (!warp && calledWithin name below 6)
  | _ => false

def yieldsOnEntry : List Level → Bool
  | [] => false
  | top :: below => top.entry.yieldsAbove below

/-- `stop this script` only returns from a custom block. -/
def afterStop : List Level → List Level
  | [] => []
  | top :: below => cond top.entry.isCall below (afterStop below)

/--
A thread resumes from a promise by another route. It leaves every list that has no block left, and a
loop's without the usual yield. The list in which it goes on loses its own warp mode.
-/
def afterPromise : List Level → List Level
  | [] => []
  | top :: below =>
    cond top.code.isEmpty (cond top.entry.loops below (afterPromise below))
      (⟨top.entry.withoutWarp, top.code⟩ :: below)

def goingOn (s : State) (job : Job) : Progress := ⟨s, job, Signal.goOn⟩

def ending (s : State) (levels : List Level) (status : Status) : Progress :=
  ⟨s, ⟨levels, 0⟩, Signal.endTurn status⟩

/-- Warp mode skips a yield while its timer lasts, which is for `limit` of them. -/
def yielding (limit : Nat) (s : State) (job : Job) : Progress :=
  cond (inWarp job.stack && truthy (limit - job.skipped))
    (goingOn s ⟨job.stack, Nat.succ job.skipped⟩) (ending s job.stack Status.ready)

def awaiting (limit : Nat) (s : State) (m : Nat) (below : Job) : Receivers → Progress
  | Receivers.gone => goingOn s below
  | Receivers.idle => ending s (⟨Entry.await m, Stmt.skip⟩ :: below.stack) Status.asleep
  | Receivers.busy => yielding limit s ⟨⟨Entry.await m, Stmt.skip⟩ :: below.stack, below.skipped⟩

/-- At the end of a statement list. -/
def leaving (limit : Nat) (receivers : Nat → Receivers) (s : State) (below : Job) : Entry → Progress
  | Entry.script => ending s [] Status.done
  | Entry.branch => goingOn s below
  | Entry.loop => yielding limit s below
  | Entry.await m => awaiting limit s m below (receivers m)
  | Entry.call _ _ _ => goingOn s below

def pausing (limit : Nat) (s : State) (job : Job) : Pause → Progress
  | Pause.enter => cond (yieldsOnEntry job.stack) (yielding limit s job) (goingOn s job)
  | Pause.yield => yielding limit s job
  | Pause.promise kind => ending s (afterPromise job.stack) (Status.promised kind 0)

def afterSegment (limit : Nat) (receivers : Nat → Receivers) (entry : Entry) (below : Job) :
    Outcome → Progress
  | Outcome.finished s => leaving limit receivers s below entry
  | Outcome.stopped s all =>
    -- `stop all` clears the stage's effects, which requests a redraw.
    cond all ⟨{ s with redraw := true }, ⟨[], 0⟩, Signal.stopAll⟩
      (goingOn s ⟨afterStop (⟨entry, Stmt.skip⟩ :: below.stack), below.skipped⟩)
  | Outcome.paused s why inner rest =>
    pausing limit s ⟨concat inner (⟨entry, rest⟩ :: below.stack), below.skipped⟩ why

/-- Runs the top level of a stack for one segment. -/
def advance (w : World) (p : Project) (limit : Nat) (receivers : Nat → Receivers) (s : State)
    (skipped : Nat) : List Level → Progress
  | [] => ending s [] Status.done
  | top :: below =>
    afterSegment limit receivers top.entry ⟨below, skipped⟩
      (run ⟨w, p, argumentsOf (top :: below)⟩ top.code s)

end CertiBlock
