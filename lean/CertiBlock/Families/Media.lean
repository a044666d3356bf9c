/-
A costume or sound can be removed, merged or renamed under the conditions of Shelf.lean.
-/
import CertiBlock.Families.Shelf
import CertiBlock.Simulation.Hiding

namespace CertiBlock
namespace Reshelving

/-- `v` in the first play is `u` in the second: the same number, or a usable name's successor. -/
inductive Holds (r : Reshelving) : Bool → Value → Value → Prop where
  | plain {v u : Value} : v = u → Holds r false v u
  | name {v u : Value} : r.usable v = true → u = r.target v → Holds r true v u

def Stores (r : Reshelving) (s t : Store) : Prop := ∀ c, r.Holds (same c r.worn) (s c) (t c)

variable {r : Reshelving} {s t : Store} {isName : Bool} {v u : Value}

theorem Holds.equal (h : r.Holds isName v u) (plain : isName = false) : v = u := by
  cases h with
  | plain equal => exact equal
  | name _ _ => exact Bool.noConfusion plain

theorem Holds.asName (h : r.Holds isName v u) (name : isName = true) :
    r.usable v = true ∧ u = r.target v := by
  cases h with
  | plain _ => exact Bool.noConfusion name
  | name usable equal => exact ⟨usable, equal⟩

theorem Holds.cast {other : Bool} (h : r.Holds isName v u) (equal : isName = other) :
    r.Holds other v u := by
  cases equal
  exact h

theorem holds_plain (plain : (!isName) = true) (equal : v = u) : r.Holds isName v u :=
  (Holds.plain equal).cast (Eq.symm (false_of_not plain))

theorem holds_value (ok : (!isName || r.usable v) = true) :
    r.Holds isName v (r.value isName v) := by
  cases isName with
  | false => exact Holds.plain rfl
  | true => exact Holds.name ok rfl

theorem count_mapped (f : Nat → Nat) (names : List Nat) : count (mapped f names) = count names := by
  induction names with
  | nil => exact rfl
  | cons _ _ ih => exact congrArg Nat.succ ih

theorem nth_holds (nothing : r.Holds true 0 0) (names : List Nat) : every r.usable names = true →
    ∀ i, r.Holds true (nth 0 names i) (nth 0 (mapped r.target names) i) := by
  induction names with
  | nil => exact fun _ _ => nothing
  | cons _ _ ih =>
    intro usable i
    cases i with
    | zero => exact Holds.name (and_left usable) rfl
    | succ i => exact ih (and_right usable) i

theorem answer_holds (nothing : r.Holds true 0 0) (query : Query)
    (ok : r.allows isName query = true)
    (keys : r.Holds (byName query) v u) :
    r.Holds isName (answer r.old query v) (answer r.new query u) := by
  cases query with
  | has =>
    rw [(keys.asName rfl).right]
    exact holds_plain ok (eq_of_same (and_left (and_left (keys.asName rfl).left)))
  | content =>
    rw [(keys.asName rfl).right]
    exact holds_plain ok (eq_of_same (and_right (and_left (keys.asName rfl).left)))
  | number =>
    rw [(keys.asName rfl).right]
    exact holds_plain (and_left ok)
      (eq_of_same (implied (and_left (and_right (keys.asName rfl).left)) (and_right ok)))
  | contentAt =>
    exact holds_plain (and_left ok)
      (congr_both wrapped (eq_of_same (and_left (and_right ok))) (keys.equal rfl))
  | nameAt =>
    refine Holds.cast ?_ (Eq.symm (and_left ok))
    show r.Holds true _ (nth 0 (mapped Item.name r.new)
      ((u + count (mapped Item.name r.new) - 1) % count (mapped Item.name r.new)))
    rw [eq_of_same (and_left (and_right (and_right ok))), count_mapped, keys.equal rfl]
    exact nth_holds nothing _ (and_right (and_right (and_right ok))) _

theorem eval_holds (nothing : r.Holds true 0 0) (w : World) {p : Project}
    (media : p.media = r.before)
    (arguments : Table) (stores : r.Stores s t) (e : Expr) : ∀ isName, r.fits e isName = true →
    r.Holds isName (e.eval ⟨w, p, arguments⟩ s)
      ((r.retarget e isName).eval ⟨w, r.result p, rekeyed (fun n => n) arguments⟩ t) := by
  induction e with
  | lit _ => exact fun _ ok => holds_value ok
  | read c =>
    intro isName ok
    cases or_either ok with
    | inl alike => exact (stores c).cast (eq_of_same alike)
    | inr read =>
      have name := (stores c).asName (and_left read)
      cases isName with
      | true => exact Holds.name name.left name.right
      | false =>
        exact Holds.plain (Eq.symm (Eq.trans name.right
          (eq_of_same (implied (and_right (and_right name.left)) (and_right read)))))
  | argument name =>
    exact fun _ ok => holds_plain ok (congrArg (lookup name) (Eq.symm (Table.unchanged arguments)))
  | op f _ _ iha ihb =>
    exact fun _ ok => holds_plain (and_left ok) (congr_both (w.operator f)
      ((iha false (and_left (and_right ok))).equal rfl)
        ((ihb false (and_right (and_right ok))).equal rfl))
  | ask query shelf key ih =>
    intro isName ok
    have keys := ih _ (and_right ok)
    show r.Holds isName (answer (shelfOf p.media shelf) query _)
      (answer (shelfOf r.after shelf) query _)
    rw [media]
    cases true_or_false (same shelf r.shelf) with
    | inl here =>
      have allowed := Eq.trans (Eq.symm (cond_of_true here)) (and_left ok)
      cases eq_of_same here
      exact answer_holds nothing query allowed (keys.cast (and_congr here rfl))
    | inr elsewhere =>
      have alike := Eq.trans (Eq.symm (cond_of_false elsewhere)) (and_left ok)
      exact holds_plain (and_left alike) (congr_both (fun items => answer items query)
        (eq_of_same (and_right alike)) (keys.equal (and_of_left_false elsewhere _)))

theorem Stores.update (h : r.Stores s t) (c : Cell) (values : r.Holds (same c r.worn) v u) :
    r.Stores (update s c v) (update t c u) :=
  fun d => cond_split (r.Holds (same d r.worn)) (c := same c d) rfl
    (fun here => values.cast (congrArg (fun x => same x r.worn) (eq_of_same here))) (fun _ => h d)

theorem Stores.gate (h : r.Stores s t) (c : Cell) (gates : List (Cell × Cell)) :
    every (fun pair : Cell × Cell => !(same pair.snd r.worn)) gates = true →
      gateOpen s (gateIn c gates) = gateOpen t (gateIn c gates) := by
  induction gates with
  | nil => exact fun _ => rfl
  | cons pair _ ih =>
    exact fun ok =>
      cond_cases (fun gate => gateOpen s gate = gateOpen t gate) (c := same pair.fst c)
      (fun _ => congrArg truthy ((h pair.snd).equal (false_of_not (and_left ok))))
      (fun _ => ih (and_right ok))

theorem sense_holds (values : Nat → Option Value) (sensors : List Cell) :
    every (fun c => !(same c r.worn)) sensors = true → ∀ position s t, r.Stores s t →
      r.Stores (sense values sensors position s) (sense values sensors position t) := by
  induction sensors with
  | nil => exact fun _ _ _ _ h => h
  | cons c _ ih =>
    exact fun ok position _ _ h => ih (and_right ok) _ _ _ (h.update c (holds_plain (and_left ok)
      (congrArg (fun old => orElse old (values position))
        ((h c).equal (false_of_not (and_left ok))))))

theorem saved_holds (nothing : r.Holds true 0 0) (saved : Table) :
    every (fun entry : Nat × Nat => !(same entry.fst r.worn) || r.usable entry.snd) saved = true →
      r.Stores (load saved) (load (r.resave saved)) := by
  induction saved with
  | nil =>
    intro _ c
    cases same c r.worn with
    | false => exact Holds.plain rfl
    | true => exact nothing
  | cons entry _ ih =>
    exact fun ok c => cond_split (r.Holds (same c r.worn)) (c := same entry.fst c) rfl
      (fun here => (holds_value (and_left ok)).cast
        (congrArg (fun x => same x r.worn) (eq_of_same here)))
      (fun _ => ih (and_right ok) c)

end Reshelving

open Reshelving

/-- Removing, merging and renaming are the instances that `ItemEdit.reshelving` builds. -/
theorem reshelving {w : World} {p : Project} {r : Reshelving} (h : r.safe w p = true) :
    Equivalent w Lens.player (r.result p) p :=
  let k : Link := ⟨w, p, r.result p, r.mapping, r.scope, r.Stores⟩
  have apart : r.apart w p = true := and_right (and_left h)
  have nothing : r.Holds true 0 0 :=
    Holds.name (and_right (and_left apart)) (Eq.symm (eq_of_same (and_left (and_left apart))))
  have media : p.media = r.before := eq_of_same (and_left (and_left h))
  simulation (k := k)
    ⟨undoes_unchanged,
      { expr := fun e arguments _ _ ok stores =>
          (eval_holds nothing w media arguments stores e false ok).equal rfl,
        write := fun c e arguments _ _ ok stores =>
          Stores.update stores c (eval_holds nothing w media arguments stores e _ ok),
        gate := fun c _ _ _ _ stores => Stores.gate stores c w.gates (and_right (and_right apart)),
        saved := saved_holds nothing p.saved (and_left (and_right h)),
        sensed := fun values => sense_holds values p.sensors (and_left (and_right apart)) 0,
        shown := rfl,
        showable := and_left (and_right (and_right h)) },
      aligned_mapped (ok := fun s : Script => s.body.within r.scope anyone)
        (fun s ok => Fits.mapped (k := k) (fits_free ok (owned_always s))) p.scripts
        (and_right (and_right (and_right h))),
      fun loose => Bool.noConfusion loose⟩

end CertiBlock
