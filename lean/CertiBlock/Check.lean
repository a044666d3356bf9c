/-
The reference checker: edits, and certificates whose steps edit either project.
-/
import CertiBlock.Families.Comments
import CertiBlock.Families.Deletion
import CertiBlock.Families.Delta
import CertiBlock.Families.EmptyHat
import CertiBlock.Families.Media
import CertiBlock.Families.Renaming
import CertiBlock.Families.Tail
import CertiBlock.Families.UnusedVariable
import CertiBlock.Families.Window

namespace CertiBlock

/-- `promising`, `live`, `numbers` and `names` are claims about the project. Each is checked. -/
inductive Edit where
  | deadStore (place : Locator)
  | unreadWrite (place : Locator) (promising : Nat → Bool)
  /- A dead broadcast or an empty block. -/
  | idle (place : Locator) (promising : Nat → Bool)
  /- What follows the located statement. -/
  | tail (place : Locator)
  | deadScript (index : Nat) (live : Live)
  | emptyHat (index : Nat) (live : Live)
  | unusedVariable (cell : Cell)
  | item (edit : ItemEdit) (shelf worn name : Nat) (numbers names : Bool)
  | rename (kind : NameKind) (old new : Nat)
  /- Any change to comments and layout. -/
  | tidy (result : Project)

def allowDeadStore (w : World) (site : Site) : Bool := deadStore w site.head site.rest

def allowUnreadWrite (w : World) (promising : Nat → Bool) (site : Site) : Bool :=
  (site.head.isWrite fun cell _ => unread w promising cell (site.context.fill site.rest)) &&
    tailRule promising site.context site.rest

def allowIdle (promising : Nat → Bool) (site : Site) : Bool :=
  site.head.idle (site.context.fill (Stmt.seq site.head site.rest)) &&
    tailRule promising site.context site.rest

def removeScript (allowed : Script → List Script → Bool) (p : Project) (index : Nat) :
    Option Project :=
  andThen (cutAt p.scripts index) fun cut =>
    provided (allowed cut.script (concat cut.earlier cut.later))
      (p.withScripts (concat cut.earlier cut.later))

def applyEdit (w : World) (p : Project) : Edit → Option Project
  | Edit.deadStore place => deleteAt (allowDeadStore w) p place
  | Edit.unreadWrite place promising => deleteAt (allowUnreadWrite w promising) p place
  | Edit.idle place promising => deleteAt (allowIdle promising) p place
  | Edit.tail place =>
    andThen (locate p place) fun site =>
      provided site.head.final (site.context.fill (Stmt.seq site.head Stmt.skip))
  | Edit.deadScript index live => removeScript (unstartable live) p index
  | Edit.emptyHat index live => removeScript (unseenHat live) p index
  | Edit.unusedVariable cell => provided (p.conceals w (same cell) fun _ => true) (p.forget cell)
  | Edit.item edit shelf worn name numbers names =>
    let r := edit.reshelving p shelf worn name numbers names
    provided (r.safe w p) (r.result p)
  | Edit.rename kind old new =>
    provided (sparesGates (swapIn kind old new NameKind.cell) w.gates) (p.swap kind old new)
  | Edit.tidy result => provided (same result.core p.core) result

inductive Step where
  | before (edit : Edit)
  | after (edit : Edit)

/-- Each step edits one of the two projects, and at the end they must be equal. -/
def checkTwoSided (w : World) : List Step → Project → Project → Bool
  | [], before, after => same before after
  | Step.before edit :: rest, before, after =>
    orElse false (andThen (applyEdit w before edit) fun next =>
      some (checkTwoSided w rest next after))
  | Step.after edit :: rest, before, after =>
    orElse false (andThen (applyEdit w after edit) fun next =>
      some (checkTwoSided w rest before next))

def check (w : World) (before : Project) (edits : List Edit) (after : Project) : Bool :=
  checkTwoSided w (mapped Step.before edits) before after

variable {w : World} {before after : Project}

theorem provided_equivalent {ok : Bool} {result : Project} (h : provided ok result = some after)
    (sound : ok = true → Equivalent w Lens.player result before) :
    Equivalent w Lens.player after before := by
  rw [Eq.symm (provided_some h).right]
  exact sound (provided_some h).left

theorem deleteAt_equivalent {allowed : Site → Bool} {place : Locator}
    (h : deleteAt allowed before place = some after)
    (sound : ∀ site : Site, allowed site = true → Equivalent w Lens.player
      (site.context.fill site.rest) (site.context.fill (Stmt.seq site.head site.rest))) :
    Equivalent w Lens.player after before :=
  match singleDelta_sound (allowed := allowed) (before := before) (place := place)
    (same_of_eq h) with
  | ⟨site, isBefore, isAfter, ok⟩ => by
    rw [isBefore, isAfter]
    exact sound site ok

theorem removeScript_equivalent {allowed : Script → List Script → Bool} {index : Nat}
    (h : removeScript allowed before index = some after)
    (sound : ∀ earlier later script, allowed script (concat earlier later) = true →
      Equivalent w Lens.player (before.withScripts (concat earlier later))
        (before.withScripts (concat earlier (script :: later)))) :
    Equivalent w Lens.player after before :=
  andThen_some h fun cut isCut built => provided_equivalent built fun ok =>
    Eq.mpr
      (congrArg (Equivalent w Lens.player _)
        (Project.withOwn (cutAt_sound before.scripts index cut isCut)))
      (sound cut.earlier cut.later cut.script ok)

theorem applyEdit_sound (edit : Edit) (h : applyEdit w before edit = some after) :
    Equivalent w Lens.player after before := by
  cases edit with
  | deadStore place =>
    exact deleteAt_equivalent (allowed := allowDeadStore w) (place := place) h
      fun site ok => deadStore_sound ok site.context
  | unreadWrite place promising =>
    refine deleteAt_equivalent (allowed := allowUnreadWrite w promising) (place := place) h
      fun site ok => isWrite_sound (and_left ok) fun cell value isHead isUnread => ?_
    rw [isHead]
    exact unread_write value isUnread (and_right ok)
  | idle place promising =>
    exact deleteAt_equivalent (allowed := allowIdle promising) (place := place) h
      fun _ ok => idle_deletion w (and_left ok) (and_right ok)
  | tail place =>
    refine andThen_some h fun site located built => provided_equivalent built fun final => ?_
    rw [locate_sound located]
    exact unreachable_tail w site.context final site.rest
  | deadScript index live =>
    exact removeScript_equivalent (allowed := unstartable live) (index := index) h
      fun _ _ _ ok => unstartable_script w before ok
  | emptyHat index live =>
    exact removeScript_equivalent (allowed := unseenHat live) (index := index) h
      fun _ _ _ ok => empty_hat w before ok
  | unusedVariable _ => exact provided_equivalent h unused_variable
  | item _ _ _ _ _ _ => exact provided_equivalent h reshelving
  | rename _ _ _ => exact provided_equivalent h (swap_names w before)
  | tidy _ => exact provided_equivalent h fun ok => equal_cores w (eq_of_same ok)

theorem accepted_step {edited : Option Project} {rest : Project → Bool}
    (h : orElse false (andThen edited fun next => some (rest next)) = true) :
    ∃ next, edited = some next ∧ rest next = true := by
  cases edited with
  | none => exact Bool.noConfusion h
  | some next => exact ⟨next, rfl, h⟩

/-- Every family is an equivalence, so the two sides need only meet. -/
theorem two_sided_sound (steps : List Step) :
    ∀ before after, checkTwoSided w steps before after = true →
      Equivalent w Lens.player after before := by
  induction steps with
  | nil =>
    intro before after h
    cases eq_of_same h
    exact equivalent_refl w Lens.player _
  | cons step rest ih =>
    intro before after h
    cases step with
    | before edit =>
      exact match accepted_step (rest := fun next => checkTwoSided w rest next after) h with
        | ⟨next, edited, ok⟩ => equivalent_trans (ih next after ok) (applyEdit_sound edit edited)
    | after edit =>
      exact match accepted_step (rest := fun next => checkTwoSided w rest before next) h with
        | ⟨next, edited, ok⟩ =>
          equivalent_trans (equivalent_symm (applyEdit_sound edit edited)) (ih before next ok)

/-- An accepted sequence of edits, of any length and any mix of families, changes no trace. -/
theorem check_sound {edits : List Edit} (h : check w before edits after = true) :
    Equivalent w Lens.player after before :=
  two_sided_sound _ before after h

end CertiBlock
