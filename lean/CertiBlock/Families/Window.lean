/-
The decision procedure for dead stores. Like the C++ checker it is given the first write and what
follows it, and finds the overwriter itself.
-/
import CertiBlock.Families.CooperativeFrame

namespace CertiBlock

def unobserved (cell : Cell) (window : Stmt) (last : Expr) : Bool :=
  window.straight && (window.conceals (same cell) && last.avoids (same cell))

def redrawKept (w : World) (cell : Cell) (dead : Expr) (window : Stmt) (last : Expr) :
    Option Cell → Bool
  | none => ungated w cell window
  | some gate =>
    cond (same cell gate)
      (same last (Expr.lit 1) || (same dead (Expr.lit 0) && ungated w cell window))
      (window.allActions (Action.spares gate) && ungated w cell window)

def admissible (w : World) (cell : Cell) (dead : Expr) (window : Stmt) (last : Expr) : Bool :=
  unobserved cell window last && redrawKept w cell dead window last (w.gate cell)

theorem redrawKept_sound {w : World} {cell : Cell} {dead last : Expr} {window : Stmt}
    (gate : Option Cell) (gated : w.gate cell = gate)
    (h : redrawKept w cell dead window last gate = true) : RedrawKept w cell dead window last := by
  cases gate with
  | none => exact RedrawKept.silent gated h
  | some g =>
    cases true_or_false (same cell g) with
    | inl own =>
      have self : w.gate cell = some cell :=
        Eq.trans gated (congrArg some (Eq.symm (eq_of_same own)))
      cases or_either (Eq.trans (Eq.symm (cond_of_true own)) h) with
      | inl isShow => exact RedrawKept.shows self (eq_of_same isShow)
      | inr isHide => exact RedrawKept.hides self (eq_of_same (and_left isHide)) (and_right isHide)
    | inr other =>
      have ok : (window.allActions (Action.spares g) && ungated w cell window) = true :=
        Eq.trans (Eq.symm (cond_of_false other)) h
      exact RedrawKept.repeated g gated (ne_of_same other) (and_left ok) (and_right ok)

theorem admissible_sound {w : World} {cell : Cell} {dead last : Expr} {window : Stmt}
    (h : admissible w cell dead window last = true) : Admissible w cell dead window last :=
  have unseen : unobserved cell window last = true := and_left h
  ⟨⟨and_left unseen, and_left (and_right unseen), and_right (and_right unseen)⟩,
    redrawKept_sound (w.gate cell) rfl (and_right h)⟩

/-- The statement is a write whose cell and value pass `test`. -/
def Stmt.isWrite (test : Cell → Expr → Bool) : Stmt → Bool
  | Stmt.act (Action.write c e) => test c e
  | _ => false

theorem isWrite_sound {test : Cell → Expr → Bool} {s : Stmt} {goal : Prop}
    (h : s.isWrite test = true) (use : ∀ c e, s = assign c e → test c e = true → goal) : goal := by
  cases s with
  | act a =>
    cases a with
    | write c e => exact use c e rfl h
    | _ => exact Bool.noConfusion h
  | _ => exact Bool.noConfusion h

/-- Walks down a statement list; `window` is what has been passed. Branches are never entered. -/
def findOverwriter (w : World) (cell : Cell) (dead : Expr) : Stmt → Stmt → Bool
  | Stmt.seq next rest, window =>
    next.isWrite (fun c last => same cell c && admissible w cell dead window last) ||
      findOverwriter w cell dead rest (Stmt.seq window next)
  | _, _ => false

def deadStore (w : World) (head rest : Stmt) : Bool :=
  head.isWrite fun cell dead => findOverwriter w cell dead rest Stmt.skip

theorem findOverwriter_sound (env : Env) {cell : Cell} {dead : Expr} (code : Stmt) :
    ∀ window, findOverwriter env.world cell dead code window = true →
      (window.straight = true ∧ code.isEmpty = false) ∧
      ∀ s, run env code (effect env window (perform env (Action.write cell dead) s))
        = run env code (effect env window s) := by
  induction code with
  | seq next rest _ ih =>
    intro window h
    cases or_either h with
    | inl here =>
      refine isWrite_sound here fun c last isNext ok => ?_
      have found := admissible_sound (and_right ok)
      rw [isNext, Eq.symm (eq_of_same (and_left ok))]
      exact ⟨⟨found.unobserved.straight, rfl⟩,
        fun s => congrArg (run env rest) (dead_write_leaves_no_mark found s)⟩
    | inr further =>
      have found := ih (Stmt.seq window next) further
      have through := fun s => run_seq rest (run_straight env next (and_right found.left.left) s)
      exact ⟨⟨and_left found.left.left, and_of_right_false next.isEmpty found.left.right⟩,
        fun s => Eq.trans (through _) (Eq.trans (found.right s) (Eq.symm (through _)))⟩
  | _ => exact fun _ h => Bool.noConfusion h

theorem deadStore_sound {w : World} {head rest : Stmt} (h : deadStore w head rest = true)
    (c : Context) : Equivalent w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest)) := by
  refine isWrite_sound h fun cell dead isHead found => ?_
  rw [isHead]
  have sound := fun p arguments => findOverwriter_sound ⟨w, p, arguments⟩ rest Stmt.skip found
  exact replace_equivalent c (Eq.symm (sound c.base []).left.right) fun p arguments =>
    (sound p arguments).right

end CertiBlock
