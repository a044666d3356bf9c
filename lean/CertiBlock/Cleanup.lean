/-
Rewrites that need no window: comments, scripts that never start, and writes that nothing reads.
-/
import CertiBlock.Context

namespace CertiBlock

def Stmt.core : Stmt → Stmt
  | Stmt.skip => Stmt.skip
  | Stmt.act a => Stmt.act a
  | Stmt.yield => Stmt.yield
  | Stmt.stop => Stmt.stop
  | Stmt.seq a b => Stmt.seq (core a) (core b)
  | Stmt.branch e a b => Stmt.branch e (core a) (core b)
  | Stmt.loop e a => Stmt.loop e (core a)
  | Stmt.commented _ a => core a

def coreScripts : List Script → List Script
  | [] => []
  | s :: rest => ⟨s.hat, s.body.core, 0⟩ :: coreScripts rest

/-- The project without comments and layout. The order of scripts stays, since it is behaviour. -/
def Project.core (p : Project) : Project := ⟨coreScripts p.scripts, p.saved, []⟩

theorem core_matches (w : World) (s : Stmt) : Match w Scope.everything s s.core := by
  induction s with
  | skip => exact Match.skip
  | act a => exact Match.act a (action_within_everything w a)
  | yield => exact Match.yield
  | stop => exact Match.stop
  | seq _ _ iha ihb => exact Match.seq iha ihb
  | branch e _ _ iha ihb => exact Match.branch e (avoids_nothing e) iha ihb
  | loop e _ ih => exact Match.loop e (avoids_nothing e) ih
  | commented n a ih => exact Match.replace (Stmt.commented n a) (b := a) (fun _ => rfl) ih

theorem core_refines (w : World) (p : Project) : Refines w Lens.player p.core p := by
  have scripts : ∀ all, ScriptsMatch w Scope.everything all (coreScripts all) := by
    intro all
    induction all with
    | nil => exact fun _ _ => Paired.nil
    | cons s _ ih => exact scripts_cons s ⟨s.hat, s.body.core, 0⟩ rfl (core_matches w s.body) ih
  exact simulation Scope.everything (everything_undrawn w) (scripts p.scripts) rfl

theorem equal_cores (w : World) {after before : Project} (h : after.core = before.core) :
    Refines w Lens.player after before :=
  fun scenario => Eq.trans (Eq.symm (core_refines w after scenario))
    (Eq.trans (congrArg (fun p => observe w Lens.player p scenario) h)
      (core_refines w before scenario))

/-- Hides nothing, and forbids the message that `hat` waits for. -/
def Scope.without (hat : Hat) : Scope := ⟨fun _ => false, fun m => !(same (Hat.message m) hat)⟩

/-- The hat is loose, or waits for a message that none of the `others` sends. -/
def unstartable (w : World) (hat : Hat) (others : List Script) : Bool :=
  !(hat.startable (Scope.without hat).live) && scriptsWithin w (Scope.without hat) others

/-- A script that nothing can start may go, even if it sends its own message. -/
theorem unstartable_script {w : World} (earlier later : List Script) (dead : Script)
    (saved comments : List Nat) (h : unstartable w dead.hat (concat earlier later) = true) :
    Refines w Lens.player ⟨concat earlier later, saved, comments⟩
      ⟨concat earlier (dead :: later), saved, comments⟩ := by
  have parts := every_concat earlier later (and_right h)
  have skipped : ScriptsMatch w (Scope.without dead.hat) (dead :: later) later := by
    intro fires possible
    cases true_or_false (fires dead.hat) with
    | inl yes => exact clash (possible dead.hat yes) (false_of_not (and_left h))
    | inr no =>
      have unstarted : started fires (dead :: later) = started fires later := cond_of_false no
      rw [unstarted]
      exact scripts_self later parts.right fires possible
  exact simulation (Scope.without dead.hat) (everything_undrawn w)
    (scripts_after skipped earlier parts.left) rfl

def Scope.concealing (cell : Cell) : Scope := ⟨same cell, fun _ => true⟩

/-- No frame, commit, test, redraw or other cell depends on `cell`, and it requests no redraw. -/
def unread (w : World) (cell : Cell) (scripts : List Script) : Bool :=
  same (w.gate cell) none &&
    ((Scope.concealing cell).undrawn w && scriptsWithin w (Scope.concealing cell) scripts)

/-- A write to a cell that nothing reads may go. `change` does not count as reading its own cell. -/
theorem unread_write {w : World} {cell : Cell} (value : Expr) (c : Context) (rest : Stmt)
    (h : unread w cell (c.fill rest).scripts = true) :
    Refines w Lens.player (c.fill rest) (c.fill (Stmt.seq (assign cell value) rest)) :=
  context_refines (Scope.concealing cell) c (and_left (and_right h)) (and_right (and_right h))
    fun within =>
      Match.unread cell value (same_of_eq rfl) (eq_of_same (and_left h)) (match_self rest within)

end CertiBlock
