/-
The program around an edit, and how matching code lifts to matching projects.
-/
import CertiBlock.Simulation.Hiding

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

/-- A project with a hole at any depth of any script. `base` supplies all but the scripts. -/
structure Context where
  earlier : List Script
  origin : Origin
  layers : List Layer
  layout : Nat
  later : List Script
  base : Project

def Context.fill (c : Context) (s : Stmt) : Project :=
  c.base.withScripts (concat c.earlier (⟨c.origin, fillLayers s c.layers, c.layout⟩ :: c.later))

def Layer.reached (promising : Nat → Bool) (earlier : Bool) : Layer → Bool
  | Layer.head _ => earlier
  | Layer.rest a => a.ends promising earlier
  | Layer.commented _ => earlier
  | _ => false

def layersReached (promising : Nat → Bool) : List Layer → Bool → Bool
  | [], earlier => earlier
  | outer :: inner, earlier => layersReached promising inner (outer.reached promising earlier)

/-- Whether the statement above the hole may end in a promise. -/
def Context.afterPromise (c : Context) (promising : Nat → Bool) : Bool :=
  layersReached promising c.layers false

theorem layers_match {k : Link} (unchanged : k.map = Mapping.unchanged) {o : Origin} {a b : Stmt}
    (layers : List Layer) : ∀ earlier : Bool,
    (b.within k.scope o = true →
      Match k o (layersReached k.scope.promising layers earlier = true)
        (b.ends k.scope.promising (layersReached k.scope.promising layers earlier) = true) a b) →
    (fillLayers b layers).within k.scope o = true →
      Match k o (earlier = true) ((fillLayers b layers).ends k.scope.promising earlier = true)
        (fillLayers a layers) (fillLayers b layers) := by
  have self := fun s (ok : Stmt.within k.scope o s = true) => match_self unchanged s ok
  have test : ∀ e, k.map.expr e = e := fun e => congrArg (fun f : Mapping => f.expr e) unchanged
  have branch := fun (p q : Prop) e x y u v ok yes no =>
    Eq.mp (congrArg (fun t => Match k o p q (Stmt.branch e x u) (Stmt.branch t y v)) (test e))
      (Match.branch e ok yes no)
  induction layers with
  | nil => exact fun _ hole => hole
  | cons outer inner ih =>
    intro earlier hole ok
    cases outer with
    | head rest => exact Match.seq (ih _ hole (and_left ok)) (self rest (and_right ok) _)
    | rest head => exact Match.seq (self head (and_left ok) _) (ih _ hole (and_right ok))
    | yes e no =>
      exact branch _ _ e _ _ _ _ (and_left ok)
        ((ih false hole (and_left (and_right ok))).atStart fun yes => or_of_left yes _)
        ((self no (and_right (and_right ok)) false).atStart fun yes => or_of_right _ yes)
    | no e yes =>
      exact branch _ _ e _ _ _ _ (and_left ok)
        ((self yes (and_left (and_right ok)) false).atStart fun yes => or_of_left yes _)
        ((ih false hole (and_right (and_right ok))).atStart fun yes => or_of_right _ yes)
    | loop e =>
      exact Eq.mp (congrArg (fun t => Match k o _ _ _ (Stmt.loop t (fillLayers b inner))) (test e))
        (Match.loop e (and_left ok) ((ih false hole (and_right ok)).atStart fun _ => True.intro))
    | commented n => exact Match.commented n (ih _ hole ok)

def Context.link (c : Context) (w : World) (hidden : Cell → Bool) (promising : Nat → Bool)
    (a b : Stmt) : Link :=
  Link.hiding w hidden (Scope.hiding w hidden promising) (c.fill a) (c.fill b)

/-- If `a` matches `b` in the hole, the two projects play the same. -/
theorem context_equivalent {w : World} {hidden : Cell → Bool} {promising : Nat → Bool} (c : Context)
    {a b : Stmt} (concealed : (c.fill b).conceals w hidden promising = true)
    (hole : ∀ o, b.within (Scope.hiding w hidden promising) o = true →
      Match (c.link w hidden promising a b) o (c.afterPromise promising = true)
        (b.ends promising (c.afterPromise promising) = true) a b) :
    Equivalent w Lens.player (c.fill b) (c.fill a) :=
  have parts := every_concat c.earlier _ (and_right concealed)
  have others := aligned_self (L := Spare (Scope.hiding w hidden promising)) (Q := fun _ => False)
    fun s ok => Fits.self (k := c.link w hidden promising a b) rfl (fits_hiding (s := s) ok)
  simulation (k := c.link w hidden promising a b)
    ⟨undoes_unchanged, computes_hiding (and_left concealed) rfl rfl rfl fun _ _ => rfl,
      Aligned.append (others c.earlier parts.left)
        (Aligned.both
          (Fits.scripts (k := c.link w hidden promising a b) (fits_hiding (and_left parts.right))
            c.layout c.layout (Eq.symm (Origin.unchanged c.origin))
            fun o => layers_match (k := c.link w hidden promising a b) rfl c.layers false (hole o))
          (others c.later (and_right parts.right))),
      fun loose => Bool.noConfusion loose⟩

/-- Statements whose first segments are equal can be exchanged anywhere. -/
theorem replace_equivalent {w : World} (c : Context) {a b : Stmt} (empty : a.isEmpty = b.isEmpty)
    (h : ∀ p arguments s, run ⟨w, p, arguments⟩ a s = run ⟨w, p, arguments⟩ b s) :
    Equivalent w Lens.player (c.fill b) (c.fill a) :=
  context_equivalent c (conceals_nothing w (every_of_all owned_always _)) fun _ ok =>
    Match.replace a (h _) (fun _ => empty) (match_self (k := c.link w _ _ a b) rfl b ok _)

end CertiBlock
