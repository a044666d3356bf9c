/-
Scripts that the checker lets go, and three plays in which an empty hat makes a difference.
-/
import CertiBlock.Examples.Difference

namespace CertiBlock
namespace Examples

def nothingLive : Live := ⟨fun _ => false, fun _ _ => false⟩
def allLive : Live := ⟨fun _ => true, fun _ _ => true⟩

/-- A comment, a write to cell 2, and a receiver and a custom block that only start each other. -/
theorem cleanups_accepted :
    check world
      (project [script 0 0 Hat.flag [assign 2 (Expr.lit 5), Stmt.commented 0 stamp],
        script 0 1 (Hat.message 0) [Stmt.control (Control.call 0 [])],
        script 0 2 (Hat.define 0 [] false) [send 0]])
      [Edit.deadScript 2 nothingLive, Edit.deadScript 1 nothingLive,
       Edit.unreadWrite ⟨0, []⟩ fun _ => true, Edit.tidy (onFlag [stamp])]
      (onFlag [stamp]) = true := rfl

/-- A false claim about what can be sent does not get a receiver removed. -/
theorem live_receiver_refused :
    check world (project [script 0 0 Hat.flag [send 0], script 0 1 (Hat.message 0) [stamp]])
      [Edit.deadScript 1 nothingLive] (onFlag [send 0]) = false := rfl

/-- An empty script in a sprite of its own. -/
def emptyHat (hat : Hat) : Script := script 9 9 hat []

/-- The empty hat changes the play, and the checker keeps it. -/
def Needed (hat : Hat) (others : List Script) : Prop :=
  ¬ Equivalent world Lens.player (project others) (project (emptyHat hat :: others)) ∧
    unseenHat allLive (emptyHat hat) others = false

def waiter : Script := script 0 0 Hat.flag [sendAndWait 0, stamp]

/-- `broadcast and wait` yields for an empty receiver, and not for none. -/
theorem awaited_empty_hat_needed : Needed (Hat.message 0) [waiter] :=
  ⟨not_equivalent (scenario := watch 0) (n := 0) (one := Event.commit 0 [0])
    (other := Event.frame [0] true) ⟨1, rfl⟩ ⟨4, rfl⟩ rfl, rfl⟩

/--
Nothing waits for this empty hat. But its end makes the sweep drop a stopped receiver, which the
waiter would otherwise sleep on for a frame.
-/
theorem sweeping_empty_hat_needed :
    Needed (Hat.message 1)
      [waiter, script 1 1 (Hat.message 0) [send 1, Stmt.control Control.yield],
       script 1 2 (Hat.message 1) [stopOthers, setVolume]] :=
  ⟨not_equivalent (scenario := watch 1) (n := 0) (one := Event.frame [0] true)
    (other := Event.commit 0 [0]) ⟨9, rfl⟩ ⟨8, rfl⟩ rfl, rfl⟩

def holdKey : Scenario := fun _ => tick [Input.key 0] 0

/--
Nor is anything restarted or waited for here. A stopped key script that stays listed is revived by
its promise, and the next press of its key is lost.
-/
theorem key_clearing_empty_hat_needed :
    Needed (Hat.key 0)
      [script 0 0 (Hat.key 0) [countUp, setVolume],
        script 0 1 (Hat.key 0) [stopOthers, setVolume]] :=
  ⟨not_equivalent (scenario := holdKey) (n := 1) (one := Event.frame [1] false)
    (other := Event.frame [2] true) ⟨5, rfl⟩ ⟨8, rfl⟩ rfl, rfl⟩

/-- `stop other scripts` does no harm beside flag scripts, and key scripts with no promise. -/
theorem empty_hat_accepted :
    unseenHat allLive (emptyHat (Hat.message 0))
      [script 0 0 Hat.flag [send 0, setVolume], script 0 1 (Hat.key 0) [countUp],
       script 0 2 (Hat.message 0) [stopOthers]] = true := rfl

end Examples
end CertiBlock
