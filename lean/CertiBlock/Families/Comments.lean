/-
Comments and layout play no part.
-/
import CertiBlock.Simulation.Hiding

namespace CertiBlock

def Stmt.core : Stmt → Stmt
  | Stmt.skip => Stmt.skip
  | Stmt.act a => Stmt.act a
  | Stmt.control c => Stmt.control c
  | Stmt.seq a b => Stmt.seq (core a) (core b)
  | Stmt.branch e a b => Stmt.branch e (core a) (core b)
  | Stmt.loop e a => Stmt.loop e (core a)
  | Stmt.commented _ a => core a

def Script.core (s : Script) : Script := ⟨s.origin, s.body.core, 0⟩

/-- The project without comments and layout. The order of scripts stays, since it is behaviour. -/
def Project.core (p : Project) : Project :=
  { p with scripts := mapped Script.core p.scripts, comments := [] }

def coreLink (w : World) (p : Project) : Link :=
  Link.hiding w noCell (Scope.hiding w noCell fun _ => true) p p.core

theorem core_matches (w : World) (p : Project) (o : Origin) (s : Stmt) :
    Match (coreLink w p) o True True s s.core := by
  have self := fun s => (match_self (k := coreLink w p) rfl s (within_nothing w _ o s) true).weaken
    (r := True) (s := True) (fun _ => rfl) (fun _ => True.intro)
  induction s with
  | skip => exact Match.skip
  | act a => exact self (Stmt.act a)
  | control c => exact self (Stmt.control c)
  | seq _ _ iha ihb => exact Match.seq iha ihb
  | branch e _ _ iha ihb =>
    exact Match.branch e (avoids_nothing e) (iha.weaken False.elim id) (ihb.weaken False.elim id)
  | loop e _ ih => exact Match.loop e (avoids_nothing e) (ih.weaken False.elim id)
  | commented n a ih =>
    exact Match.replace (Stmt.commented n a) (b := a) (fun _ _ => rfl) (fun _ => rfl) ih

theorem core_equivalent (w : World) (p : Project) : Equivalent w Lens.player p.core p :=
  simulation (k := coreLink w p)
    ⟨undoes_unchanged,
      computes_hiding (every_of_all avoids_nothing p.shown) rfl rfl rfl fun _ _ => rfl,
      aligned_mapped (ok := fun _ => true)
        (fun s _ => ⟨Eq.symm (Origin.unchanged s.origin),
          fun _ => ⟨rfl, (core_matches w p s.origin s.body).weaken False.elim id⟩,
          fun o _ _ _ _ => (core_matches w p o s.body).weaken False.elim fun _ => rfl⟩)
        p.scripts (every_of_all (fun _ => rfl) _),
      fun loose => Bool.noConfusion loose⟩

theorem equal_cores (w : World) {after before : Project} (h : after.core = before.core) :
    Equivalent w Lens.player after before :=
  equivalent_trans (equivalent_symm (core_equivalent w after))
    (Eq.mpr (congrArg (fun p => Equivalent w Lens.player p before) h) (core_equivalent w before))

end CertiBlock
