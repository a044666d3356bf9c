/-
What an accepted certificate means on a real VM.
-/
import CertiBlock.Check

namespace CertiBlock

/-- A real player, about which nothing is known but the two assumptions below. -/
structure Vm (File Run Sight : Type) where
  /- A run up to some moment. -/
  execute : File → Scenario → Nat → Run
  /- What a person in front of the player sees and hears. -/
  perceive : Run → Sight
  /- The file, and the states of a run, read as the model's. -/
  parse : File → Project
  project : Run → List Event

variable {File Run Sight : Type}

/-- First assumption: what is perceived depends only on the projected state. -/
def ObservationConforms (vm : Vm File Run Sight) : Prop :=
  ∀ a b, vm.project a = vm.project b → vm.perceive a = vm.perceive b

/-- Second assumption: the VM loads the file, and runs what it loaded, as the model does. -/
def LoaderConforms (w : World) (vm : Vm File Run Sight) (file : File) : Prop :=
  ∀ scenario moment,
    vm.project (vm.execute file scenario moment) = trace w (vm.parse file) scenario moment

/-- Whatever a person perceives of `one`, they perceive of `other` in the same scenario. -/
def Vm.Shows (vm : Vm File Run Sight) (one other : File) : Prop :=
  ∀ scenario moment, ∃ later,
    vm.perceive (vm.execute one scenario moment) = vm.perceive (vm.execute other scenario later)

theorem shows_of_refines {w : World} {vm : Vm File Run Sight} {one other : File}
    (observed : ObservationConforms vm) (first : LoaderConforms w vm one)
    (second : LoaderConforms w vm other)
    (h : Refines w Lens.player (vm.parse one) (vm.parse other)) : vm.Shows one other :=
  fun scenario moment =>
    match h scenario moment with
    | ⟨later, equal⟩ => ⟨later, observed _ _ (Eq.trans (first scenario moment)
      (Eq.trans (Observation.player.inj equal) (Eq.symm (second scenario later))))⟩

theorem end_to_end {w : World} {vm : Vm File Run Sight} {before after : File} {steps : List Step}
    (observationConforms : ObservationConforms vm)
    (loaderConforms : LoaderConforms w vm before ∧ LoaderConforms w vm after)
    (accepted : checkTwoSided w steps (vm.parse before) (vm.parse after) = true) :
    vm.Shows after before ∧ vm.Shows before after :=
  have sound := two_sided_sound steps _ _ accepted
  ⟨shows_of_refines observationConforms loaderConforms.right loaderConforms.left sound.left,
    shows_of_refines observationConforms loaderConforms.left loaderConforms.right sound.right⟩

end CertiBlock
