/-
Two states that differ only in hidden cells, and the actions that cannot tell them apart.
-/
import CertiBlock.Model.Segment

namespace CertiBlock

/-- Reads none of the `hidden` cells. -/
def Expr.avoids (hidden : Cell → Bool) : Expr → Bool
  | Expr.lit _ => true
  | Expr.read c => !(hidden c)
  | Expr.argument _ => true
  | Expr.op _ a b => avoids hidden a && avoids hidden b
  | Expr.ask _ _ key => avoids hidden key

/-- Shows no hidden cell and copies none into the open. A hidden cell may feed a hidden cell. -/
def Action.conceals (hidden : Cell → Bool) : Action → Bool
  | Action.write c e => hidden c || e.avoids hidden
  | Action.commit _ seen => every (Expr.avoids hidden) seen
  | _ => true

def gateAvoids (hidden : Cell → Bool) : Option Cell → Bool
  | none => true
  | some gate => !(hidden gate)

/-- Whether it requests a redraw depends on no hidden cell. -/
def Action.redrawAvoids (w : World) (hidden : Cell → Bool) : Action → Bool
  | Action.write c _ => gateAvoids hidden (w.gate c)
  | _ => true

def StoresAgree (hidden : Cell → Bool) (s t : Store) : Prop := ∀ c, hidden c = false → s c = t c

/-- Equal but for the hidden cells and the redraw flag. -/
structure Agree (hidden : Cell → Bool) (s t : State) : Prop where
  store : StoresAgree hidden s.store t.store
  requests : s.requests = t.requests
  events : s.events = t.events

theorem eval_agrees (env : Env) {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (e : Expr) : e.avoids hidden = true → e.eval env s = e.eval env t := by
  induction e with
  | lit _ => exact fun _ => rfl
  | read c => exact fun avoids => h c (false_of_not avoids)
  | argument _ => exact fun _ => rfl
  | op f _ _ iha ihb =>
    exact fun avoids =>
      congr_both (env.world.operator f) (iha (and_left avoids)) (ihb (and_right avoids))
  | ask query _ _ ih => exact fun avoids => congrArg (answer _ query) (ih avoids)

theorem look_agrees (env : Env) {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (seen : List Expr) :
    every (Expr.avoids hidden) seen = true → look env s seen = look env t seen := by
  induction seen with
  | nil => exact fun _ => rfl
  | cons e _ ih =>
    exact fun ok => congr_both List.cons (eval_agrees env h e (and_left ok)) (ih (and_right ok))

theorem gate_agrees {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (gate : Option Cell) : gateAvoids hidden gate = true → gateOpen s gate = gateOpen t gate := by
  cases gate with
  | none => exact fun _ => rfl
  | some g => exact fun ok => congrArg truthy (h g (false_of_not ok))

theorem update_hidden {hidden : Cell → Bool} {c : Cell} (isHidden : hidden c = true) (s : Store)
    (v : Value) : StoresAgree hidden (update s c v) s :=
  fun _ isOpen => update_other s v fun equal =>
    clash (Eq.trans (congrArg hidden (Eq.symm equal)) isHidden) isOpen

theorem perform_agrees (env : Env) {hidden : Cell → Bool} {s t : State} (h : Agree hidden s t)
    (a : Action) (ok : a.conceals hidden = true) :
    Agree hidden (perform env a s) (perform env a t) := by
  cases a with
  | write c e =>
    refine ⟨?_, h.requests, h.events⟩
    intro d isOpen
    cases or_either ok with
    | inl isHidden =>
      exact Eq.trans (update_hidden isHidden s.store _ d isOpen)
        (Eq.trans (h.store d isOpen) (Eq.symm (update_hidden isHidden t.store _ d isOpen)))
    | inr avoids =>
      exact congr_both (fun new old : Value => cond (same c d) new old)
        (eval_agrees env h.store e avoids) (h.store d isOpen)
  | commit kind seen =>
    exact ⟨h.store, h.requests,
      congr_both (fun events values => concat events [Event.commit kind values]) h.events
        (look_agrees env h.store seen ok)⟩
  | send _ => exact ⟨h.store, congr_both concat h.requests rfl, h.events⟩
  | stopOthers => exact ⟨h.store, congr_both concat h.requests rfl, h.events⟩
  | redraw => exact ⟨h.store, h.requests, h.events⟩

/-- The action makes the same request, or none, on both sides. -/
theorem perform_requests (env : Env) {hidden : Cell → Bool} {s t : State} (h : Agree hidden s t)
    (a : Action) (ok : a.conceals hidden = true)
      (ungated : a.redrawAvoids env.world hidden = true) :
    ∃ request : Bool, (perform env a s).redraw = (s.redraw || request) ∧
      (perform env a t).redraw = (t.redraw || request) := by
  have after := (perform_agrees env h a ok).store
  cases a with
  | write c e =>
    exact ⟨gateOpen (perform env (Action.write c e) t).store (env.world.gate c),
      congrArg (fun request => s.redraw || request) (gate_agrees after (env.world.gate c) ungated),
      rfl⟩
  | redraw =>
    exact ⟨true, Eq.symm (or_of_right s.redraw rfl), Eq.symm (or_of_right t.redraw rfl)⟩
  | _ =>
    exact ⟨false, Eq.symm (or_of_right_false s.redraw rfl),
      Eq.symm (or_of_right_false t.redraw rfl)⟩

/-- Flags that are equal once `owed` is added to both stay so. -/
theorem perform_keeps_flags (env : Env) {hidden : Cell → Bool} {s t : State} {owed : Bool}
    (h : Agree hidden s t) (a : Action) (ok : a.conceals hidden = true)
    (ungated : a.redrawAvoids env.world hidden = true)
      (flags : (s.redraw || owed) = (t.redraw || owed)) :
    ((perform env a s).redraw || owed) = ((perform env a t).redraw || owed) := by
  cases perform_requests env h a ok ungated with
  | intro request made =>
    rw [made.left, made.right, or_swap s.redraw request owed, or_swap t.redraw request owed, flags]

theorem flags_equal {a b : Bool} (h : (a || false) = (b || false)) : a = b :=
  Eq.trans (Eq.symm (or_of_right_false a rfl)) (Eq.trans h (or_of_right_false b rfl))

theorem state_eq {s t : State} (store : s.store = t.store) (redraw : s.redraw = t.redraw)
    (requests : s.requests = t.requests) (events : s.events = t.events) : s = t := by
  cases s with
  | mk _ _ _ _ =>
    cases t with
    | mk _ _ _ _ => exact congr (congr (congr_both State.mk store redraw) requests) events

end CertiBlock
