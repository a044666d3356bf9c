/-
Two states that differ only in hidden cells, and the actions that cannot tell them apart.
-/
import CertiBlock.Segment

namespace CertiBlock

/-- Shows no hidden cell and copies none into the open. A hidden cell may feed a hidden cell. -/
def Action.conceals (w : World) (hidden : Cell → Bool) : Action → Bool
  | Action.write c e => hidden c || e.avoids hidden
  | Action.commit k => every (fun c => !(hidden c)) (w.sees k)
  | Action.send _ => true
  | Action.redraw => true

def gateAvoids (hidden : Cell → Bool) : Option Cell → Bool
  | none => true
  | some gate => !(hidden gate)

/-- Whether it requests a redraw depends on no hidden cell. -/
def Action.redrawAvoids (w : World) (hidden : Cell → Bool) : Action → Bool
  | Action.write c _ => gateAvoids hidden (w.gate c)
  | Action.commit _ => true
  | Action.send _ => true
  | Action.redraw => true

def StoresAgree (hidden : Cell → Bool) (s t : Store) : Prop := ∀ c, hidden c = false → s c = t c

/-- Equal but for the hidden cells and the redraw flag. -/
structure Agree (hidden : Cell → Bool) (s t : State) : Prop where
  store : StoresAgree hidden s.store t.store
  sent : s.sent = t.sent
  events : s.events = t.events

theorem eval_agrees (w : World) {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (e : Expr) : e.avoids hidden = true → e.eval w s = e.eval w t := by
  induction e with
  | lit _ => exact fun _ => rfl
  | read c => exact fun avoids => h c (false_of_not avoids)
  | op f _ _ iha ihb =>
    exact fun avoids => congr_both (w.operator f) (iha (and_left avoids)) (ihb (and_right avoids))

theorem look_agrees {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (cells : List Cell) :
    every (fun c => !(hidden c)) cells = true → look s cells = look t cells := by
  induction cells with
  | nil => exact fun _ => rfl
  | cons c _ ih =>
    exact fun ok => congr_both List.cons (h c (false_of_not (and_left ok))) (ih (and_right ok))

theorem gate_agrees {hidden : Cell → Bool} {s t : Store} (h : StoresAgree hidden s t)
    (gate : Option Cell) : gateAvoids hidden gate = true → gateOpen s gate = gateOpen t gate := by
  cases gate with
  | none => exact fun _ => rfl
  | some g => exact fun ok => congrArg truthy (h g (false_of_not ok))

theorem update_hidden {hidden : Cell → Bool} {c : Cell} (isHidden : hidden c = true) (s : Store)
    (v : Value) : StoresAgree hidden (update s c v) s :=
  fun _ isOpen => update_other s v fun equal =>
    clash (Eq.trans (congrArg hidden (Eq.symm equal)) isHidden) isOpen

theorem perform_agrees (w : World) {hidden : Cell → Bool} {s t : State} (h : Agree hidden s t)
    (a : Action) (ok : a.conceals w hidden = true) :
    Agree hidden (perform w a s) (perform w a t) := by
  cases a with
  | write c e =>
    refine ⟨?_, h.sent, h.events⟩
    intro d isOpen
    cases or_either ok with
    | inl isHidden =>
      exact Eq.trans (update_hidden isHidden s.store _ d isOpen)
        (Eq.trans (h.store d isOpen) (Eq.symm (update_hidden isHidden t.store _ d isOpen)))
    | inr avoids =>
      exact congr_both (fun new old : Value => cond (same c d) new old)
        (eval_agrees w h.store e avoids) (h.store d isOpen)
  | commit k =>
    exact ⟨h.store, h.sent,
      congr_both List.cons (congrArg (Event.commit k) (look_agrees h.store _ ok)) h.events⟩
  | send m => exact ⟨h.store, congrArg (List.cons m) h.sent, h.events⟩
  | redraw => exact ⟨h.store, h.sent, h.events⟩

/-- The action makes the same request, or none, on both sides. -/
theorem perform_requests (w : World) {hidden : Cell → Bool} {s t : State} (h : Agree hidden s t)
    (a : Action) (ok : a.conceals w hidden = true) (ungated : a.redrawAvoids w hidden = true) :
    ∃ request : Bool, (perform w a s).redraw = (s.redraw || request) ∧
      (perform w a t).redraw = (t.redraw || request) := by
  have after := (perform_agrees w h a ok).store
  cases a with
  | write c e =>
    exact ⟨gateOpen (perform w (Action.write c e) t).store (w.gate c),
      congrArg (fun request => s.redraw || request) (gate_agrees after (w.gate c) ungated), rfl⟩
  | commit _ =>
    exact ⟨false, Eq.symm (or_of_right_false s.redraw rfl),
      Eq.symm (or_of_right_false t.redraw rfl)⟩
  | send _ =>
    exact ⟨false, Eq.symm (or_of_right_false s.redraw rfl),
      Eq.symm (or_of_right_false t.redraw rfl)⟩
  | redraw =>
    exact ⟨true, Eq.symm (or_of_right s.redraw rfl), Eq.symm (or_of_right t.redraw rfl)⟩

/-- Flags that are equal once `owed` is added to both stay so. -/
theorem perform_keeps_flags (w : World) {hidden : Cell → Bool} {s t : State} {owed : Bool}
    (h : Agree hidden s t) (a : Action) (ok : a.conceals w hidden = true)
    (ungated : a.redrawAvoids w hidden = true) (flags : (s.redraw || owed) = (t.redraw || owed)) :
    ((perform w a s).redraw || owed) = ((perform w a t).redraw || owed) := by
  cases perform_requests w h a ok ungated with
  | intro request made =>
    rw [made.left, made.right, or_swap s.redraw request owed, or_swap t.redraw request owed, flags]

theorem flags_equal {a b : Bool} (h : (a || false) = (b || false)) : a = b :=
  Eq.trans (Eq.symm (or_of_right_false a rfl)) (Eq.trans h (or_of_right_false b rfl))

theorem state_eq {s t : State} (store : s.store = t.store) (redraw : s.redraw = t.redraw)
    (sent : s.sent = t.sent) (events : s.events = t.events) : s = t := by
  cases s with
  | mk _ _ _ _ =>
    cases t with
    | mk _ _ _ _ => exact congr (congr (congr_both State.mk store redraw) sent) events

end CertiBlock
