/-
The program around an edit, and how matching code lifts to matching projects.
-/
import CertiBlock.Simulation

namespace CertiBlock

/-- A statement with a hole in place of one child. -/
inductive Layer where
  | head (rest : Stmt)
  | rest (head : Stmt)
  | yes (test : Expr) (no : Stmt)
  | no (test : Expr) (yes : Stmt)
  | loop (test : Expr)
  | commented (comment : Nat)

def Layer.fill (layer : Layer) (s : Stmt) : Stmt :=
  match layer with
  | Layer.head b => Stmt.seq s b
  | Layer.rest a => Stmt.seq a s
  | Layer.yes e b => Stmt.branch e s b
  | Layer.no e a => Stmt.branch e a s
  | Layer.loop e => Stmt.loop e s
  | Layer.commented n => Stmt.commented n s

def fillLayers (s : Stmt) : List Layer → Stmt
  | [] => s
  | outer :: inner => outer.fill (fillLayers s inner)

/-- A project with a hole at any depth of any script. -/
structure Context where
  earlier : List Script
  hat : Hat
  layers : List Layer
  layout : Nat
  later : List Script
  saved : List Nat
  comments : List Nat

def Context.fill (c : Context) (s : Stmt) : Project :=
  ⟨concat c.earlier (⟨c.hat, fillLayers s c.layers, c.layout⟩ :: c.later), c.saved, c.comments⟩

def scriptsWithin (w : World) (k : Scope) (scripts : List Script) : Bool :=
  every (fun s : Script => s.body.within w k) scripts

theorem layers_match {w : World} {k : Scope} {a b : Stmt}
    (hole : b.within w k = true → Match w k a b) (layers : List Layer) :
    (fillLayers b layers).within w k = true →
      Match w k (fillLayers a layers) (fillLayers b layers) := by
  induction layers with
  | nil => exact hole
  | cons outer _ ih =>
    intro h
    cases outer with
    | head rest => exact Match.seq (ih (and_left h)) (match_self rest (and_right h))
    | rest head => exact Match.seq (match_self head (and_left h)) (ih (and_right h))
    | yes e no =>
      exact Match.branch e (and_left h) (ih (and_left (and_right h)))
        (match_self no (and_right (and_right h)))
    | no e yes =>
      exact Match.branch e (and_left h) (match_self yes (and_left (and_right h)))
        (ih (and_right (and_right h)))
    | loop e => exact Match.loop e (and_left h) (ih (and_right h))
    | commented n => exact Match.commented n (ih h)

theorem scripts_cons {w : World} {k : Scope} {p q : List Script} (s t : Script)
    (hats : s.hat = t.hat) (bodies : Match w k s.body t.body) (rest : ScriptsMatch w k p q) :
    ScriptsMatch w k (s :: p) (t :: q) :=
  fun fires possible => cond_related (Paired (Match w k)) (congrArg fires hats)
    (Paired.cons bodies (rest fires possible)) (rest fires possible)

theorem scripts_self {w : World} {k : Scope} (scripts : List Script) :
    scriptsWithin w k scripts = true → ScriptsMatch w k scripts scripts := by
  induction scripts with
  | nil => exact fun _ _ _ => Paired.nil
  | cons s _ ih =>
    exact fun h => scripts_cons s s rfl (match_self s.body (and_left h)) (ih (and_right h))

theorem scripts_after {w : World} {k : Scope} {p q : List Script} (rest : ScriptsMatch w k p q)
    (earlier : List Script) :
    scriptsWithin w k earlier = true → ScriptsMatch w k (concat earlier p) (concat earlier q) := by
  induction earlier with
  | nil => exact fun _ => rest
  | cons s _ ih =>
    exact fun h => scripts_cons s s rfl (match_self s.body (and_left h)) (ih (and_right h))

theorem context_refines {w : World} (k : Scope) (c : Context) {a b : Stmt}
    (undrawn : k.undrawn w = true) (within : scriptsWithin w k (c.fill b).scripts = true)
    (hole : b.within w k = true → Match w k a b) : Refines w Lens.player (c.fill b) (c.fill a) :=
  have parts := every_concat c.earlier _ within
  simulation k undrawn
    (scripts_after
      (scripts_cons ⟨c.hat, fillLayers a c.layers, c.layout⟩
        ⟨c.hat, fillLayers b c.layers, c.layout⟩ rfl
        (layers_match hole c.layers (and_left parts.right))
        (scripts_self c.later (and_right parts.right)))
      c.earlier parts.left)
    rfl

/-- Nothing is hidden and any message may be sent, so every statement is within this scope. -/
def Scope.everything : Scope := ⟨fun _ => false, fun _ => true⟩

theorem avoids_nothing (e : Expr) : e.avoids (fun _ => false) = true := by
  induction e with
  | lit _ => exact rfl
  | read _ => exact rfl
  | op _ _ _ iha ihb => exact and_both iha ihb

theorem action_within_everything (w : World) (a : Action) : a.within w Scope.everything = true := by
  cases a with
  | write c e =>
    have ungated : ∀ gate, gateAvoids (fun _ => false) gate = true := by
      intro gate
      cases gate <;> exact rfl
    exact and_both (avoids_nothing e) (and_both (ungated (w.gate c)) rfl)
  | commit k => exact and_both (every_of_all (fun _ => rfl) (w.sees k)) rfl
  | send _ => exact rfl
  | redraw => exact rfl

theorem within_everything (w : World) (s : Stmt) : s.within w Scope.everything = true :=
  Stmt.all_of_all (action_within_everything w) avoids_nothing s

theorem everything_undrawn (w : World) : Scope.everything.undrawn w = true :=
  every_of_all (fun _ => rfl) w.drawn

/-- Statements whose first segments are equal can be exchanged anywhere. -/
theorem replace_refines {w : World} (c : Context) {a b : Stmt} (h : ∀ s, run w a s = run w b s) :
    Refines w Lens.player (c.fill b) (c.fill a) :=
  context_refines Scope.everything c (everything_undrawn w)
    (every_of_all (fun s : Script => within_everything w s.body) _)
    (fun within => Match.replace a h (match_self b within))

end CertiBlock
