/-
The reference checker, and what its acceptance means on a real VM.
-/
import CertiBlock.Cleanup
import CertiBlock.Delta
import CertiBlock.Window

namespace CertiBlock

inductive Edit where
  | deadStore (place : Locator)
  | unreadWrite (place : Locator)
  /- `live` claims which messages can be sent; the claim is checked. -/
  | deadScript (index : Nat) (live : Nat → Bool)
  /- Any change to comments and layout. -/
  | tidy (result : Project)

def allowDeadStore (w : World) (head rest : Stmt) (_ : Project) : Bool := deadStore w head rest

def allowUnreadWrite (w : World) (head _ : Stmt) (after : Project) : Bool :=
  head.isWrite fun cell _ => unread w cell after.scripts

def applyEdit (w : World) (p : Project) : Edit → Option Project
  | Edit.deadStore place => deleteAt (allowDeadStore w) p place
  | Edit.unreadWrite place => deleteAt (allowUnreadWrite w) p place
  | Edit.deadScript index live =>
    andThen (cutAt p.scripts index) fun cut =>
      provided (!(cut.script.hat.startable live) && closed w live (concat cut.earlier cut.later))
        ⟨concat cut.earlier cut.later, p.saved, p.comments⟩
  | Edit.tidy result => provided (same result.core p.core) result

def applyEdits (w : World) : List Edit → Project → Option Project
  | [], p => some p
  | edit :: rest, p => andThen (applyEdit w p edit) fun next => applyEdits w rest next

def check (w : World) (before : Project) (edits : List Edit) (after : Project) : Bool :=
  same (applyEdits w edits before) (some after)

theorem deleteAt_refines {w : World} {allowed : Stmt → Stmt → Project → Bool}
    {before after : Project} {place : Locator} (h : deleteAt allowed before place = some after)
    (sound : ∀ (c : Context) (head rest : Stmt), allowed head rest (c.fill rest) = true →
      Refines w Lens.player (c.fill rest) (c.fill (Stmt.seq head rest))) :
    Refines w Lens.player after before :=
  match singleDelta_sound (allowed := allowed) (before := before) (place := place)
    (same_of_eq h) with
  | ⟨c, head, rest, isBefore, isAfter, ok⟩ => by
    rw [isBefore, isAfter]
    exact sound c head rest (Eq.trans (congrArg (allowed head rest) (Eq.symm isAfter)) ok)

theorem applyEdit_sound {w : World} {before after : Project} (edit : Edit)
    (h : applyEdit w before edit = some after) : Refines w Lens.player after before := by
  cases edit with
  | deadStore place =>
    exact deleteAt_refines (allowed := allowDeadStore w) (place := place) h
      fun c _ _ ok => deadStore_sound ok c
  | unreadWrite place =>
    refine deleteAt_refines (allowed := allowUnreadWrite w) (place := place) h
      fun c head rest ok => ?_
    refine isWrite_sound ok fun cell value isHead isUnread => ?_
    rw [isHead]
    exact unread_write value c rest isUnread
  | deadScript index live =>
    refine andThen_some h fun cut isCut built => ?_
    have result := provided_some built
    cases before with
    | mk scripts saved comments =>
      rw [Eq.symm result.right]
      have whole := congrArg (fun all => Project.mk all saved comments)
        (cutAt_sound scripts index cut isCut)
      exact fun scenario =>
        Eq.trans
          (unstartable_script live cut.earlier cut.later cut.script saved comments
            (false_of_not (and_left result.left)) (and_right result.left) scenario)
          (congrArg (fun p => observe w Lens.player p scenario) (Eq.symm whole))
  | tidy _ =>
    have result := provided_some h
    rw [Eq.symm result.right]
    exact equal_cores w (eq_of_same result.left)

theorem applyEdits_sound {w : World} {after : Project} (edits : List Edit) :
    ∀ before, applyEdits w edits before = some after → Refines w Lens.player after before := by
  induction edits with
  | nil =>
    intro before h
    cases Option.some.inj h
    exact refines_refl w Lens.player _
  | cons edit _ ih =>
    exact fun _ h => andThen_some h fun next applied rest =>
      refines_trans (ih next rest) (applyEdit_sound edit applied)

/-- An accepted sequence of edits, of any length and any mix of families, changes no trace. -/
theorem check_sound {w : World} {before after : Project} {edits : List Edit}
    (h : check w before edits after = true) : Refines w Lens.player after before :=
  applyEdits_sound edits before (eq_of_same h)

/-- A real player, about which nothing is known but the two assumptions below. -/
structure Vm (File Run Sight : Type) where
  execute : File → Scenario → Run
  /- What a person in front of the player sees and hears. -/
  perceive : Run → Sight
  /- The file, and the states of a run, read as the model's. -/
  parse : File → Project
  project : Run → List Event

/-- First assumption: what is perceived depends only on the projected state. -/
def ObservationConforms {File Run Sight : Type} (vm : Vm File Run Sight) : Prop :=
  ∀ a b, vm.project a = vm.project b → vm.perceive a = vm.perceive b

/-- Second assumption: the VM loads the file, and runs what it loaded, as the model does. -/
def LoaderConforms {File Run Sight : Type} (w : World) (vm : Vm File Run Sight) (file : File) :
    Prop :=
  ∀ scenario, vm.project (vm.execute file scenario) = trace w (vm.parse file) scenario

theorem end_to_end {File Run Sight : Type} {w : World} {vm : Vm File Run Sight}
    {before after : File} {edits : List Edit}
    (observationConforms : ObservationConforms vm)
    (loaderConforms : LoaderConforms w vm before ∧ LoaderConforms w vm after)
    (accepted : check w (vm.parse before) edits (vm.parse after) = true) (scenario : Scenario) :
    vm.perceive (vm.execute after scenario) = vm.perceive (vm.execute before scenario) :=
  observationConforms _ _ (Eq.trans (loaderConforms.right scenario)
    (Eq.trans (traces_of_refines (check_sound accepted) scenario)
      (Eq.symm (loaderConforms.left scenario))))

end CertiBlock
