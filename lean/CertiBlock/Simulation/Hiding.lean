/-
The link for edits that rename nothing: the two stores are equal but for some hidden cells.
-/
import CertiBlock.Simulation.Agreement
import CertiBlock.Simulation.Fit

namespace CertiBlock

def Link.hiding (w : World) (hidden : Cell → Bool) (scope : Scope) (before after : Project) :
    Link :=
  ⟨w, before, after, Mapping.unchanged, scope, StoresAgree hidden⟩

def writeConceals (w : World) (hidden : Cell → Bool) (c : Cell) (e : Expr) : Bool :=
  (hidden c || e.avoids hidden) && gateAvoids hidden (w.gate c)

def Scope.hiding (w : World) (hidden : Cell → Bool) (promising : Nat → Bool) : Scope :=
  Scope.free (Expr.avoids hidden) (writeConceals w hidden) promising

def Script.conceals (w : World) (hidden : Cell → Bool) (promising : Nat → Bool) (s : Script) :
    Bool :=
  s.body.within (Scope.hiding w hidden promising) anyone && s.owned promising

/--
No frame, commit, test, redraw or other cell depends on a hidden cell, and `promising` holds every
custom block that may end in a promise.
-/
def Project.conceals (w : World) (hidden : Cell → Bool) (promising : Nat → Bool) (p : Project) :
    Bool :=
  every (Expr.avoids hidden) p.shown && every (Script.conceals w hidden promising) p.scripts

theorem fits_hiding {w : World} {hidden : Cell → Bool} {promising : Nat → Bool} {s : Script}
    (h : s.conceals w hidden promising = true) : Fits (Scope.hiding w hidden promising) s :=
  fits_free (and_left h) (and_right h)

theorem undoes_unchanged : Undoes Names.unchanged Names.unchanged :=
  ⟨fun _ => rfl, fun _ => rfl, fun _ => rfl, fun _ => rfl, fun _ => rfl⟩

theorem match_self {k : Link} (unchanged : k.map = Mapping.unchanged) {o : Origin} (s : Stmt)
    (ok : s.within k.scope o = true) (earlier : Bool) :
    Match k o (earlier = true) (s.ends k.scope.promising earlier = true) s s :=
  Eq.mp
    (congrArg (Match k o _ _ s)
      (Eq.trans (congrArg (fun f => s.map f) unchanged) (Stmt.unchanged s)))
    (match_map s ok earlier)

theorem Fits.self {k : Link} (unchanged : k.map = Mapping.unchanged) {s : Script}
    (h : Fits k.scope s) : ScriptsMatch k s s := by
  cases s with
  | mk origin body layout =>
    exact h.scripts layout layout
      (Eq.trans (Eq.symm (Origin.unchanged origin))
        (congrArg (fun f : Mapping => origin.rename f.names) (Eq.symm unchanged)))
      fun _ ok => match_self unchanged body ok false

theorem eval_elsewhere (w : World) {p q : Project} (media : p.media = q.media) (arguments : Table)
    (s : Store) (e : Expr) :
    e.eval ⟨w, p, arguments⟩ s = e.eval ⟨w, q, rekeyed (fun n => n) arguments⟩ s := by
  induction e with
  | lit _ => exact rfl
  | read _ => exact rfl
  | argument name => exact congrArg (lookup name) (Eq.symm (Table.unchanged arguments))
  | op f _ _ iha ihb => exact congr_both (w.operator f) iha ihb
  | ask query shelf _ ih => exact congr_both (fun all => answer (shelfOf all shelf) query) media ih

theorem update_agrees {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t) (c : Cell)
    {u v : Value} (values : hidden c = false → u = v) :
    StoresAgree hidden (update s c u) (update t c v) :=
  fun d isOpen => cond_split Eq (c := same c d) rfl
    (fun here => values (Eq.trans (congrArg hidden (eq_of_same here)) isOpen)) (fun _ => h d isOpen)

theorem sense_agrees {hidden : Cell → Bool} (values : Nat → Option Value) (sensors : List Cell) :
    ∀ position s t, StoresAgree hidden s t →
      StoresAgree hidden (sense values sensors position s) (sense values sensors position t) := by
  induction sensors with
  | nil => exact fun _ _ _ h => h
  | cons c _ ih =>
    exact fun position _ _ h => ih _ _ _ (update_agrees h c fun isOpen =>
      congrArg (fun old => orElse old (values position)) (h c isOpen))

theorem computes_agreeing {w : World} {hidden : Cell → Bool} {scope : Scope} {p q : Project}
    (exprs : ∀ e, scope.expr e = true → e.avoids hidden = true)
    (writes : ∀ c e, scope.write c e = true → writeConceals w hidden c e = true)
    (showable : every scope.expr p.shown = true) (shown : p.shown = q.shown)
    (sensors : p.sensors = q.sensors) (media : p.media = q.media)
    (saved : StoresAgree hidden (load p.saved) (load q.saved)) :
    (Link.hiding w hidden scope p q).Computes :=
  have eval := fun e arguments s t (ok : Expr.avoids hidden e = true)
    (h : StoresAgree hidden s t) =>
    Eq.trans (eval_agrees ⟨w, p, arguments⟩ h e ok) (eval_elsewhere w media arguments t e)
  { expr := fun e arguments s t ok h => eval e arguments s t (exprs e ok) h,
    write := fun c e arguments s t ok h => update_agrees h c fun isOpen =>
      match or_either (and_left (writes c e ok)) with
      | Or.inl isHidden => clash isHidden isOpen
      | Or.inr avoids => eval e arguments s t avoids h,
    gate := fun c e _ _ ok h => gate_agrees h (w.gate c) (and_right (writes c e ok)),
    saved := saved,
    sensed := fun values s t h =>
      Eq.mp (congrArg
        (fun all => StoresAgree hidden (sense values p.sensors 0 s) (sense values all 0 t))
        sensors) (sense_agrees values p.sensors 0 s t h),
    shown := Eq.trans (Eq.symm shown) (Eq.symm (mapped_id p.shown)),
    showable := showable }

theorem computes_hiding {w : World} {hidden : Cell → Bool} {promising : Nat → Bool} {p q : Project}
    (showable : every (Expr.avoids hidden) p.shown = true) (shown : p.shown = q.shown)
    (sensors : p.sensors = q.sensors) (media : p.media = q.media)
    (saved : StoresAgree hidden (load p.saved) (load q.saved)) :
    (Link.hiding w hidden (Scope.hiding w hidden promising) p q).Computes :=
  computes_agreeing (fun _ ok => ok) (fun _ _ ok => ok) showable shown sensors media saved

def noCell : Cell → Bool := fun _ => false

theorem avoids_nothing (e : Expr) : e.avoids noCell = true := by
  induction e with
  | op _ _ _ iha ihb => exact and_both iha ihb
  | ask _ _ _ ih => exact ih
  | _ => exact rfl

theorem writes_nothing (w : World) (c : Cell) (e : Expr) : writeConceals w noCell c e = true := by
  refine and_both (avoids_nothing e) ?_
  cases w.gate c <;> exact rfl

theorem within_nothing (w : World) (promising : Nat → Bool) (o : Origin) (s : Stmt) :
    s.within (Scope.hiding w noCell promising) o = true :=
  within_free avoids_nothing (writes_nothing w) promising o s

theorem conceals_nothing (w : World) {promising : Nat → Bool} {p : Project}
    (owned : every (Script.owned promising) p.scripts = true) :
    p.conceals w noCell promising = true :=
  and_both (every_of_all avoids_nothing p.shown)
    (every_weaker (fun s ok => and_both (within_nothing w promising anyone s.body) ok) p.scripts
      owned)

end CertiBlock
