/-
A segment: one statement list, run until it ends, yields, or enters a loop, a call or a wait.
-/
import CertiBlock.Model.State

namespace CertiBlock

/-- How a thread came to be in a statement list. -/
inductive Entry where
  | script
  | branch
  | loop
  | await (message : Nat)
  | call (name : Nat) (arguments : Table) (warp : Bool)

/-- One entry of a thread's stack, with what is left of its statement list. -/
structure Level where
  entry : Entry
  code : Stmt

inductive Pause where
  | enter
  | yield
  | promise (kind : Nat)

inductive Outcome where
  | finished (state : State)
  | stopped (state : State) (all : Bool)
  /- `inner` holds the levels entered on the way, innermost first. -/
  | paused (state : State) (why : Pause) (inner : List Level) (rest : Stmt)

/-- Goes on with `next`, or after a pause adds `later` to what is left to do. -/
def Outcome.chain (o : Outcome) (next : State → Outcome) (later : Stmt) : Outcome :=
  match o with
  | Outcome.finished s => next s
  | Outcome.stopped s all => Outcome.stopped s all
  | Outcome.paused s why inner rest => Outcome.paused s why inner (Stmt.seq rest later)

def Outcome.inBranch : Outcome → Outcome
  | Outcome.finished s => Outcome.finished s
  | Outcome.stopped s all => Outcome.stopped s all
  | Outcome.paused s why inner rest =>
    Outcome.paused s why (concat inner [⟨Entry.branch, rest⟩]) Stmt.skip

def bound : List Nat → List Value → Table
  | [], _ => []
  | _ :: _, [] => []
  | name :: names, value :: values => (name, value) :: bound names values

def Hat.entry (inputs : List Value) : Hat → Entry
  | Hat.define name parameters warp => Entry.call name (bound parameters inputs) warp
  | _ => Entry.branch

/-- A call with no definition does nothing. -/
def calling (s : State) (inputs : List Value) : Option Script → Outcome
  | none => Outcome.finished s
  | some script => Outcome.paused s Pause.enter [⟨script.hat.entry inputs, script.body⟩] Stmt.skip

def Control.run (env : Env) (s : State) : Control → Outcome
  | Control.yield => Outcome.paused s Pause.yield [] Stmt.skip
  | Control.promise kind => Outcome.paused s (Pause.promise kind) [] Stmt.skip
  | Control.await m =>
    cond (env.project.hears m)
      (Outcome.paused s Pause.enter [⟨Entry.await m, Stmt.skip⟩] Stmt.skip) (Outcome.finished s)
  | Control.call name inputs => calling s (look env s.store inputs) (env.project.definition name)
  | Control.stopScript => Outcome.stopped s false
  | Control.stopAll => Outcome.stopped s true

def run (env : Env) : Stmt → State → Outcome
  | Stmt.skip, s => Outcome.finished s
  | Stmt.act a, s => Outcome.finished (perform env a s)
  | Stmt.control c, s => c.run env s
  | Stmt.seq a b, s => Outcome.chain (run env a s) (fun t => run env b t) b
  | Stmt.branch e a b, s =>
    Outcome.inBranch (cond (truthy (e.eval env s.store)) (run env a s) (run env b s))
  | Stmt.loop e a, s =>
    cond (truthy (e.eval env s.store))
      (Outcome.paused s Pause.enter [⟨Entry.loop, a⟩] (Stmt.loop e a)) (Outcome.finished s)
  | Stmt.commented _ a, s => run env a s

end CertiBlock
