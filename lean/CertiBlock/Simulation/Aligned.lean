/-
Two lists that are related element by element, once some elements are left out of each.
-/
import CertiBlock.Lists

namespace CertiBlock

/-- `R` relates the pairs. `L` and `Q` say what the first and the second list may hold besides. -/
inductive Aligned {α : Type} (R : α → α → Prop) (L Q : α → Prop) : List α → List α → Prop where
  | nil : Aligned R L Q [] []
  | both {a b : α} {xs ys : List α} :
      R a b → Aligned R L Q xs ys → Aligned R L Q (a :: xs) (b :: ys)
  | left {a : α} {xs ys : List α} : L a → Aligned R L Q xs ys → Aligned R L Q (a :: xs) ys
  | right {b : α} {xs ys : List α} : Q b → Aligned R L Q xs ys → Aligned R L Q xs (b :: ys)

variable {α : Type} {R S : α → α → Prop} {L Q : α → Prop} {xs ys us vs : List α}

theorem Aligned.append (front : Aligned R L Q xs ys) (back : Aligned R L Q us vs) :
    Aligned R L Q (concat xs us) (concat ys vs) := by
  induction front with
  | nil => exact back
  | both head _ ih => exact Aligned.both head ih
  | left head _ ih => exact Aligned.left head ih
  | right head _ ih => exact Aligned.right head ih

theorem Aligned.appendLeft (front : Aligned R L Q xs ys) (back : Aligned R L Q us []) :
    Aligned R L Q (concat xs us) ys :=
  Eq.mp (congrArg (Aligned R L Q (concat xs us)) (concat_nil ys)) (front.append back)

theorem Aligned.appendRight (front : Aligned R L Q xs ys) (back : Aligned R L Q [] vs) :
    Aligned R L Q xs (concat ys vs) :=
  Eq.mp (congrArg (fun list => Aligned R L Q list (concat ys vs)) (concat_nil xs))
    (front.append back)

theorem Aligned.weaken (h : Aligned R L Q xs ys) (pairs : ∀ a b, R a b → S a b) :
    Aligned S L Q xs ys := by
  induction h with
  | nil => exact Aligned.nil
  | both head _ ih => exact Aligned.both (pairs _ _ head) ih
  | left head _ ih => exact Aligned.left head ih
  | right head _ ih => exact Aligned.right head ih

theorem Aligned.change {f g : α → α} (h : Aligned R L Q xs ys)
    (pairs : ∀ a b, R a b → R (f a) (g b) ∨ (L (f a) ∧ Q (g b)))
    (lefts : ∀ a, L a → L (f a)) (rights : ∀ b, Q b → Q (g b)) :
    Aligned R L Q (mapped f xs) (mapped g ys) := by
  induction h with
  | nil => exact Aligned.nil
  | both head _ ih =>
    cases pairs _ _ head with
    | inl still => exact Aligned.both still ih
    | inr apart => exact Aligned.left apart.left (Aligned.right apart.right ih)
  | left head _ ih => exact Aligned.left (lefts _ head) ih
  | right head _ ih => exact Aligned.right (rights _ head) ih

theorem Aligned.select {p q : α → Bool} (h : Aligned R L Q xs ys)
    (tests : ∀ a b, R a b → p a = q b) (pairs : ∀ a b, R a b → p a = true → S a b) :
    Aligned S L Q (keep p xs) (keep q ys) := by
  induction h with
  | nil => exact Aligned.nil
  | @both a b xs ys head _ ih =>
    show Aligned S L Q (cond (p a) (a :: keep p xs) (keep p xs))
      (cond (q b) (b :: keep q ys) (keep q ys))
    exact cond_split (Aligned S L Q) (tests a b head)
      (fun kept => Aligned.both (pairs a b head kept) ih) (fun _ => ih)
  | @left a xs ys head _ ih =>
    exact cond_cases (fun list => Aligned S L Q list (keep q ys)) (c := p a)
      (fun _ => Aligned.left head ih) (fun _ => ih)
  | @right b xs ys head _ ih =>
    exact cond_cases (Aligned S L Q (keep p xs)) (c := q b)
      (fun _ => Aligned.right head ih) (fun _ => ih)

/-- A question that passes over the odd elements gets the same answer from both lists. -/
theorem Aligned.any {p q : α → Bool} (h : Aligned R L Q xs ys) (tests : ∀ a b, R a b → p a = q b)
    (lefts : ∀ a, L a → p a = false) (rights : ∀ b, Q b → q b = false) :
    anyOf p xs = anyOf q ys := by
  induction h with
  | nil => exact rfl
  | both head _ ih => exact or_congr (tests _ _ head) ih
  | left head _ ih => exact or_congr (b := false) (lefts _ head) ih
  | right head _ ih => exact or_congr (a := false) (Eq.symm (rights _ head)) ih

theorem aligned_mapped {ok : α → Bool} {f : α → α} (pairs : ∀ a, ok a = true → R a (f a))
    (list : List α) : every ok list = true → Aligned R L Q list (mapped f list) := by
  induction list with
  | nil => exact fun _ => Aligned.nil
  | cons a _ ih => exact fun h => Aligned.both (pairs a (and_left h)) (ih (and_right h))

theorem aligned_self {ok : α → Bool} (pairs : ∀ a, ok a = true → R a a) (list : List α) :
    every ok list = true → Aligned R L Q list list := by
  induction list with
  | nil => exact fun _ => Aligned.nil
  | cons a _ ih => exact fun h => Aligned.both (pairs a (and_left h)) (ih (and_right h))

end CertiBlock
