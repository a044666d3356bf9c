/-
Lenses, and when two projects play the same.
-/
import CertiBlock.Model.Scheduler

namespace CertiBlock

inductive Lens where
  | debug
  | player
  | final

inductive Observation where
  | debug (source : Project) (events : List Event)
  | player (events : List Event)
  | final (frames : Nat) (last : Event)

def Event.isFrame : Event → Bool
  | Event.frame _ _ => true
  | Event.commit _ _ => false

def finalView (events : List Event) : Observation :=
  let frames := keep Event.isFrame events
  Observation.final (count frames) (nth (Event.frame [] false) frames (count frames - 1))

def observe (lens : Lens) (p : Project) (events : List Event) : Observation :=
  match lens with
  | Lens.debug => Observation.debug p events
  | Lens.player => Observation.player events
  | Lens.final => finalView events

/--
Whatever `after` shows, `before` shows in the same scenario. Steps are the model's own unit, which
no player sees, so the two may take different numbers of them.
-/
def Refines (w : World) (lens : Lens) (after before : Project) : Prop :=
  ∀ scenario steps, ∃ others,
    observe lens after (trace w after scenario steps)
      = observe lens before (trace w before scenario others)

def Equivalent (w : World) (lens : Lens) (after before : Project) : Prop :=
  Refines w lens after before ∧ Refines w lens before after

theorem refines_refl (w : World) (lens : Lens) (p : Project) : Refines w lens p p :=
  fun _ steps => ⟨steps, rfl⟩

theorem refines_trans {w : World} {lens : Lens} {p q r : Project}
    (later : Refines w lens r q) (earlier : Refines w lens q p) : Refines w lens r p :=
  fun scenario steps =>
    match later scenario steps with
    | ⟨middle, one⟩ =>
      match earlier scenario middle with
      | ⟨others, two⟩ => ⟨others, Eq.trans one two⟩

theorem equivalent_refl (w : World) (lens : Lens) (p : Project) : Equivalent w lens p p :=
  ⟨refines_refl w lens p, refines_refl w lens p⟩

theorem equivalent_symm {w : World} {lens : Lens} {p q : Project} (h : Equivalent w lens q p) :
    Equivalent w lens p q :=
  ⟨h.right, h.left⟩

theorem equivalent_trans {w : World} {lens : Lens} {p q r : Project}
    (later : Equivalent w lens r q) (earlier : Equivalent w lens q p) : Equivalent w lens r p :=
  ⟨refines_trans later.left earlier.left, refines_trans earlier.right later.right⟩

/-- `Finer a b`: lens `a` stands at or above lens `b` in the tower. -/
inductive Finer : Lens → Lens → Prop where
  | refl (lens : Lens) : Finer lens lens
  | debugPlayer : Finer Lens.debug Lens.player
  | playerFinal : Finer Lens.player Lens.final
  | trans {a b c : Lens} : Finer a b → Finer b c → Finer a c

theorem coarser_view {fine coarse : Lens} {p q : Project} {e f : List Event}
    (h : Finer fine coarse) :
    observe fine p e = observe fine q f → observe coarse p e = observe coarse q f := by
  induction h with
  | refl _ => exact fun equal => equal
  | debugPlayer =>
    exact fun equal => congrArg Observation.player (Observation.debug.inj equal).right
  | playerFinal => exact fun equal => congrArg finalView (Observation.player.inj equal)
  | trans _ _ upper lower => exact fun equal => lower (upper equal)

/-- A rewrite that is sound at one lens is sound at every coarser one. -/
theorem lens_tower {w : World} {fine coarse : Lens} {after before : Project}
    (h : Finer fine coarse) (sound : Equivalent w fine after before) :
    Equivalent w coarse after before :=
  have lower : ∀ q p, Refines w fine q p → Refines w coarse q p := fun _ _ refines scenario steps =>
    match refines scenario steps with
    | ⟨others, equal⟩ => ⟨others, coarser_view h equal⟩
  ⟨lower _ _ sound.left, lower _ _ sound.right⟩

end CertiBlock
