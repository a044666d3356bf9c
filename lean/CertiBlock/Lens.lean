/-
Lenses and refinement.
-/
import CertiBlock.Scheduler

namespace CertiBlock

inductive Lens where
  | debug
  | player
  | final

inductive Observation where
  | debug (source : Project) (events : List Event)
  | player (events : List Event)
  | final (frame : Option Event)

def lastFrame : List Event → Option Event
  | [] => none
  | Event.frame seen running :: _ => some (Event.frame seen running)
  | Event.commit _ _ :: earlier => lastFrame earlier

def observe (w : World) (lens : Lens) (p : Project) (scenario : Scenario) : Observation :=
  match lens with
  | Lens.debug => Observation.debug p (trace w p scenario)
  | Lens.player => Observation.player (trace w p scenario)
  | Lens.final => Observation.final (lastFrame (trace w p scenario))

/--
Whatever `after` shows, `before` shows in the same scenario. A scenario settles every choice, so
this inclusion of behaviours is an equation.
-/
def Refines (w : World) (lens : Lens) (after before : Project) : Prop :=
  ∀ scenario, observe w lens after scenario = observe w lens before scenario

theorem refines_refl (w : World) (lens : Lens) (p : Project) : Refines w lens p p :=
  fun _ => rfl

theorem refines_trans {w : World} {lens : Lens} {p q r : Project}
    (later : Refines w lens r q) (earlier : Refines w lens q p) : Refines w lens r p :=
  fun scenario => Eq.trans (later scenario) (earlier scenario)

theorem refines_of_traces {w : World} {after before : Project}
    (h : ∀ scenario, trace w after scenario = trace w before scenario) :
    Refines w Lens.player after before :=
  fun scenario => congrArg Observation.player (h scenario)

theorem traces_of_refines {w : World} {after before : Project}
    (h : Refines w Lens.player after before) (scenario : Scenario) :
    trace w after scenario = trace w before scenario :=
  Observation.player.inj (h scenario)

/-- `Finer a b`: lens `a` stands at or above lens `b` in the tower. -/
inductive Finer : Lens → Lens → Prop where
  | refl (lens : Lens) : Finer lens lens
  | debugPlayer : Finer Lens.debug Lens.player
  | playerFinal : Finer Lens.player Lens.final
  | trans {a b c : Lens} : Finer a b → Finer b c → Finer a c

/-- A rewrite that is sound at one lens is sound at every coarser one. -/
theorem lens_tower {w : World} {fine coarse : Lens} {after before : Project}
    (h : Finer fine coarse) : Refines w fine after before → Refines w coarse after before := by
  induction h with
  | refl _ => exact fun refines => refines
  | debugPlayer =>
    exact fun refines => refines_of_traces fun sc => (Observation.debug.inj (refines sc)).right
  | playerFinal =>
    exact fun refines sc =>
      congrArg (fun events => Observation.final (lastFrame events)) (traces_of_refines refines sc)
  | trans _ _ upper lower => exact fun refines => lower (upper refines)

end CertiBlock
