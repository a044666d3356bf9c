/-
Straight code, which always runs to its end within one segment.
-/
import CertiBlock.Model.Segment

namespace CertiBlock

/-- Neither yields, calls nor leaves. -/
def Stmt.straight : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act _ => true
  | Stmt.control _ => false
  | Stmt.seq a b => straight a && straight b
  | Stmt.branch _ a b => straight a && straight b
  | Stmt.loop _ _ => false
  | Stmt.commented _ a => straight a

/-- The state that a straight statement leaves; `run_straight` ties it to `run`. -/
def effect (env : Env) : Stmt → State → State
  | Stmt.skip, s => s
  | Stmt.act a, s => perform env a s
  | Stmt.control _, s => s
  | Stmt.seq a b, s => effect env b (effect env a s)
  | Stmt.branch e a b, s => cond (truthy (e.eval env s.store)) (effect env a s) (effect env b s)
  | Stmt.loop _ _, s => s
  | Stmt.commented _ a, s => effect env a s

theorem run_seq {env : Env} {a : Stmt} {s t : State} (b : Stmt)
    (h : run env a s = Outcome.finished t) : run env (Stmt.seq a b) s = run env b t :=
  congrArg (fun o => Outcome.chain o (fun t => run env b t) b) h

theorem run_straight (env : Env) (code : Stmt) :
    code.straight = true → ∀ s, run env code s = Outcome.finished (effect env code s) := by
  induction code with
  | skip => exact fun _ _ => rfl
  | act _ => exact fun _ _ => rfl
  | control _ => exact fun h => Bool.noConfusion h
  | seq a b iha ihb =>
    intro h s
    exact Eq.trans (run_seq b (iha (and_left h) s)) (ihb (and_right h) (effect env a s))
  | branch e a b iha ihb =>
    intro h s
    show Outcome.inBranch (cond (truthy (e.eval env s.store)) (run env a s) (run env b s))
      = Outcome.finished (cond (truthy (e.eval env s.store)) (effect env a s) (effect env b s))
    cases truthy (e.eval env s.store) with
    | false => exact congrArg Outcome.inBranch (ihb (and_right h) s)
    | true => exact congrArg Outcome.inBranch (iha (and_left h) s)
  | loop _ _ _ => exact fun h => Bool.noConfusion h
  | commented _ _ ih => exact ih

end CertiBlock
