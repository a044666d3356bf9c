/-
Statements that leave no trace can go, subject to the tail rule: dead broadcasts, empty blocks and
writes that nothing reads.
-/
import CertiBlock.Families.Straight
import CertiBlock.Simulation.Context

namespace CertiBlock

/--
The deleted statement has a next block, or the one above it cannot end in a promise. `promising`
claims which custom blocks can; the claim is checked.
-/
def tailRule (promising : Nat → Bool) (c : Context) (rest : Stmt) : Bool :=
  (!(c.afterPromise promising) || !rest.isEmpty) &&
    every (Script.owned promising) (c.fill rest).scripts

theorem silent_deletion {w : World} {hidden : Cell → Bool} {promising : Nat → Bool} {c : Context}
    {head rest : Stmt} (concealed : (c.fill rest).conceals w hidden promising = true)
    (tail : tailRule promising c rest = true)
    (silent : ∀ o, Silent (c.link w hidden promising (Stmt.seq head rest) rest) o head) :
    Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest)) :=
  context_equivalent c concealed fun o ok =>
    Match.delete head (silent o) (fun promised => false_of_not (implied (and_left tail) promised))
      (match_self (k := c.link w hidden promising (Stmt.seq head rest) rest) rfl rest ok _)

def Action.idle (p : Project) : Action → Bool
  | Action.send m => !(p.hears m)
  | _ => false

def Control.idle (p : Project) : Control → Bool
  | Control.await m => !(p.hears m)
  | Control.call name _ => same (p.definition name) none
  | _ => false

/-- Holds only conditionals, broadcasts that nothing hears and calls that nothing defines. -/
def Stmt.idle (p : Project) : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act a => a.idle p
  | Stmt.control c => c.idle p
  | Stmt.seq a b => idle p a && idle p b
  | Stmt.branch _ a b => idle p a && idle p b
  | Stmt.loop _ _ => false
  | Stmt.commented _ a => idle p a

theorem idle_silent (k : Link) (o : Origin) (code : Stmt) :
    code.idle k.before = true → Silent k o code := by
  induction code with
  | skip => exact fun _ _ s _ h => ⟨s, rfl, h⟩
  | act a =>
    intro idle _ s _ h
    cases a with
    | send m =>
      exact ⟨s.request (Request.send m), rfl, h.store, h.redraw,
        Aligned.appendLeft h.requests (Aligned.left ⟨m, rfl, false_of_not idle⟩ Aligned.nil),
        h.events⟩
    | _ => exact Bool.noConfusion idle
  | control c =>
    intro idle _ s _ h
    cases c with
    | await m => exact ⟨s, cond_of_false (false_of_not idle), h⟩
    | call name _ => exact ⟨s, congrArg (calling s _) (eq_of_same idle), h⟩
    | _ => exact Bool.noConfusion idle
  | seq a b iha ihb =>
    exact fun idle arguments s t h =>
      match iha (and_left idle) arguments s t h with
      | ⟨middle, first, related⟩ =>
        match ihb (and_right idle) arguments middle t related with
        | ⟨last, second, still⟩ => ⟨last, Eq.trans (run_seq b first) second, still⟩
  | branch e a b iha ihb =>
    intro idle arguments s t h
    have arm := cond_cases (fun x => ∃ later, x = Outcome.finished later ∧ StatesMatch k o later t)
      (c := truthy (e.eval (k.first arguments) s.store))
      (fun _ => iha (and_left idle) arguments s t h) (fun _ => ihb (and_right idle) arguments s t h)
    cases arm with
    | intro later ran => exact ⟨later, congrArg Outcome.inBranch ran.left, ran.right⟩
  | loop _ _ _ => exact fun idle => Bool.noConfusion idle
  | commented _ _ ih => exact ih

theorem idle_deletion (w : World) {promising : Nat → Bool} {c : Context} {head rest : Stmt}
    (idle : head.idle (c.fill (Stmt.seq head rest)) = true)
    (tail : tailRule promising c rest = true) :
    Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest)) :=
  silent_deletion (conceals_nothing w (and_right tail)) tail fun o => idle_silent _ o head idle

/-- A broadcast that no script receives can go, whether it waits or not. -/
theorem dead_broadcast (w : World) {promising : Nat → Bool} {c : Context} {m : Nat}
    {head rest : Stmt}
    (shape : head = send m ∨ head = sendAndWait m)
    (unheard : (c.fill (Stmt.seq head rest)).hears m = false)
    (tail : tailRule promising c rest = true) :
    Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest)) :=
  idle_deletion w
    (match shape with
    | Or.inl plain => Eq.trans (congrArg (Stmt.idle _) plain) (not_of_false unheard)
    | Or.inr waits =>
      Eq.trans (congrArg (Stmt.idle _) waits)
        (and_both (not_of_false unheard) (not_of_false unheard)))
    tail

/-- An `if` with empty branches can go, and so can a call with no definition. -/
theorem empty_block (w : World) {promising : Nat → Bool} {c : Context} {head rest : Stmt}
    (shape : (∃ test, head = Stmt.branch test Stmt.skip Stmt.skip) ∨
      ∃ name inputs, head = Stmt.control (Control.call name inputs) ∧
        (c.fill (Stmt.seq head rest)).definition name = none)
    (tail : tailRule promising c rest = true) :
    Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest)) :=
  idle_deletion w
    (match shape with
    | Or.inl ⟨_, empty⟩ => congrArg (Stmt.idle _) empty
    | Or.inr ⟨_, _, call, undefined⟩ =>
      Eq.trans (congrArg (Stmt.idle _) call) (same_of_eq undefined))
    tail

/-- Nothing depends on `cell`, and it requests no redraw. -/
def unread (w : World) (promising : Nat → Bool) (cell : Cell) (p : Project) : Bool :=
  same (w.gate cell) none && p.conceals w (same cell) promising

/-- A write to a cell that nothing reads may go. `change` does not count as reading its own cell. -/
theorem unread_write {w : World} {promising : Nat → Bool} {cell : Cell} (value : Expr) {c : Context}
    {rest : Stmt} (h : unread w promising cell (c.fill rest) = true)
    (tail : tailRule promising c rest = true) :
    Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq (assign cell value) rest)) :=
  silent_deletion (and_right h) tail fun _ _ s _ states =>
    ⟨s.write w cell _, rfl,
      fun d isOpen =>
        Eq.trans (update_hidden (same_of_eq rfl) s.store _ d isOpen) (states.store d isOpen),
      Eq.trans (or_of_right_false s.redraw (congrArg (gateOpen _) (eq_of_same (and_left h))))
        states.redraw,
      states.requests, states.events⟩

end CertiBlock
