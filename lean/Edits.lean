/-
Prints the verdicts of `check` on edits of the generated programs, for tests/lean/edits.test.js to
compare with the C++ checker's.

Each line of input is `(edits program (edit … result ) … )`. Each line of output has a 1 for every
edit that is accepted and a 0 for every one that is refused.
-/
import CertiBlock.Bridge.Blocks
import CertiBlock.Bridge.Claims

open CertiBlock

/-- Reads a script's index, a statement's position, and then pairs of a branch and a position. -/
def pathOf : List Nat → List Bool
  | [] => []
  | [position] => List.replicate position true
  | position :: branch :: rest =>
    concat (List.replicate position true) (false :: truthy branch :: pathOf rest)

def locator (t : Term) : Locator := ⟨t.nat 0, pathOf (mapped Term.value (t.list 1))⟩

def nameKinds : List NameKind :=
  [NameKind.sprite, NameKind.script, NameKind.message, NameKind.procedure, NameKind.parameter,
   NameKind.cell]

/-- Reads `(… slot isSound name other )`. A sound is never worn, so cell 99 stands in. -/
def itemEdits (edit : ItemEdit) (t : Term) : List Edit :=
  let slot := t.nat 0
  let isSound := truthy (t.nat 1)
  let claiming := Edit.item edit (cond isSound (Blocks.sounds slot) (Blocks.costumes slot))
    (cond isSound 99 (Blocks.worn slot)) (t.nat 2)
  [claiming false false, claiming true false, claiming false true, claiming true true]

/-- The edits of the model that this one could be. -/
def readings (after : Project) (t : Term) : List Edit :=
  let promising := fun known name => anyOf (same name) known
  match t.tag with
  | "(idle" => [Edit.idle (locator t) (promising (promisingIn after))]
  | "(unread" => [Edit.unreadWrite (locator t) (promising (promisingIn after))]
  | "(tail" => [Edit.tail (locator t)]
  | "(script" =>
    let live := Live.ofUses (usesIn after)
    [Edit.deadScript (t.nat 0) live, Edit.emptyHat (t.nat 0) live]
  | "(variable" => [Edit.unusedVariable (t.nat 0)]
  | "(removeItem" => itemEdits ItemEdit.remove t
  | "(mergeItem" => itemEdits (ItemEdit.merge (t.nat 3)) t
  | "(renameItem" => itemEdits (ItemEdit.rename (t.nat 3)) t
  | "(rename" => [Edit.rename (nth NameKind.cell nameKinds (t.nat 0)) (t.nat 1) (t.nat 2)]
  | tag => panic! ("no edit is called " ++ tag)

def verdict (before : Project) (t : Term) : String :=
  let after := Blocks.project (t.part 1)
  let accepted := fun edit => check Blocks.world before [edit] after
  cond (anyOf accepted (readings after (t.part 0))) "1" "0"

def main : IO Unit :=
  answerLines fun t => String.join (mapped (verdict (Blocks.project (t.part 0))) (t.list 1))
