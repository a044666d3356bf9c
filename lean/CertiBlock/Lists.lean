/-
Lists, in a form that unfolds by computation in every version of Lean.
-/
import CertiBlock.Basic

namespace CertiBlock

def every {α : Type} (p : α → Bool) : List α → Bool
  | [] => true
  | a :: rest => p a && every p rest

def anyOf {α : Type} (p : α → Bool) : List α → Bool
  | [] => false
  | a :: rest => p a || anyOf p rest

def concat {α : Type} : List α → List α → List α
  | [], ys => ys
  | x :: xs, ys => x :: concat xs ys

def mapped {α β : Type} (f : α → β) : List α → List β
  | [] => []
  | a :: rest => f a :: mapped f rest

def keep {α : Type} (p : α → Bool) : List α → List α
  | [] => []
  | a :: rest => cond (p a) (a :: keep p rest) (keep p rest)

def firstWith {α : Type} (p : α → Bool) : List α → Option α
  | [] => none
  | a :: rest => cond (p a) (some a) (firstWith p rest)

def count {α : Type} : List α → Nat
  | [] => 0
  | _ :: rest => Nat.succ (count rest)

def nth {α : Type} (fallback : α) : List α → Nat → α
  | [], _ => fallback
  | a :: _, Nat.zero => a
  | _ :: rest, Nat.succ n => nth fallback rest n

/-- Keys with their values. -/
abbrev Table := List (Nat × Nat)

/-- The first value under a key, or 0. -/
def lookup (key : Nat) : Table → Nat
  | [] => 0
  | entry :: rest => cond (same entry.fst key) entry.snd (lookup key rest)

def rekeyed (f : Nat → Nat) (table : Table) : Table :=
  mapped (fun entry : Nat × Nat => (f entry.fst, entry.snd)) table

theorem lookup_rekeyed {f : Nat → Nat} (h : OneToOne f) (key : Nat) (table : Table) :
    lookup (f key) (rekeyed f table) = lookup key table := by
  induction table with
  | nil => exact rfl
  | cons entry _ ih => exact cond_related Eq (same_renamed h entry.fst key) rfl ih

theorem every_of_all {α : Type} {p : α → Bool} (h : ∀ a, p a = true) (xs : List α) :
    every p xs = true := by
  induction xs with
  | nil => exact rfl
  | cons a _ ih => exact and_both (h a) ih

theorem every_weaker {α : Type} {p q : α → Bool} (h : ∀ a, p a = true → q a = true) (xs : List α) :
    every p xs = true → every q xs = true := by
  induction xs with
  | nil => exact id
  | cons a _ ih => exact fun all => and_both (h a (and_left all)) (ih (and_right all))

theorem every_concat {α : Type} {p : α → Bool} (xs ys : List α) :
    every p (concat xs ys) = true → every p xs = true ∧ every p ys = true := by
  induction xs with
  | nil => exact fun h => And.intro rfl h
  | cons x xs ih =>
    intro h
    have rest := ih (and_right (a := p x) h)
    exact And.intro (and_both (and_left (a := p x) h) rest.left) rest.right

theorem every_member {α : Type} [DecidableEq α] {p : α → Bool} {a : α} (xs : List α) :
    every p xs = true → anyOf (same a) xs = true → p a = true := by
  induction xs with
  | nil => exact fun _ found => Bool.noConfusion found
  | cons x _ ih =>
    intro all found
    cases or_either found with
    | inl here => exact Eq.trans (congrArg p (eq_of_same here)) (and_left all)
    | inr later => exact ih (and_right all) later

theorem mapped_same {α : Type} {f : α → α} (h : ∀ a, f a = a) (xs : List α) : mapped f xs = xs := by
  induction xs with
  | nil => exact rfl
  | cons a _ ih => exact congr_both List.cons (h a) ih

theorem mapped_back {α : Type} {f g : α → α} (h : ∀ a, g (f a) = a) (xs : List α) :
    mapped g (mapped f xs) = xs := by
  induction xs with
  | nil => exact rfl
  | cons a _ ih => exact congr_both List.cons (h a) ih

theorem concat_nil {α : Type} (xs : List α) : concat xs [] = xs := by
  induction xs with
  | nil => exact rfl
  | cons a _ ih => exact congrArg (List.cons a) ih

theorem anyOf_found {α : Type} {p : α → Bool} (xs : List α) :
    anyOf p xs = true → ∃ a, p a = true := by
  induction xs with
  | nil => exact fun found => Bool.noConfusion found
  | cons x _ ih =>
    intro found
    cases or_either found with
    | inl here => exact ⟨x, here⟩
    | inr later => exact ih later

theorem anyOf_narrower {α : Type} {p : α → Bool} (q : α → Bool) (xs : List α) :
    anyOf p xs = false → anyOf (fun a => p a && q a) xs = false := by
  induction xs with
  | nil => exact fun _ => rfl
  | cons x _ ih =>
    exact fun h =>
      or_congr (b := false) (and_of_left_false (or_neither h).left (q x)) (ih (or_neither h).right)

end CertiBlock
