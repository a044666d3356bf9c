/-
The cooperative-frame theorem: a write that is overwritten before anything can see it may go.
-/
import CertiBlock.Families.Straight
import CertiBlock.Simulation.Context

namespace CertiBlock

def Action.spares (cell : Cell) : Action → Bool
  | Action.write c _ => !(same c cell)
  | _ => true

def Stmt.conceals (hidden : Cell → Bool) (s : Stmt) : Bool :=
  s.all (Action.conceals hidden) (fun _ => true) (Expr.avoids hidden)

/-- The paper's condition: no yield, no way out, and nothing that looks at `cell`. -/
structure Unobserved (cell : Cell) (window : Stmt) (last : Expr) : Prop where
  straight : window.straight = true
  conceals : window.conceals (same cell) = true
  absolute : last.avoids (same cell) = true

/-- No redraw request in the window depends on `cell`. -/
def ungated (w : World) (cell : Cell) (window : Stmt) : Bool :=
  window.allActions (Action.redrawAvoids w (same cell))

/-- What the paper lacks: the reasons why the redraw flag ends the same without the first write. -/
inductive RedrawKept (w : World) (cell : Cell) (dead : Expr) (window : Stmt) (last : Expr) :
    Prop where
  /- A variable never requests a redraw. -/
  | silent : w.gate cell = none → ungated w cell window = true → RedrawKept w cell dead window last
  /- Nor does `hide`. -/
  | hides : w.gate cell = some cell → dead = Expr.lit 0 → ungated w cell window = true →
      RedrawKept w cell dead window last
  /- The overwriter is `show`, which always does. -/
  | shows : w.gate cell = some cell → last = Expr.lit 1 → RedrawKept w cell dead window last
  /- The gate does not change, so the overwriter repeats the request. -/
  | repeated (gate : Cell) : w.gate cell = some gate → cell ≠ gate →
      window.allActions (Action.spares gate) = true → ungated w cell window = true →
      RedrawKept w cell dead window last

/-- For `cell := dead; window; cell := last`. -/
structure Admissible (w : World) (cell : Cell) (dead : Expr) (window : Stmt) (last : Expr) :
    Prop where
  unobserved : Unobserved cell window last
  redraw : RedrawKept w cell dead window last

/-- Both runs take the same branches, so what each action keeps, the window keeps. -/
theorem window_keeps (env : Env) (hidden : Cell → Bool) (extra : Action → Bool)
    (kept : State → State → Prop)
    (step : ∀ a s t, a.conceals hidden = true → extra a = true → Agree hidden s t → kept s t →
      kept (perform env a s) (perform env a t))
    (window : Stmt) :
    window.conceals hidden = true →
    window.allActions extra = true →
    ∀ s t, Agree hidden s t ∧ kept s t →
      Agree hidden (effect env window s) (effect env window t) ∧
        kept (effect env window s) (effect env window t) := by
  induction window with
  | skip => exact fun _ _ _ _ h => h
  | act a =>
    exact fun ok more s t h => ⟨perform_agrees env h.left a ok, step a s t ok more h.left h.right⟩
  | control _ => exact fun _ _ _ _ h => h
  | seq a b iha ihb =>
    exact fun ok more s t h =>
      ihb (and_right ok) (and_right more) _ _ (iha (and_left ok) (and_left more) s t h)
  | branch e a b iha ihb =>
    intro ok more s t h
    have arms : (a.allActions extra && b.allActions extra) = true := more
    exact cond_related (fun s t => Agree hidden s t ∧ kept s t)
      (congrArg truthy (eval_agrees env h.left.store e (and_left ok)))
      (iha (and_left (and_right ok)) (and_left arms) s t h)
      (ihb (and_right (and_right ok)) (and_right arms) s t h)
  | loop _ _ _ => exact fun _ _ _ _ h => h
  | commented _ _ ih => exact ih

theorem window_spares (env : Env) (cell : Cell) (window : Stmt) :
    window.allActions (Action.spares cell) = true →
    ∀ s, (effect env window s).store cell = s.store cell := by
  induction window with
  | skip => exact fun _ _ => rfl
  | act a =>
    intro ok s
    cases a with
    | write _ _ => exact update_other s.store _ (ne_of_same (false_of_not ok))
    | _ => exact rfl
  | control _ => exact fun _ _ => rfl
  | seq a _ iha ihb =>
    exact fun ok s => Eq.trans (ihb (and_right ok) (effect env a s)) (iha (and_left ok) s)
  | branch e a b iha ihb =>
    intro ok s
    have arms : (a.allActions (Action.spares cell) && b.allActions (Action.spares cell)) = true :=
      ok
    show (cond (truthy (e.eval env s.store)) (effect env a s) (effect env b s)).store cell
      = s.store cell
    cases truthy (e.eval env s.store) with
    | false => exact ihb (and_right arms) s
    | true => exact iha (and_left arms) s
  | loop _ _ _ => exact fun _ _ => rfl
  | commented _ _ ih => exact ih

theorem write_agrees (env : Env) (cell : Cell) (e : Expr) (s : State) :
    Agree (same cell) (perform env (Action.write cell e) s) s :=
  ⟨update_hidden (same_of_eq rfl) s.store _, rfl, rfl⟩

theorem window_agrees (env : Env) {cell : Cell} {window : Stmt} {last : Expr}
    (h : Unobserved cell window last) (dead : Expr) (s : State) :
    Agree (same cell) (effect env window (perform env (Action.write cell dead) s))
      (effect env window s) :=
  (window_keeps env (same cell) (fun _ => true) (fun _ _ => True) (fun _ _ _ _ _ _ kept => kept)
    window h.conceals (Stmt.all_of_all (fun _ => rfl) (fun _ => rfl) (fun _ => rfl) window) _ s
    ⟨write_agrees env cell dead s, True.intro⟩).left

/-- After the window, the flags differ by no more than the first write's own request. -/
theorem window_owes {env : Env} {cell : Cell} {window : Stmt} {last : Expr} {owed : Bool}
    (h : Unobserved cell window last) (free : ungated env.world cell window = true) (dead : Expr)
    (s : State)
    (request : gateOpen (update s.store cell (dead.eval env s.store)) (env.world.gate cell)
      = owed) :
    ((effect env window (perform env (Action.write cell dead) s)).redraw || owed)
      = ((effect env window s).redraw || owed) :=
  (window_keeps env (same cell) (Action.redrawAvoids env.world (same cell))
    (fun s t => (s.redraw || owed) = (t.redraw || owed))
    (fun a _ _ ok more agree flags => perform_keeps_flags env agree a ok more flags) window
    h.conceals free _ s
    ⟨write_agrees env cell dead s,
      Eq.trans (congrArg (fun made => (s.redraw || made) || owed) request)
        (or_twice s.redraw owed)⟩).right

/-- The overwriter ends the difference, given that its request evens out the flags. -/
theorem overwrite_restores (env : Env) {cell : Cell} {last : Expr} {s t : State} {request : Bool}
    (agree : Agree (same cell) s t) (absolute : last.avoids (same cell) = true)
    (made : gateOpen (update t.store cell (last.eval env t.store)) (env.world.gate cell) = request)
    (flags : (s.redraw || request) = (t.redraw || request)) :
    perform env (Action.write cell last) s = perform env (Action.write cell last) t := by
  have stores : update s.store cell (last.eval env s.store)
      = update t.store cell (last.eval env t.store) := by
    apply funext
    intro c
    cases true_or_false (same cell c) with
    | inl yes =>
      exact Eq.trans (cond_of_true yes)
        (Eq.trans (eval_agrees env agree.store last absolute) (Eq.symm (cond_of_true yes)))
    | inr no =>
      exact Eq.trans (cond_of_false no) (Eq.trans (agree.store c no) (Eq.symm (cond_of_false no)))
  refine state_eq stores ?_ agree.requests agree.events
  show (s.redraw || gateOpen (update s.store cell (last.eval env s.store)) (env.world.gate cell))
    = (t.redraw || gateOpen (update t.store cell (last.eval env t.store)) (env.world.gate cell))
  rw [stores, made]
  exact flags

theorem gateOpen_update {gate : Option Cell} {g : Cell} {v : Value} (store : Store)
    (gated : gate = some g) (value : store g = v) : gateOpen store gate = truthy v :=
  Eq.trans (congrArg (gateOpen store) gated) (congrArg truthy value)

/-- After the overwriter, the whole state is the same with the first write and without it. -/
theorem dead_write_leaves_no_mark {env : Env} {cell : Cell} {dead last : Expr} {window : Stmt}
    (h : Admissible env.world cell dead window last) (s : State) :
    perform env (Action.write cell last)
      (effect env window (perform env (Action.write cell dead) s))
      = perform env (Action.write cell last) (effect env window s) := by
  have agree := window_agrees env h.unobserved dead s
  have absolute := h.unobserved.absolute
  cases h.redraw with
  | silent noGate free =>
    exact overwrite_restores env agree absolute (congrArg (gateOpen _) noGate)
      (window_owes h.unobserved free dead s (congrArg (gateOpen _) noGate))
  | hides gated isHide free =>
    have flags := flags_equal (window_owes (owed := false) h.unobserved free dead s
      (gateOpen_update (v := 0) _ gated
        (Eq.trans (update_same s.store cell _) (congrArg (Expr.eval env s.store) isHide))))
    exact overwrite_restores env agree absolute rfl
      (congr_both (fun a b : Bool => a || b) flags rfl)
  | shows gated isShow =>
    exact overwrite_restores (request := true) env agree absolute
      (gateOpen_update (v := 1) _ gated
        (Eq.trans (update_same _ cell _) (congrArg (Expr.eval env _) isShow)))
      (Eq.trans (or_of_right _ rfl) (Eq.symm (or_of_right _ rfl)))
  | repeated gate gated differs spared free =>
    exact overwrite_restores env agree absolute
      (gateOpen_update _ gated
        (Eq.trans (update_other _ _ differs) (window_spares env gate window spared s)))
      (window_owes h.unobserved free dead s
        (gateOpen_update _ gated (update_other s.store _ differs)))

/--
Deleting the first write of an admissible window changes no trace: for any resource `cell`, any
boundaries, any following statements, any surrounding code and any other scripts.
-/
theorem cooperative_frame {w : World} {cell : Cell} {dead last : Expr} {window : Stmt}
    (h : Admissible w cell dead window last) (c : Context) (rest : Stmt) :
    Equivalent w Lens.player
      (c.fill (Stmt.seq window (Stmt.seq (assign cell last) rest)))
      (c.fill (Stmt.seq (assign cell dead) (Stmt.seq window (Stmt.seq (assign cell last) rest)))) :=
  have through : ∀ env s, run env (Stmt.seq window (Stmt.seq (assign cell last) rest)) s
      = run env rest (perform env (Action.write cell last) (effect env window s)) :=
    fun env s => run_seq _ (run_straight env window h.unobserved.straight s)
  replace_equivalent c (Eq.symm (and_of_right_false window.isEmpty rfl)) fun p arguments s =>
    Eq.trans (through ⟨w, p, arguments⟩ (perform ⟨w, p, arguments⟩ (Action.write cell dead) s))
      (Eq.trans (congrArg (run ⟨w, p, arguments⟩ rest)
        (dead_write_leaves_no_mark (env := ⟨w, p, arguments⟩) h s))
        (Eq.symm (through ⟨w, p, arguments⟩ s)))

theorem ungated_of_no_gate {w : World} {cell : Cell} (h : ∀ c, w.gate c ≠ some cell)
    (window : Stmt) : ungated w cell window = true := by
  have avoids : ∀ gate : Option Cell, gate ≠ some cell → gateAvoids (same cell) gate = true := by
    intro gate differs
    cases gate with
    | none => exact rfl
    | some g => exact not_of_false (same_of_ne fun equal => differs (congrArg some (Eq.symm equal)))
  refine Stmt.all_of_all ?_ (fun _ => rfl) (fun _ => rfl) window
  intro a
  cases a with
  | write c _ => exact avoids (w.gate c) (h c)
  | _ => exact rfl

/-- A variable plays no part in redraws. It may be drawn, so a visible monitor does no harm. -/
theorem variable_dead_store {w : World} {cell : Cell} {last : Expr} {window : Stmt}
    (noGate : w.gate cell = none) (gatesNothing : ∀ c, w.gate c ≠ some cell)
    (h : Unobserved cell window last) (dead : Expr) (c : Context) (rest : Stmt) :
    Equivalent w Lens.player
      (c.fill (Stmt.seq window (Stmt.seq (assign cell last) rest)))
      (c.fill (Stmt.seq (assign cell dead) (Stmt.seq window (Stmt.seq (assign cell last) rest)))) :=
  cooperative_frame ⟨h, RedrawKept.silent noGate (ungated_of_no_gate gatesNothing window)⟩ c rest

/-- Position, direction, size, costume, effect or rotation style: no `show` or `hide` between. -/
theorem visual_dead_store {w : World} {cell visible : Cell} {last : Expr} {window : Stmt}
    (gated : w.gate cell = some visible) (gatesNothing : ∀ c, w.gate c ≠ some cell)
    (h : Unobserved cell window last) (spared : window.allActions (Action.spares visible) = true)
    (dead : Expr) (c : Context) (rest : Stmt) :
    Equivalent w Lens.player
      (c.fill (Stmt.seq window (Stmt.seq (assign cell last) rest)))
      (c.fill (Stmt.seq (assign cell dead) (Stmt.seq window (Stmt.seq (assign cell last) rest)))) :=
  have differs : cell ≠ visible :=
    fun equal => gatesNothing cell (Eq.trans gated (congrArg some (Eq.symm equal)))
  cooperative_frame
    ⟨h, RedrawKept.repeated visible gated differs spared (ungated_of_no_gate gatesNothing window)⟩
    c rest

/-- Visibility, overwritten by `show`. The window may move the sprite, hidden or not. -/
theorem visibility_dead_store {w : World} {visible : Cell} {window : Stmt}
    (gated : w.gate visible = some visible) (h : Unobserved visible window (Expr.lit 1))
    (dead : Expr) (c : Context) (rest : Stmt) :
    Equivalent w Lens.player
      (c.fill (Stmt.seq window (Stmt.seq (assign visible (Expr.lit 1)) rest)))
      (c.fill (Stmt.seq (assign visible dead)
        (Stmt.seq window (Stmt.seq (assign visible (Expr.lit 1)) rest)))) :=
  cooperative_frame ⟨h, RedrawKept.shows gated rfl⟩ c rest

end CertiBlock
