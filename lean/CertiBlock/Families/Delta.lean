/-
The single allowed delta: an edit is a locator, and the program after it is rebuilt, not believed.
-/
import CertiBlock.Simulation.Context

namespace CertiBlock

/-- A list cut at one element. -/
structure Cut where
  earlier : List Script
  script : Script
  later : List Script

def cutAt : List Script → Nat → Option Cut
  | [], _ => none
  | s :: rest, Nat.zero => some ⟨[], s, rest⟩
  | s :: rest, Nat.succ n =>
    andThen (cutAt rest n) fun cut => some ⟨s :: cut.earlier, cut.script, cut.later⟩

theorem cutAt_sound (scripts : List Script) : ∀ n cut, cutAt scripts n = some cut →
    scripts = concat cut.earlier (cut.script :: cut.later) := by
  induction scripts with
  | nil => exact fun _ cut h => nomatch (show none = some cut from h)
  | cons s rest ih =>
    intro n cut h
    cases n with
    | zero =>
      cases Option.some.inj h
      exact rfl
    | succ n =>
      refine andThen_some h fun inner found built => ?_
      cases Option.some.inj built
      exact congrArg (List.cons s) (ih n inner found)

/-- A statement about to be deleted from the front of a list, and the layers around that list. -/
structure Spot where
  layers : List Layer
  head : Stmt
  rest : Stmt

def Spot.inside (layer : Layer) (spot : Option Spot) : Option Spot :=
  andThen spot fun inner => some ⟨layer :: inner.layers, inner.head, inner.rest⟩

/-- Follows a path from the top of a script: `false` is the first child and `true` the second. -/
def spotAt : Stmt → List Bool → Option Spot
  | Stmt.seq a b, [] => some ⟨[], a, b⟩
  | Stmt.seq a b, false :: path => Spot.inside (Layer.head b) (spotAt a path)
  | Stmt.seq a b, true :: path => Spot.inside (Layer.rest a) (spotAt b path)
  | Stmt.branch e a b, false :: path => Spot.inside (Layer.yes e b) (spotAt a path)
  | Stmt.branch e a b, true :: path => Spot.inside (Layer.no e a) (spotAt b path)
  | Stmt.loop e a, false :: path => Spot.inside (Layer.loop e) (spotAt a path)
  | Stmt.commented n a, false :: path => Spot.inside (Layer.commented n) (spotAt a path)
  | _, _ => none

def Describes (found : Option Spot) (code : Stmt) : Prop :=
  ∀ spot, found = some spot → code = fillLayers (Stmt.seq spot.head spot.rest) spot.layers

theorem describes_none (code : Stmt) : Describes none code := fun _ h => nomatch h

theorem describes_inside (layer : Layer) {found : Option Spot} {code : Stmt}
    (inner : Describes found code) : Describes (Spot.inside layer found) (layer.fill code) := by
  intro spot h
  refine andThen_some h fun deeper isFound built => ?_
  cases Option.some.inj built
  exact congrArg layer.fill (inner deeper isFound)

theorem spotAt_sound (path : List Bool) : ∀ code, Describes (spotAt code path) code := by
  induction path with
  | nil =>
    intro code
    cases code with
    | seq a b =>
      intro spot h
      cases Option.some.inj h
      exact rfl
    | _ => exact describes_none _
  | cons second path ih =>
    intro code
    cases second with
    | false =>
      cases code with
      | seq a b => exact describes_inside (Layer.head b) (ih a)
      | branch e a b => exact describes_inside (Layer.yes e b) (ih a)
      | loop e a => exact describes_inside (Layer.loop e) (ih a)
      | commented n a => exact describes_inside (Layer.commented n) (ih a)
      | _ => exact describes_none _
    | true =>
      cases code with
      | seq a b => exact describes_inside (Layer.rest a) (ih b)
      | branch e a b => exact describes_inside (Layer.no e a) (ih b)
      | _ => exact describes_none _

structure Locator where
  script : Nat
  path : List Bool

/-- A statement, those after it in its list, and the project around them. -/
structure Site where
  context : Context
  head : Stmt
  rest : Stmt

def locate (p : Project) (place : Locator) : Option Site :=
  andThen (cutAt p.scripts place.script) fun cut =>
    andThen (spotAt cut.script.body place.path) fun spot =>
      some ⟨⟨cut.earlier, cut.script.origin, spot.layers, cut.script.layout, cut.later, p⟩,
        spot.head, spot.rest⟩

theorem Project.withOwn {p : Project} {scripts : List Script} (h : p.scripts = scripts) :
    p = p.withScripts scripts := by
  cases h
  cases p
  exact rfl

theorem locate_sound {p : Project} {place : Locator} {site : Site}
    (h : locate p place = some site) :
    p = site.context.fill (Stmt.seq site.head site.rest) := by
  refine andThen_some h fun cut isCut inScript => ?_
  refine andThen_some inScript fun spot isSpot built => ?_
  have body := spotAt_sound place.path cut.script.body spot isSpot
  cases Option.some.inj built
  refine Project.withOwn (Eq.trans (cutAt_sound p.scripts place.script cut isCut) ?_)
  cases cut with
  | mk earlier script later =>
    cases script with
    | mk origin _ layout =>
      exact congrArg (fun code => concat earlier (Script.mk origin code layout :: later)) body

/-- Deletes the located statement if `allowed` agrees. -/
def deleteAt (allowed : Site → Bool) (p : Project) (place : Locator) : Option Project :=
  andThen (locate p place) fun site => provided (allowed site) (site.context.fill site.rest)

def singleDelta (allowed : Site → Bool) (before : Project) (place : Locator) (after : Project) :
    Bool :=
  same (deleteAt allowed before place) (some after)

/-- The two projects differ by exactly one statement, which `allowed` let go. -/
theorem singleDelta_sound {allowed : Site → Bool} {before after : Project} {place : Locator}
    (h : singleDelta allowed before place after = true) :
    ∃ site : Site, before = site.context.fill (Stmt.seq site.head site.rest) ∧
      after = site.context.fill site.rest ∧ allowed site = true :=
  andThen_some (eq_of_same h) fun site located built =>
    ⟨site, locate_sound located, Eq.symm (provided_some built).right, (provided_some built).left⟩

end CertiBlock
