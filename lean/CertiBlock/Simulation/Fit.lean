/-
Code that keeps within a scope matches its own image under the link's mapping.
-/
import CertiBlock.Simulation.Plays

namespace CertiBlock

/-- Whether the last thing the code does may be a promise, given that of the code before it. -/
def Stmt.ends (promising : Nat → Bool) : Stmt → Bool → Bool
  | Stmt.skip, earlier => earlier
  | Stmt.act _, _ => false
  | Stmt.control c, _ => c.promises promising
  | Stmt.seq a b, earlier => ends promising b (ends promising a earlier)
  | Stmt.branch _ a b, _ => ends promising a false || ends promising b false
  | Stmt.loop _ _, _ => false
  | Stmt.commented _ a, earlier => ends promising a earlier

variable {k : Link} {o : Origin}

theorem Match.atStart {q r : Prop} {a b : Stmt} (h : Match k o (false = true) q a b)
    (weaker : q → r) : Match k o False r a b :=
  h.weaken False.elim weaker

theorem match_map (s : Stmt) : s.within k.scope o = true → ∀ earlier : Bool,
    Match k o (earlier = true) (s.ends k.scope.promising earlier = true) s (s.map k.map) := by
  induction s with
  | skip => exact fun _ _ => Match.skip
  | act a => exact fun ok _ => Match.act a ok
  | control c => exact fun ok _ => Match.control c ok
  | seq _ _ iha ihb =>
    exact fun ok earlier => Match.seq (iha (and_left ok) earlier) (ihb (and_right ok) _)
  | branch e _ _ iha ihb =>
    exact fun ok _ => Match.branch e (and_left ok)
      ((iha (and_left (and_right ok)) false).atStart fun yes => or_of_left yes _)
      ((ihb (and_right (and_right ok)) false).atStart fun yes => or_of_right _ yes)
  | loop e _ ih =>
    exact fun ok _ =>
      Match.loop e (and_left ok) ((ih (and_right ok) false).atStart fun _ => True.intro)
  | commented n _ ih => exact fun ok earlier => Match.commented n (ih ok earlier)

/-- The script keeps within the scope in every thread that can run it. -/
structure Fits (scope : Scope) (s : Script) : Prop where
  started : s.hat.startable scope.live = true →
    scope.plays s.origin = true ∧ s.body.within scope s.origin = true
  called : ∀ o name, scope.plays o = true → scope.calls o name = true → s.hat.defines name = true →
    s.body.within scope o = true ∧
      (s.body.ends scope.promising false = true → scope.promising name = true)

theorem Fits.scripts {s : Script} (h : Fits k.scope s) {a b : Stmt} {renamed : Origin} (i j : Nat)
    (origin : renamed = s.origin.rename k.names)
    (bodies : ∀ o, s.body.within k.scope o = true →
      Match k o (false = true) (s.body.ends k.scope.promising false = true) a b) :
    ScriptsMatch k ⟨s.origin, a, i⟩ ⟨renamed, b, j⟩ :=
  ⟨origin,
    fun startable => ⟨(h.started startable).left,
      (bodies s.origin (h.started startable).right).atStart fun _ => True.intro⟩,
    fun o name plays calls defines =>
      (bodies o (h.called o name plays calls defines).left).atStart
        (h.called o name plays calls defines).right⟩

theorem Fits.mapped {s : Script} (h : Fits k.scope s) : ScriptsMatch k s (s.map k.map) := by
  cases s with
  | mk _ body layout => exact h.scripts layout layout rfl fun _ ok => match_map body ok false

/-- Any script may start, send, call and stop. Only expressions and writes are restricted. -/
def Scope.free (expr : Expr → Bool) (write : Cell → Expr → Bool) (promising : Nat → Bool) : Scope :=
  ⟨expr, write, fun _ => true, fun _ => true, fun _ => true, fun _ _ => true, fun _ _ => true,
    fun _ => true, fun _ => true, promising, false⟩

def anyone : Origin := ⟨0, 0, Hat.loose⟩

def Hat.mayPromise (promising : Nat → Bool) : Hat → Bool
  | Hat.define name _ _ => promising name
  | _ => true

/-- If the script is a custom block that may end in a promise, `promising` says so. -/
def Script.owned (promising : Nat → Bool) (s : Script) : Bool :=
  !(s.body.ends promising false) || s.hat.mayPromise promising

theorem defined_name {hat : Hat} {name : Nat} (h : hat.defines name = true) :
    ∃ parameters warp, hat = Hat.define name parameters warp := by
  cases hat with
  | define own parameters warp =>
    exact ⟨parameters, warp, congrArg (fun n => Hat.define n parameters warp) (eq_of_same h)⟩
  | _ => exact Bool.noConfusion h

theorem owned_always (s : Script) : s.owned (fun _ => true) = true := by
  refine or_of_right _ ?_
  cases s.hat <;> exact rfl

theorem fits_free {expr : Expr → Bool} {write : Cell → Expr → Bool} {promising : Nat → Bool}
    {s : Script} (within : s.body.within (Scope.free expr write promising) anyone = true)
    (owned : s.owned promising = true) : Fits (Scope.free expr write promising) s :=
  have everywhere : ∀ o, s.body.within (Scope.free expr write promising) o = true := fun o =>
    Eq.trans
      (congr_both (fun action control => s.body.all action control expr)
        (a := Action.within (Scope.free expr write promising) o)
        (x := Control.within (Scope.free expr write promising) o)
        (b := Action.within (Scope.free expr write promising) anyone)
        (y := Control.within (Scope.free expr write promising) anyone)
        (funext fun a => by cases a <;> exact rfl) (funext fun c => by cases c <;> exact rfl))
      within
  ⟨fun _ => ⟨rfl, everywhere s.origin⟩, fun o _ _ _ defines => ⟨everywhere o, fun ends =>
    match defined_name defines with
    | ⟨_, _, hat⟩ =>
      Eq.trans (congrArg (Hat.mayPromise promising) (Eq.symm hat)) (implied owned ends)⟩⟩

/-- With no restriction on expressions and writes, all code is within the scope. -/
theorem within_free {expr : Expr → Bool} {write : Cell → Expr → Bool} (exprs : ∀ e, expr e = true)
    (writes : ∀ c e, write c e = true) (promising : Nat → Bool) (o : Origin) (s : Stmt) :
    s.within (Scope.free expr write promising) o = true := by
  refine Stmt.all_of_all (fun a => ?_) (fun c => ?_) exprs s
  cases a with
  | write c e => exact writes c e
  | commit _ seen => exact every_of_all exprs seen
  | _ => exact rfl
  cases c with
  | call _ inputs => exact every_of_all exprs inputs
  | _ => exact rfl

end CertiBlock
