/-
Each condition on a dead store is needed: without it, the trace changes. Lean runs these plays as
it checks the proofs.
-/
import CertiBlock.Examples.Difference

namespace CertiBlock
namespace Examples

def appear : Stmt := assign 1 (Expr.lit 1)
def vanish : Stmt := assign 1 (Expr.lit 0)

theorem observed_window_changes_trace :
    ¬ Equivalent world Lens.player (onFlag [stamp, setTo 2]) (onFlag [setTo 1, stamp, setTo 2]) :=
  not_equivalent (scenario := watch 0) (n := 0) (one := Event.commit 0 [0])
    (other := Event.commit 0 [1]) ⟨1, rfl⟩ ⟨1, rfl⟩ rfl

theorem observed_window_refused : deadStore world (setTo 1) (stack [stamp, setTo 2]) = false := rfl

def counting (body : List Stmt) : Project := onFlag [forever (stack (countUp :: body))]

/-- `forever { change by 1; show; hide }` turns once a frame, so the first frame shows 1. -/
theorem paced_first_frame :
    Shows world (counting [appear, vanish]) (watch 1) 0 (Event.frame [1] true) :=
  ⟨3, rfl⟩

/-- Without `show` it races, and with time for two sweeps the first frame shows 2. -/
theorem racing_first_frame : Shows world (counting [vanish]) (watch 1) 0 (Event.frame [2] true) :=
  ⟨6, rfl⟩

theorem lost_redraw_changes_trace :
    ¬ Equivalent world Lens.player (counting [vanish]) (counting [appear, vanish]) :=
  not_equivalent racing_first_frame paced_first_frame rfl

theorem lost_redraw_meets_paper_rule : Unobserved 1 Stmt.skip (Expr.lit 0) := ⟨rfl, rfl, rfl⟩

theorem lost_redraw_refused : deadStore world appear (stack [vanish]) = false := rfl

/-- The procedure does accept: here `hide; show`, inside a loop. -/
theorem hide_show_accepted :
    check world (counting [vanish, appear]) [Edit.deadStore ⟨0, [false, false, true]⟩]
      (counting [appear]) = true := rfl

end Examples
end CertiBlock
