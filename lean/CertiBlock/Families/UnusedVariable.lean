/-
A variable that nothing reads need not be saved.
-/
import CertiBlock.Simulation.Hiding

namespace CertiBlock

def without (cell : Cell) (saved : Table) : Table :=
  keep (fun entry : Nat × Nat => !(same entry.fst cell)) saved

def Project.forget (p : Project) (cell : Cell) : Project := { p with saved := without cell p.saved }

theorem lookup_without {cell c : Cell} (other : cell ≠ c) (saved : Table) :
    lookup c saved = lookup c (without cell saved) := by
  induction saved with
  | nil => exact rfl
  | cons entry rest ih =>
    refine cond_cases (fun table => lookup c (entry :: rest) = lookup c table)
      (c := !(same entry.fst cell)) (fun _ => cond_related Eq (c := same entry.fst c) rfl rfl ih)
      fun dropped => Eq.trans (cond_of_false (same_of_ne fun equal => ?_)) ih
    exact clash (not_of_false (same_of_ne fun own => other (Eq.trans (Eq.symm own) equal))) dropped

theorem unused_variable {w : World} {p : Project} {cell : Cell}
    (h : p.conceals w (same cell) (fun _ => true) = true) :
    Equivalent w Lens.player (p.forget cell) p :=
  let k := Link.hiding w (same cell) (Scope.hiding w (same cell) fun _ => true) p (p.forget cell)
  simulation (k := k)
    ⟨undoes_unchanged,
      computes_hiding (and_left h) rfl rfl rfl fun _ isOpen =>
        lookup_without (ne_of_same isOpen) p.saved,
      aligned_self (fun s ok => Fits.self (k := k) rfl (fits_hiding (s := s) ok)) p.scripts
        (and_right h),
      fun loose => Bool.noConfusion loose⟩

end CertiBlock
