/-
The few facts about Booleans and options that the proofs need. Lean's own have been renamed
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

theorem or_of_left {a : Bool} (h : a = true) (b : Bool) : (a || b) = true := by
  cases h
  exact rfl

theorem and_of_right_false (a : Bool) {b : Bool} (h : b = false) : (a && b) = false := by
  cases a with
  | false => exact rfl
  | true => exact h

theorem and_of_left_false {a : Bool} (h : a = false) (b : Bool) : (a && b) = false := by
  cases h
  exact rfl

theorem or_neither {a b : Bool} (h : (a || b) = false) : a = false ∧ b = false := by
  cases a with
  | false => exact ⟨rfl, h⟩
  | true => exact Bool.noConfusion h

theorem false_unless {a : Bool} (h : a = true → False) : a = false := by
  cases a with
  | false => exact rfl
  | true => exact False.elim (h rfl)

/-- `!a || b` reads as "if `a` then `b`". -/
theorem implied {a b : Bool} (h : (!a || b) = true) (yes : a = true) : b = true := by
  cases yes
  exact h

theorem or_congr {a b c d : Bool} (left : a = b) (right : c = d) : (a || c) = (b || d) :=
  congr_both (fun x y : Bool => x || y) left right

theorem and_congr {a b c d : Bool} (left : a = b) (right : c = d) : (a && c) = (b && d) :=
  congr_both (fun x y : Bool => x && y) left right

theorem not_congr {a b : Bool} (h : a = b) : (!a) = (!b) := congrArg (fun x : Bool => !x) h

theorem cond_cases {α : Type} (P : α → Prop) {c : Bool} {x y : α} (yes : c = true → P x)
    (no : c = false → P y) : P (cond c x y) := by
  cases c with
  | false => exact no rfl
  | true => exact yes rfl

theorem cond_split {α : Type} (R : α → α → Prop) {c d : Bool} {x y u v : α} (test : c = d)
    (yes : c = true → R x u) (no : c = false → R y v) : R (cond c x y) (cond d u v) := by
  cases test
  cases c with
  | false => exact no rfl
  | true => exact yes rfl

def OneToOne {α : Type} (f : α → α) : Prop := ∀ a b, f a = f b → a = b

theorem oneToOne_of_undone {α : Type} {f g : α → α} (h : ∀ a, g (f a) = a) : OneToOne f :=
  fun a b equal => Eq.trans (Eq.symm (h a)) (Eq.trans (congrArg g equal) (h b))

/-- All that a program can learn of a name is whether it is the same as another. -/
theorem same_renamed {α : Type} [DecidableEq α] {f : α → α} (h : OneToOne f) (a b : α) :
    same (f a) (f b) = same a b := by
  cases true_or_false (same a b) with
  | inl yes => exact Eq.trans (same_of_eq (congrArg f (eq_of_same yes))) (Eq.symm yes)
  | inr no => exact Eq.trans (same_of_ne fun equal => ne_of_same no (h a b equal)) (Eq.symm no)

def orElse {α : Type} (fallback : α) : Option α → α
  | none => fallback
  | some a => a

end CertiBlock
