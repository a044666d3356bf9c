/-
Two machines that keep in step, but for a few steps that one of them takes alone.
-/
namespace CertiBlock

/-- Stepping by `f` and by `g`, the two stay related until they take a step together. -/
inductive Meet {α : Type} (R : α → α → Prop) (f g : α → α) : α → α → Prop where
  | both {m n : α} : R (f m) (g n) → Meet R f g m n
  | first {m n next : α} : f m = next → R next n → Meet R f g next n → Meet R f g m n
  | second {m n next : α} : g n = next → R m next → Meet R f g m next → Meet R f g m n

variable {α : Type} {R : α → α → Prop} {f g : α → α} {m n : α}

theorem Meet.flip (h : Meet R f g m n) : Meet (fun n m => R m n) g f n m := by
  induction h with
  | both related => exact Meet.both related
  | first step related _ ih => exact Meet.second step related ih
  | second step related _ ih => exact Meet.first step related ih

theorem Meet.catchUp (h : Meet R f g m n) (y : Nat → α) (steps : ∀ j, y (Nat.succ j) = g (y j)) :
    ∀ j, y j = n → ∃ later, R (f m) (y later) := by
  induction h with
  | both related =>
    refine fun j here => ⟨Nat.succ j, ?_⟩
    rw [steps j, here]
    exact related
  | first step related _ _ =>
    refine fun j here => ⟨j, ?_⟩
    rw [step, here]
    exact related
  | second step _ _ ih =>
    exact fun j here => ih (Nat.succ j) (Eq.trans (steps j) (Eq.trans (congrArg g here) step))

/-- Wherever the run `x` gets to, the run `y` gets to a related place. -/
theorem follow (x y : Nat → α) (first : ∀ i, x (Nat.succ i) = f (x i))
    (second : ∀ j, y (Nat.succ j) = g (y j)) (start : R (x 0) (y 0))
    (meets : ∀ m n, R m n → Meet R f g m n) (i : Nat) : ∃ j, R (x i) (y j) := by
  induction i with
  | zero => exact ⟨0, start⟩
  | succ i ih =>
    cases ih with
    | intro j related =>
      rw [first i]
      exact (meets _ _ related).catchUp y second j rfl

end CertiBlock
