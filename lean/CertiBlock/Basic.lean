/-
The few facts about Booleans, options and lists that the proofs need. Lean's own have been renamed
between versions, so they are proved here.
-/
namespace CertiBlock

theorem and_left {a b : Bool} (h : (a && b) = true) : a = true := by
  cases a with
  | false => exact h
  | true => exact rfl

theorem and_right {a b : Bool} (h : (a && b) = true) : b = true := by
  cases a with
  | false => exact Bool.noConfusion h
  | true => exact h

theorem and_both {a b : Bool} (ha : a = true) (hb : b = true) : (a && b) = true := by
  cases a with
  | false => exact ha
  | true => exact hb

theorem or_either {a b : Bool} (h : (a || b) = true) : a = true ∨ b = true := by
  cases a with
  | false => exact Or.inr h
  | true => exact Or.inl rfl

theorem or_of_right (a : Bool) {b : Bool} (h : b = true) : (a || b) = true := by
  cases a with
  | false => exact h
  | true => exact rfl

theorem or_of_right_false (a : Bool) {b : Bool} (h : b = false) : (a || b) = a := by
  cases a with
  | false => exact h
  | true => exact rfl

theorem or_twice (a b : Bool) : ((a || b) || b) = (a || b) := by
  cases a <;> cases b <;> exact rfl

theorem or_swap (a b c : Bool) : ((a || b) || c) = ((a || c) || b) := by
  cases a <;> cases b <;> cases c <;> exact rfl

theorem false_of_not {a : Bool} (h : (!a) = true) : a = false := by
  cases a with
  | false => exact rfl
  | true => exact Bool.noConfusion h

theorem not_of_false {a : Bool} (h : a = false) : (!a) = true :=
  congrArg (fun b : Bool => !b) h

theorem true_or_false (a : Bool) : a = true ∨ a = false := by
  cases a with
  | false => exact Or.inr rfl
  | true => exact Or.inl rfl

theorem clash {a : Bool} {goal : Prop} (yes : a = true) (no : a = false) : goal :=
  Bool.noConfusion (Eq.trans (Eq.symm yes) no)

theorem cond_of_true {α : Type} {c : Bool} {x y : α} (h : c = true) : cond c x y = x :=
  congrArg (fun b : Bool => cond b x y) h

theorem cond_of_false {α : Type} {c : Bool} {x y : α} (h : c = false) : cond c x y = y :=
  congrArg (fun b : Bool => cond b x y) h

/-- Two choices on equal tests are related when their arms are. -/
theorem cond_related {α : Type} (R : α → α → Prop) {c d : Bool} {x y u v : α}
    (test : c = d) (yes : R x u) (no : R y v) : R (cond c x y) (cond d u v) := by
  cases test
  cases c with
  | false => exact no
  | true => exact yes

theorem congr_both {α β γ : Type} (f : α → β → γ) {a b : α} {x y : β}
    (left : a = b) (right : x = y) : f a x = f b y :=
  congr (congrArg f left) right

def decided {p : Prop} : Decidable p → Bool
  | Decidable.isTrue _ => true
  | Decidable.isFalse _ => false

def same {α : Type} [eq : DecidableEq α] (a b : α) : Bool := decided (eq a b)

theorem of_decided {p : Prop} (d : Decidable p) (h : decided d = true) : p := by
  cases d with
  | isTrue proof => exact proof
  | isFalse _ => exact Bool.noConfusion h

theorem decided_of {p : Prop} (d : Decidable p) (h : p) : decided d = true := by
  cases d with
  | isTrue _ => exact rfl
  | isFalse refutation => exact absurd h refutation

theorem eq_of_same {α : Type} [eq : DecidableEq α] {a b : α} (h : same a b = true) : a = b :=
  of_decided (eq a b) h

theorem same_of_eq {α : Type} [eq : DecidableEq α] {a b : α} (h : a = b) : same a b = true :=
  decided_of (eq a b) h

theorem same_of_ne {α : Type} [DecidableEq α] {a b : α} (h : a ≠ b) : same a b = false := by
  cases true_or_false (same a b) with
  | inl yes => exact absurd (eq_of_same yes) h
  | inr no => exact no

theorem ne_of_same {α : Type} [DecidableEq α] {a b : α} (h : same a b = false) : a ≠ b :=
  fun equal => clash (same_of_eq equal) h

def andThen {α β : Type} (o : Option α) (f : α → Option β) : Option β :=
  match o with
  | none => none
  | some a => f a

theorem andThen_some {α β : Type} {o : Option α} {f : α → Option β} {b : β} {goal : Prop}
    (h : andThen o f = some b) (use : ∀ a, o = some a → f a = some b → goal) : goal := by
  cases o with
  | none => exact nomatch (show none = some b from h)
  | some a => exact use a rfl h

def provided {α : Type} (c : Bool) (a : α) : Option α := cond c (some a) none

theorem provided_some {α : Type} {c : Bool} {a b : α} (h : provided c a = some b) :
    c = true ∧ a = b := by
  cases c with
  | false => exact nomatch (show none = some b from h)
  | true => exact And.intro rfl (Option.some.inj h)

def every {α : Type} (p : α → Bool) : List α → Bool
  | [] => true
  | a :: rest => p a && every p rest

theorem every_of_all {α : Type} {p : α → Bool} (h : ∀ a, p a = true) (xs : List α) :
    every p xs = true := by
  induction xs with
  | nil => exact rfl
  | cons a _ ih => exact and_both (h a) ih

/-- `List.append`, in a form that unfolds by computation in every version of Lean. -/
def concat {α : Type} : List α → List α → List α
  | [], ys => ys
  | x :: xs, ys => x :: concat xs ys

theorem every_concat {α : Type} {p : α → Bool} (xs ys : List α) :
    every p (concat xs ys) = true → every p xs = true ∧ every p ys = true := by
  induction xs with
  | nil => exact fun h => And.intro rfl h
  | cons x xs ih =>
    intro h
    have rest := ih (and_right (a := p x) h)
    exact And.intro (and_both (and_left (a := p x) h) rest.left) rest.right

/-- Two lists of one length, related element by element. -/
inductive Paired {α : Type} (R : α → α → Prop) : List α → List α → Prop where
  | nil : Paired R [] []
  | cons {a b : α} {xs ys : List α} : R a b → Paired R xs ys → Paired R (a :: xs) (b :: ys)

theorem Paired.append {α : Type} {R : α → α → Prop} {xs ys us vs : List α}
    (front : Paired R xs ys) (back : Paired R us vs) : Paired R (concat xs us) (concat ys vs) := by
  induction front with
  | nil => exact back
  | cons head _ ih => exact Paired.cons head ih

theorem Paired.isEmpty_eq {α : Type} {R : α → α → Prop} {xs ys : List α} (h : Paired R xs ys) :
    xs.isEmpty = ys.isEmpty := by
  cases h with
  | nil => exact rfl
  | cons _ _ => exact rfl

end CertiBlock
