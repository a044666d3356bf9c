/-
Threads with matching stacks make matching progress.
-/
import CertiBlock.Simulation.Segments

namespace CertiBlock

variable {k : Link} {back : Names} {o : Origin} {p r : Prop} {xs ys : List Level} {s t : State}

theorem Levels.resumed (h : Levels k o p r xs ys) : Levels k o False r xs ys := h.weaken False.elim

theorem Levels.warp (h : Levels k o p r xs ys) : inWarp xs = inWarp ys := by
  induction h with
  | nil _ => exact rfl
  | cons entry _ _ _ ih => cases entry <;> exact or_congr rfl ih

theorem Levels.arguments (h : Levels k o p r xs ys) :
    argumentsOf ys = rekeyed k.names.parameter (argumentsOf xs) := by
  induction h with
  | nil _ => exact rfl
  | cons entry _ _ _ ih =>
    cases entry with
    | call _ _ _ => exact rfl
    | _ => exact ih

theorem Levels.called (h : Levels k o p r xs ys) (names : Undoes back k.names) (name : Nat) :
    ∀ depth, calledWithin name xs depth = calledWithin (k.names.procedure name) ys depth := by
  induction h with
  | nil _ => exact fun _ => rfl
  | cons entry _ _ _ ih =>
    intro depth
    cases depth with
    | zero => exact rfl
    | succ depth =>
      cases entry with
      | call own _ _ => exact or_congr (names.sameProcedure own name) (ih depth)
      | _ => exact ih depth

theorem Levels.yields (h : Levels k o p r xs ys) (names : Undoes back k.names) :
    yieldsOnEntry xs = yieldsOnEntry ys := by
  cases h with
  | nil _ => exact rfl
  | cons entry _ _ below =>
    cases entry with
    | call name _ warp =>
      exact or_congr below.warp (and_congr (a := !warp) rfl (below.called names name 6))
    | _ => exact rfl

theorem Levels.stopped (h : Levels k o p r xs ys) :
    Levels k o False r (afterStop xs) (afterStop ys) := by
  induction h with
  | nil _ => exact Levels.nil False.elim
  | cons entry _ _ below ih =>
    cases entry with
    | call _ _ _ => exact below.resumed
    | _ => exact ih

/-- This is where the tail rule is used. -/
theorem Levels.promised (h : Levels k o p r xs ys) :
    p → Levels k o False r (afterPromise xs) (afterPromise ys) := by
  induction h with
  | nil _ => exact fun _ => Levels.nil False.elim
  | @cons _ _ r entry a b _ _ ok code below ih =>
    intro start
    have ends := code.afterPromise start
    have rest := code.weaken (r := False) False.elim id
    refine cond_split (Levels k o False r) (c := a.isEmpty) (d := b.isEmpty) ends.left
      (fun empty => ?_) (fun _ => ?_)
    have through := ends.right (Eq.trans (Eq.symm ends.left) empty)
    cases entry with
    | loop => exact below.resumed
    | _ => exact ih ⟨rfl, through⟩
    cases entry with
    | call name own _ => exact Levels.cons (Entry.call name own false) rfl rest below
    | script => exact Levels.cons Entry.script ok rest below
    | branch => exact Levels.cons Entry.branch ok rest below
    | loop => exact Levels.cons Entry.loop ok rest below
    | await m => exact Levels.cons (Entry.await m) ok rest below

def Status.isPromised : Status → Bool
  | Status.promised _ _ => true
  | _ => false

def Signal.promises : Signal → Bool
  | Signal.endTurn status => status.isPromised
  | _ => false

inductive ProgressMatches (k : Link) (o : Origin) : Progress → Progress → Prop where
  | mk {s t : State} {xs ys : List Level} (skipped : Nat) (signal : Signal) :
      StatesMatch k o s t → Levels k o False True xs ys →
      (signal.promises = true → k.scope.promises o = true) →
      ProgressMatches k o ⟨s, ⟨xs, skipped⟩, signal⟩ ⟨t, ⟨ys, skipped⟩, signal⟩

theorem progress (states : StatesMatch k o s t) (levels : Levels k o p True xs ys) {skipped : Nat}
    {signal : Signal} (plain : signal.promises = false := by rfl) :
    ProgressMatches k o ⟨s, ⟨xs, skipped⟩, signal⟩ ⟨t, ⟨ys, skipped⟩, signal⟩ :=
  ProgressMatches.mk skipped signal states levels.resumed fun yes => clash yes plain

theorem Levels.none : Levels k o False True [] [] := Levels.nil False.elim

theorem yielding_matches (states : StatesMatch k o s t) (levels : Levels k o p True xs ys)
    (limit skipped : Nat) :
    ProgressMatches k o (yielding limit s ⟨xs, skipped⟩) (yielding limit t ⟨ys, skipped⟩) :=
  cond_related (ProgressMatches k o) (and_congr levels.warp rfl) (progress states levels)
    (progress states levels)

theorem awaiting_matches (states : StatesMatch k o s t) (levels : Levels k o p True xs ys) {m : Nat}
    (ok : k.scope.awaited m = true) (limit skipped : Nat) (receivers : Receivers) :
    ProgressMatches k o (awaiting limit s m ⟨xs, skipped⟩ receivers)
      (awaiting limit t (k.names.message m) ⟨ys, skipped⟩ receivers) := by
  have still := Levels.cons (p := False) (Entry.await m) ok Match.skip
    (levels.weaken fun both => False.elim both.right)
  cases receivers with
  | gone => exact progress states levels
  | idle => exact progress states still
  | busy => exact yielding_matches states still limit skipped

/-- Both plays give the same report on the receivers that may be waited for. -/
def ReceiversMatch (k : Link) (first second : Nat → Receivers) : Prop :=
  ∀ m, k.scope.awaited m = true → first m = second (k.names.message m)

theorem leaving_matches {f g : Nat → Receivers} (receivers : ReceiversMatch k f g)
    (states : StatesMatch k o s t) (levels : Levels k o p True xs ys) (limit skipped : Nat)
    (entry : Entry) (ok : entry.within k.scope = true) :
    ProgressMatches k o (leaving limit f s ⟨xs, skipped⟩ entry)
      (leaving limit g t ⟨ys, skipped⟩ (entry.rename k.names)) := by
  cases entry with
  | script => exact progress states Levels.none
  | loop => exact yielding_matches states levels limit skipped
  | await m =>
    show ProgressMatches k o (awaiting limit s m ⟨xs, skipped⟩ (f m)) _
    rw [receivers m ok]
    exact awaiting_matches states levels ok limit skipped _
  | _ => exact progress states levels

theorem pausing_matches (names : Undoes back k.names) (states : StatesMatch k o s t) (why : Pause)
    (may : why.isPromise → k.scope.promises o = true)
    (levels : Levels k o why.isPromise True xs ys) (limit skipped : Nat) :
    ProgressMatches k o (pausing limit s ⟨xs, skipped⟩ why)
      (pausing limit t ⟨ys, skipped⟩ why) := by
  cases why with
  | enter =>
    exact cond_related (ProgressMatches k o) (levels.yields names)
      (yielding_matches states levels limit skipped) (progress states levels)
  | yield => exact yielding_matches states levels limit skipped
  | promise _ =>
    exact ProgressMatches.mk _ _ states (levels.promised True.intro) fun _ => may True.intro

theorem afterSegment_matches (names : Undoes back k.names) {f g : Nat → Receivers} {q : Prop}
    {x y : Outcome} {entry : Entry} (receivers : ReceiversMatch k f g)
    (ok : entry.within k.scope = true) (below : Levels k o (entry.loops = false ∧ q) True xs ys)
    (limit skipped : Nat) (outcomes : OutcomesMatch k o q x y) :
    ProgressMatches k o (afterSegment limit f entry ⟨xs, skipped⟩ x)
      (afterSegment limit g (entry.rename k.names) ⟨ys, skipped⟩ y) := by
  cases outcomes with
  | finished states => exact leaving_matches receivers states below limit skipped entry ok
  | @stopped s t all states =>
    have redrawn : StatesMatch k o { s with redraw := true } { t with redraw := true } :=
      ⟨states.store, rfl, states.requests, states.events⟩
    exact cond_related (ProgressMatches k o) (c := all) rfl
      (progress redrawn Levels.none)
      (progress states (Levels.cons (p := q) entry ok Match.skip below).stopped)
  | paused why may states inner rest =>
    exact pausing_matches names states why may (inner.append (Levels.cons entry ok rest below))
      limit
      skipped

theorem advance_matches (h : k.Sound back) (plays : k.scope.plays o = true) {f g : Nat → Receivers}
    (receivers : ReceiversMatch k f g) (states : StatesMatch k o s t)
    (levels : Levels k o p True xs ys) (limit skipped : Nat) :
    ProgressMatches k o (advance k.world k.before limit f s skipped xs)
      (advance k.world k.after limit g t skipped ys) := by
  have arguments := levels.arguments
  cases levels with
  | nil _ => exact progress states Levels.none
  | cons entry ok code below =>
    refine afterSegment_matches h.names receivers ok below limit skipped ?_
    rw [arguments]
    exact run_matches h plays _ code s t states

end CertiBlock
