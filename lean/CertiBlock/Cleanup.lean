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

def Scope.sending (live : Nat → Bool) : Scope := ⟨fun _ => false, live⟩

/-- The scripts that the player or a `live` message can start. -/
def startable (live : Nat → Bool) : List Script → List Script
  | [] => []
  | s :: rest => cond (s.hat.startable live) (s :: startable live rest) (startable live rest)

/-- No message outside `live` is ever sent, since no script that can start sends one. -/
def closed (w : World) (live : Nat → Bool) (scripts : List Script) : Bool :=
  scriptsWithin w (Scope.sending live) (startable live scripts)

theorem startable_matches {w : World} {live : Nat → Bool} (scripts : List Script) :
    closed w live scripts = true →
      ScriptsMatch w (Scope.sending live) scripts (startable live scripts) := by
  induction scripts with
  | nil => exact fun _ _ _ => Paired.nil
  | cons s rest ih =>
    show scriptsWithin w (Scope.sending live) (startable live (s :: rest)) = true → _
    cases true_or_false (s.hat.startable live) with
    | inl yes =>
      have kept : startable live (s :: rest) = s :: startable live rest := cond_of_true yes
      rw [kept]
      exact fun h => scripts_cons s s rfl (match_self s.body (and_left h)) (ih (and_right h))
    | inr no =>
      have dropped : startable live (s :: rest) = startable live rest := cond_of_false no
      rw [dropped]
      intro h fires possible
      cases true_or_false (fires s.hat) with
      | inl fired => exact clash (possible s.hat fired) no
      | inr quiet =>
        have unstarted : started fires (s :: rest) = started fires rest := cond_of_false quiet
        rw [unstarted]
        exact ih h fires possible

theorem startable_without {live : Nat → Bool} {dead : Script} (h : dead.hat.startable live = false)
    (later earlier : List Script) :
    startable live (concat earlier (dead :: later)) = startable live (concat earlier later) := by
  induction earlier with
  | nil => exact cond_of_false h
  | cons s _ ih => exact congrArg (fun rest => cond (s.hat.startable live) (s :: rest) rest) ih

/-- A script that nothing can start may go, even if other such scripts send its message. -/
theorem unstartable_script {w : World} (live : Nat → Bool) (earlier later : List Script)
    (dead : Script) (saved comments : List Nat) (unstartable : dead.hat.startable live = false)
    (h : closed w live (concat earlier later) = true) :
    Refines w Lens.player ⟨concat earlier later, saved, comments⟩
      ⟨concat earlier (dead :: later), saved, comments⟩ :=
  have prune : ∀ scripts, closed w live scripts = true →
      Refines w Lens.player ⟨startable live scripts, saved, comments⟩ ⟨scripts, saved, comments⟩ :=
    fun scripts ok =>
      simulation (Scope.sending live) (everything_undrawn w) (startable_matches scripts ok) rfl
  have alike := startable_without unstartable later earlier
  fun scenario => Eq.trans (Eq.symm (prune (concat earlier later) h scenario))
    (Eq.trans
      (congrArg (fun all => observe w Lens.player ⟨all, saved, comments⟩ scenario) (Eq.symm alike))
      (prune (concat earlier (dead :: later))
        (Eq.trans (congrArg (scriptsWithin w (Scope.sending live)) alike) h) scenario))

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
