/-
Each side condition is needed: without it, the trace changes. Lean's kernel runs these plays.
-/
import CertiBlock.Check

namespace CertiBlock
namespace Examples

/-- Cell 0 is a variable with a monitor, which commits also see. Cell 1 is a sprite's visibility. -/
def world : World :=
  { gate := fun c => cond (same c 1) (some 1) none,
    drawn := [0],
    sees := fun _ => [0],
    operator := fun _ a b => a + b }

def onFlag (body : Stmt) : Project := ⟨[⟨Hat.input 0, body, 0⟩], [], []⟩

/-- The flag is clicked once, and the computer has time for two sweeps a frame. -/
def watch (steps : Nat) : Scenario :=
  ⟨fun frame => ⟨fun _ => same frame 0, fun _ => none, 1⟩, steps⟩

theorem not_refines {after before : Project} (steps : Nat)
    (h : same (trace world after (watch steps)) (trace world before (watch steps)) = false) :
    ¬ Refines world Lens.player after before :=
  fun refines => ne_of_same h (traces_of_refines refines (watch steps))

def setTo (value : Nat) : Stmt := assign 0 (Expr.lit value)
def stamp : Stmt := Stmt.act (Action.commit 0)
def appear : Stmt := assign 1 (Expr.lit 1)
def vanish : Stmt := assign 1 (Expr.lit 0)

/-- `set to 1; stamp; set to 2`. -/
theorem observed_window_changes_trace :
    ¬ Refines world Lens.player
      (onFlag (stack [stamp, setTo 2])) (onFlag (stack [setTo 1, stamp, setTo 2])) :=
  not_refines 1 rfl

theorem observed_window_refused : deadStore world (setTo 1) (stack [stamp, setTo 2]) = false := rfl

def countingLoop (body : List Stmt) : Stmt :=
  Stmt.loop (Expr.lit 1) (stack (assign 0 (Expr.op 0 (Expr.read 0) (Expr.lit 1)) :: body))

def counting (body : List Stmt) : Project := onFlag (countingLoop body)

/-- `forever { change by 1; show; hide }` turns once a frame, so the first frame shows 1. -/
theorem paced_first_frame :
    trace world (counting [appear, vanish]) (watch 2) = [Event.frame [1] true] := rfl

/-- The play below after two steps. Four at once take too long to unfold. -/
def halfway : Machine :=
  ⟨⟨update (update (load []) 0 1) 1 0, false, [], []⟩, [countingLoop [vanish]], [], 0, 0⟩

def secondHalf (m : Machine) : List Event :=
  let step := Machine.step world (counting [vanish]).scripts (watch 4).tick
  (step (step m)).state.events

/-- Without `show` it races, and the first frame shows 2. -/
theorem racing_first_frame : trace world (counting [vanish]) (watch 4) = [Event.frame [2] true] :=
  have reached : play world (counting [vanish]) (watch 4).tick 2 = halfway := rfl
  have drawn : secondHalf halfway = [Event.frame [2] true] := rfl
  Eq.trans (congrArg secondHalf reached) drawn

theorem lost_redraw_changes_trace :
    ¬ Refines world Lens.player (counting [vanish]) (counting [appear, vanish]) :=
  not_refines 2 rfl

theorem lost_redraw_meets_paper_rule : Unobserved world 1 Stmt.skip (Expr.lit 0) := ⟨rfl, rfl, rfl⟩

theorem lost_redraw_refused : deadStore world appear (stack [vanish]) = false := rfl

/-- The procedure does accept: here `hide; show`, inside a loop. -/
theorem hide_show_accepted :
    check world (counting [vanish, appear]) [Edit.deadStore ⟨0, [false, true]⟩] (counting [appear])
      = true := rfl

/-- A comment, a write to cell 2, and a receiver that only it could start, all in one sequence. -/
theorem cleanups_accepted :
    check world
      ⟨[⟨Hat.input 0, Stmt.commented 0 (stack [assign 2 (Expr.lit 5), stamp]), 0⟩,
        ⟨Hat.message 0, Stmt.act (Action.send 0), 0⟩], [], [0]⟩
      [Edit.deadScript 1 (fun _ => false), Edit.unreadWrite ⟨0, [false]⟩,
       Edit.tidy (onFlag (stack [stamp]))]
      (onFlag (stack [stamp])) = true := rfl

/-- A false claim about what can be sent does not get a receiver removed. -/
theorem live_receiver_refused :
    check world ⟨[⟨Hat.input 0, Stmt.act (Action.send 0), 0⟩, ⟨Hat.message 0, stamp, 0⟩], [], []⟩
      [Edit.deadScript 1 (fun _ => false)] (onFlag (Stmt.act (Action.send 0))) = false := rfl

/-- A monitor counts as a reader. -/
theorem drawn_write_refused :
    check world (onFlag (stack [setTo 1])) [Edit.unreadWrite ⟨0, []⟩] (onFlag Stmt.skip) = false :=
  rfl

/-- The tower is strict at the top: an author sees that a comment has gone. -/
theorem debug_sees_comments :
    ¬ Refines world Lens.debug (onFlag Stmt.skip) (onFlag (Stmt.commented 0 Stmt.skip)) :=
  fun refines => ne_of_same (a := onFlag Stmt.skip) (b := onFlag (Stmt.commented 0 Stmt.skip)) rfl
    (Observation.debug.inj (refines (watch 0))).left

end Examples
end CertiBlock
