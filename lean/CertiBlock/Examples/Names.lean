/-
Costumes and renamings that the checker accepts, and some that change the play.
-/
import CertiBlock.Examples.Difference

namespace CertiBlock
namespace Examples

/-- Cell 3 holds the name of the costume, whose picture frames show. It starts as 1. -/
def dressed (body : List Stmt) (costumes : List Item) : Project :=
  { onFlag body with
    saved := [(3, 1)], shown := [Expr.ask Query.content 0 (Expr.read 3)], media := costumes }

def wear (name : Nat) : Stmt := assign 3 (Expr.lit name)
def wearAt (position : Nat) : Stmt := assign 3 (Expr.ask Query.nameAt 0 (Expr.lit position))

def red : Item := ⟨0, 1, 10⟩
def green : Item := ⟨0, 2, 20⟩
def blue : Item := ⟨0, 3, 30⟩

def onCostume (edit : ItemEdit) (name : Nat) : Edit := Edit.item edit 0 3 name false false

theorem unused_costume_accepted :
    check world (dressed [wear 3] [red, green, blue]) [onCostume ItemEdit.remove 2]
      (dressed [wear 3] [red, blue]) = true := rfl

/-- Nothing names green, but the second costume is now another. -/
theorem pick_by_position_changes_trace :
    ¬ Equivalent world Lens.player (dressed [wearAt 2] [red, blue])
      (dressed [wearAt 2] [red, green, blue]) :=
  not_equivalent (scenario := watch 0) (n := 0) (one := Event.frame [30] false)
    (other := Event.frame [20] false) ⟨2, rfl⟩ ⟨2, rfl⟩ rfl

theorem pick_by_position_refused :
    check world (dressed [wearAt 2] [red, green, blue]) [onCostume ItemEdit.remove 2]
      (dressed [wearAt 2] [red, blue]) = false := rfl

/-- A twin of green is merged into it, and green is renamed. -/
theorem merge_and_rename_accepted :
    check world (dressed [wear 3] [red, green, ⟨0, 3, 20⟩])
      [onCostume (ItemEdit.merge 2) 3, onCostume (ItemEdit.rename 5) 2]
      (dressed [wear 5] [red, ⟨0, 5, 20⟩]) = true := rfl

def messaging (sent heard cell : Nat) : Project :=
  { project [script 0 0 Hat.flag [send sent],
      script 0 1 (Hat.message heard) [assign cell (Expr.lit 1)]] with
    shown := [Expr.read cell] }

theorem renaming_accepted :
    check world (messaging 4 4 0) [Edit.rename NameKind.message 4 5, Edit.rename NameKind.cell 0 2]
      (messaging 5 5 2) = true := rfl

/-- Giving a message another's name is not one-to-one. -/
theorem joined_names_change_trace :
    ¬ Equivalent world Lens.player (messaging 5 5 0) (messaging 4 5 0) :=
  not_equivalent (scenario := watch 0) (n := 0) (one := Event.frame [1] false)
    (other := Event.frame [0] false) ⟨3, rfl⟩ ⟨2, rfl⟩ rfl

theorem joined_names_refused :
    check world (messaging 4 5 0) [Edit.rename NameKind.message 4 5] (messaging 5 5 0) = false :=
      rfl

theorem unused_variable_accepted :
    check world { onFlag [countUp] with saved := [(2, 8)] } [Edit.unusedVariable 2]
      (onFlag [countUp])
      = true := rfl

end Examples
end CertiBlock
