/-
What one thread does between two yields.
-/
import CertiBlock.Syntax

namespace CertiBlock

/--
The parameters of every theorem.

`gate` describes the resources. Writing a cell requests a redraw when its gate is non-zero after the
write. A variable has no gate. A sprite's visual cells are gated by its visibility, and so is the
visibility itself: `show` requests a redraw and `hide` does not.

`drawn` and `sees` are the boundaries: the cells shown by a frame and by each kind of commit.
-/
structure World where
  gate : Cell → Option Cell
  drawn : List Cell
  sees : Nat → List Cell
  operator : Nat → Value → Value → Value

inductive Event where
  | commit (kind : Nat) (seen : List Nat)
  | frame (seen : List Nat) (running : Bool)
  deriving DecidableEq

/-- `sent` and `events` hold the newest entry first. -/
structure State where
  store : Store
  redraw : Bool
  sent : List Nat
  events : List Event

def truthy : Value → Bool
  | Nat.zero => false
  | Nat.succ _ => true

def Expr.eval (w : World) (store : Store) : Expr → Value
  | Expr.lit v => v
  | Expr.read c => store c
  | Expr.op f a b => w.operator f (eval w store a) (eval w store b)

def update (store : Store) (cell : Cell) (value : Value) : Store :=
  fun c => cond (same cell c) value (store c)

def gateOpen (store : Store) : Option Cell → Bool
  | none => false
  | some gate => truthy (store gate)

def look (store : Store) : List Cell → List Value
  | [] => []
  | c :: rest => store c :: look store rest

def State.write (w : World) (s : State) (cell : Cell) (value : Value) : State :=
  { s with
    store := update s.store cell value,
    redraw := s.redraw || gateOpen (update s.store cell value) (w.gate cell) }

def perform (w : World) (action : Action) (s : State) : State :=
  match action with
  | Action.write c e => s.write w c (e.eval w s.store)
  | Action.commit k => { s with events := Event.commit k (look s.store (w.sees k)) :: s.events }
  | Action.send m => { s with sent := m :: s.sent }
  | Action.redraw => { s with redraw := true }

inductive Outcome where
  | finished (state : State)
  | paused (state : State) (rest : Stmt)
  | stopped (state : State)

/-- Goes on with `next`, or after a yield adds what is left to do with `extend`. -/
def Outcome.chain (o : Outcome) (next : State → Outcome) (extend : Stmt → Stmt) : Outcome :=
  match o with
  | Outcome.finished s => next s
  | Outcome.paused s rest => Outcome.paused s (extend rest)
  | Outcome.stopped s => Outcome.stopped s

/-- Runs a statement up to its first yield. -/
def run (w : World) : Stmt → State → Outcome
  | Stmt.skip, s => Outcome.finished s
  | Stmt.act a, s => Outcome.finished (perform w a s)
  | Stmt.yield, s => Outcome.paused s Stmt.skip
  | Stmt.stop, s => Outcome.stopped s
  | Stmt.seq a b, s => Outcome.chain (run w a s) (fun t => run w b t) (fun rest => Stmt.seq rest b)
  | Stmt.branch e a b, s => cond (truthy (e.eval w s.store)) (run w a s) (run w b s)
  | Stmt.loop e a, s =>
    cond (truthy (e.eval w s.store))
      (Outcome.chain (run w a s) (fun t => Outcome.paused t (Stmt.loop e a))
        (fun rest => Stmt.seq rest (Stmt.seq Stmt.yield (Stmt.loop e a))))
      (Outcome.finished s)
  | Stmt.commented _ a, s => run w a s

/-- The state that a straight statement leaves; `run_straight` ties it to `run`. -/
def effect (w : World) : Stmt → State → State
  | Stmt.skip, s => s
  | Stmt.act a, s => perform w a s
  | Stmt.yield, s => s
  | Stmt.stop, s => s
  | Stmt.seq a b, s => effect w b (effect w a s)
  | Stmt.branch e a b, s => cond (truthy (e.eval w s.store)) (effect w a s) (effect w b s)
  | Stmt.loop _ _, s => s
  | Stmt.commented _ a, s => effect w a s

theorem run_seq {w : World} {a : Stmt} {s t : State} (b : Stmt)
    (h : run w a s = Outcome.finished t) : run w (Stmt.seq a b) s = run w b t :=
  congrArg (fun o => Outcome.chain o (fun t => run w b t) (fun rest => Stmt.seq rest b)) h

theorem run_straight (w : World) (code : Stmt) :
    code.straight = true → ∀ s, run w code s = Outcome.finished (effect w code s) := by
  induction code with
  | skip => exact fun _ _ => rfl
  | act _ => exact fun _ _ => rfl
  | yield => exact fun h => Bool.noConfusion h
  | stop => exact fun h => Bool.noConfusion h
  | seq a b iha ihb =>
    intro h s
    exact Eq.trans (run_seq b (iha (and_left h) s)) (ihb (and_right h) (effect w a s))
  | branch e a b iha ihb =>
    intro h s
    show cond (truthy (e.eval w s.store)) (run w a s) (run w b s)
      = Outcome.finished (cond (truthy (e.eval w s.store)) (effect w a s) (effect w b s))
    cases truthy (e.eval w s.store) with
    | false => exact ihb (and_right h) s
    | true => exact iha (and_left h) s
  | loop _ _ _ => exact fun h => Bool.noConfusion h
  | commented _ _ ih => exact ih

theorem update_same (store : Store) (c : Cell) (v : Value) : update store c v c = v :=
  cond_of_true (same_of_eq rfl)

theorem update_other (store : Store) {c d : Cell} (v : Value) (h : c ≠ d) :
    update store c v d = store d :=
  cond_of_false (same_of_ne h)

end CertiBlock
