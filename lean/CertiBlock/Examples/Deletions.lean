/-
Deletions that the checker accepts, and the play that shows why the tail rule is needed.
-/
import CertiBlock.Examples.Difference

namespace CertiBlock
namespace Examples

def noBlock : Nat → Bool := fun _ => false

def inLoop (body : List Stmt) : Project := onFlag [forever (stack body)]

/-- The loop yields after the broadcast, so the second frame still shows 1. -/
theorem tail_keeps_pace :
    Shows world (inLoop [countUp, setVolume, send 7]) (watch 0) 1 (Event.frame [1] true) := ⟨5, rfl⟩

/-- A promise at the end of the loop skips that yield. -/
theorem bare_promise_races :
    Shows world (inLoop [countUp, setVolume]) (watch 0) 1 (Event.frame [2] true) := ⟨6, rfl⟩

/-- Nothing hears the broadcast, and yet it cannot go. -/
theorem tail_rule_needed :
    (inLoop [countUp, setVolume, send 7]).hears 7 = false ∧
      ¬ Equivalent world Lens.player (inLoop [countUp, setVolume])
        (inLoop [countUp, setVolume, send 7]) :=
  ⟨rfl, not_equivalent bare_promise_races tail_keeps_pace rfl⟩

theorem tail_after_promise_refused :
    check world (inLoop [countUp, setVolume, send 7])
      [Edit.idle ⟨0, [false, false, true, true]⟩ noBlock]
      (inLoop [countUp, setVolume]) = false := rfl

theorem dead_broadcast_accepted :
    check world (inLoop [setVolume, sendAndWait 7, countUp])
      [Edit.idle ⟨0, [false, false, true]⟩ noBlock]
      (inLoop [setVolume, countUp]) = true := rfl

def call (name : Nat) : Stmt := Stmt.control (Control.call name [])

def withBlock (body : List Stmt) : Project :=
  project [script 0 0 Hat.flag body, script 0 1 (Hat.define 1 [] false) [setVolume]]

/-- A false claim that no custom block ends in a promise does not get round the rule. -/
theorem false_promise_claim_refused :
    check world (withBlock [call 1, send 7]) [Edit.idle ⟨0, [true]⟩ noBlock] (withBlock [call 1])
      = false :=
  rfl

/-- An empty `if`, a call with no definition, and what follows `stop all`. -/
theorem empty_blocks_and_tail_accepted :
    check world
      (withBlock [Stmt.branch (Expr.read 0) Stmt.skip Stmt.skip, call 2,
        Stmt.control Control.stopAll, countUp])
      [Edit.idle ⟨0, []⟩ (same 1), Edit.idle ⟨0, []⟩ (same 1), Edit.tail ⟨0, []⟩]
      (withBlock [Stmt.control Control.stopAll]) = true := rfl

/-- A monitor counts as a reader. -/
theorem drawn_write_refused :
    check world (onFlag [setTo 1]) [Edit.unreadWrite ⟨0, []⟩ noBlock] (onFlag []) = false := rfl

/-- Each project has a write to cell 2 that the other lacks, so neither is an edit of the other. -/
theorem two_sided_accepted :
    checkTwoSided world
      [Step.before (Edit.unreadWrite ⟨0, []⟩ noBlock),
        Step.after (Edit.unreadWrite ⟨0, [true]⟩ noBlock)]
      (onFlag [assign 2 (Expr.lit 5), stamp]) (onFlag [stamp, assign 2 (Expr.lit 6)]) = true := rfl

/-- The tower is strict at the top: an author sees that a comment has gone. -/
theorem debug_sees_comments :
    ¬ Equivalent world Lens.debug (onFlag [stamp]) (onFlag [Stmt.commented 0 stamp]) := fun h =>
  match h.left (watch 0) 0 with
  | ⟨_, equal⟩ => ne_of_same (a := onFlag [stamp]) (b := onFlag [Stmt.commented 0 stamp]) rfl
    (Observation.debug.inj equal).left

end Examples
end CertiBlock
