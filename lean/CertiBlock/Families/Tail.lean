/-
Control never passes `forever`, `stop this script` or `stop all`.
-/
import CertiBlock.Simulation.Context

namespace CertiBlock

def Stmt.final : Stmt → Bool
  | Stmt.control c => same c Control.stopScript || same c Control.stopAll
  | Stmt.loop test _ => same test (Expr.lit 1)
  | _ => false

theorem unreachable_tail (w : World) (c : Context) {last : Stmt} (h : last.final = true)
    (tail : Stmt) :
    Equivalent w Lens.player (c.fill (Stmt.seq last Stmt.skip)) (c.fill (Stmt.seq last tail)) := by
  cases last with
  | control stop =>
    refine replace_equivalent c rfl fun _ _ _ => ?_
    cases or_either h with
    | inl script =>
      cases eq_of_same script
      exact rfl
    | inr all =>
      cases eq_of_same all
      exact rfl
  | loop test body =>
    cases eq_of_same h
    exact context_equivalent c (conceals_nothing w (every_of_all owned_always _)) fun o _ =>
      Match.endless tail Stmt.skip
        ((match_self (k := c.link w noCell (fun _ => true) _ _) rfl body (within_nothing w _ o body)
          false).atStart fun _ => True.intro)
  | _ => exact Bool.noConfusion h

end CertiBlock
