/-
Matching code runs a segment to matching outcomes.
-/
import CertiBlock.Simulation.Link

namespace CertiBlock

variable {k : Link} {back : Names} {o : Origin}

def Entry.within (k : Scope) : Entry → Bool
  | Entry.await m => k.awaited m
  | _ => true

/-- Matching stacks. A promise is looked past at the end of every level but a loop's. -/
inductive Levels (k : Link) (o : Origin) : Prop → Prop → List Level → List Level → Prop where
  | nil {p r : Prop} : (p → r) → Levels k o p r [] []
  | cons {p q r : Prop} (entry : Entry) {a b : Stmt} {xs ys : List Level} :
      entry.within k.scope = true → Match k o p q a b →
      Levels k o (entry.loops = false ∧ q) r xs ys →
      Levels k o p r (⟨entry, a⟩ :: xs) (⟨entry.rename k.names, b⟩ :: ys)

theorem Levels.weaken {p q r : Prop} {xs ys : List Level} (h : Levels k o p r xs ys)
    (weaker : q → p) : Levels k o q r xs ys := by
  cases h with
  | nil through => exact Levels.nil fun start => through (weaker start)
  | cons entry ok code below => exact Levels.cons entry ok (code.weaken weaker id) below

theorem Levels.append {p q r : Prop} {xs ys us vs : List Level} (upper : Levels k o p q xs ys) :
    Levels k o q r us vs → Levels k o p r (concat xs us) (concat ys vs) := by
  induction upper with
  | nil through => exact fun lower => lower.weaken through
  | cons entry ok code _ ih => exact fun lower => Levels.cons entry ok code (ih lower)

def Pause.isPromise : Pause → Prop
  | Pause.promise _ => True
  | _ => False

inductive OutcomesMatch (k : Link) (o : Origin) (q : Prop) : Outcome → Outcome → Prop where
  | finished {s t : State} :
      StatesMatch k o s t → OutcomesMatch k o q (Outcome.finished s) (Outcome.finished t)
  | stopped {s t : State} (all : Bool) :
      StatesMatch k o s t → OutcomesMatch k o q (Outcome.stopped s all) (Outcome.stopped t all)
  | paused {s t : State} (why : Pause) {p : Prop} {xs ys : List Level} {a b : Stmt} :
      (why.isPromise → k.scope.promises o = true) →
      StatesMatch k o s t → Levels k o why.isPromise p xs ys → Match k o p q a b →
      OutcomesMatch k o q (Outcome.paused s why xs a) (Outcome.paused t why ys b)

theorem look_matches (h : k.Computes) (arguments : Table) {s t : Store} (stores : k.stores s t)
    (seen : List Expr) : every k.scope.expr seen = true →
      look (k.first arguments) s seen = look (k.second arguments) t (mapped k.map.expr seen) := by
  induction seen with
  | nil => exact fun _ => rfl
  | cons e _ ih =>
    exact fun ok =>
      congr_both List.cons (h.expr e arguments s t (and_left ok) stores) (ih (and_right ok))

theorem request_matches {s t : State} (states : StatesMatch k o s t) (r : Request)
    (ok : r.within k.scope o = true) :
    StatesMatch k o (s.request r) (t.request (r.rename k.names)) :=
  ⟨states.store, states.redraw, Aligned.append states.requests (Aligned.both ⟨rfl, ok⟩ Aligned.nil),
    states.events⟩

theorem perform_matches (h : k.Computes) (arguments : Table) {s t : State}
    (states : StatesMatch k o s t) (a : Action) (ok : a.within k.scope o = true) :
    StatesMatch k o (perform (k.first arguments) a s)
      (perform (k.second arguments) (a.map k.map) t) := by
  cases a with
  | write c e =>
    have stores := h.write c e arguments s.store t.store ok states.store
    exact ⟨stores, or_congr states.redraw (h.gate c e _ _ ok stores), states.requests,
      states.events⟩
  | commit kind seen =>
    exact ⟨states.store, states.redraw, states.requests,
      congr_both (fun events values => concat events [Event.commit kind values]) states.events
        (look_matches h arguments states.store seen ok)⟩
  | send m => exact request_matches states (Request.send m) ok
  | stopOthers => exact request_matches states Request.stopOthers ok
  | redraw => exact ⟨states.store, rfl, states.requests, states.events⟩

theorem ScriptsMatch.hat {s t : Script} (h : ScriptsMatch k s t) : t.hat = s.hat.rename k.names :=
  congrArg Origin.hat h.origin

theorem ScriptsMatch.sameHat {s t : Script} (h : ScriptsMatch k s t) (names : Undoes back k.names)
    (hat : Hat) : same s.hat hat = same t.hat (hat.rename k.names) := by
  rw [h.hat]
  exact names.sameHat s.hat hat

theorem hears_matches (h : k.Sound back) {m : Nat} (ok : k.scope.awaited m = true) :
    k.before.hears m = k.after.hears (k.names.message m) :=
  h.scripts.any (fun _ _ pair => pair.sameHat h.names (Hat.message m))
    (fun _ spare => same_of_ne (spare.unawaited m ok)) (fun _ never => False.elim never)

theorem defines_renamed (names : Undoes back k.names) (name : Nat) (hat : Hat) :
    hat.defines name = (hat.rename k.names).defines (k.names.procedure name) := by
  cases hat with
  | define own _ _ => exact names.sameProcedure own name
  | _ => exact rfl

theorem bound_renamed (f : Nat → Nat) (parameters : List Nat) :
    ∀ values, bound (mapped f parameters) values = rekeyed f (bound parameters values) := by
  induction parameters with
  | nil => exact fun _ => rfl
  | cons name _ ih =>
    intro values
    cases values with
    | nil => exact rfl
    | cons value rest => exact congrArg (List.cons (f name, value)) (ih rest)

theorem entering_matches {q : Prop} {a b : Stmt} (inputs : List Value) (hat : Hat)
    (bodies : Match k o False q a b) :
    Levels k o False q [⟨hat.entry inputs, a⟩] [⟨(hat.rename k.names).entry inputs, b⟩] := by
  cases hat with
  | define name parameters warp =>
    show Levels k o False q _
      [⟨Entry.call (k.names.procedure name) (bound (mapped k.names.parameter parameters) inputs)
        warp, b⟩]
    rw [bound_renamed]
    exact Levels.cons (Entry.call name (bound parameters inputs) warp) rfl bodies
      (Levels.nil And.right)
  | _ => exact Levels.cons Entry.branch rfl bodies (Levels.nil And.right)

theorem calling_matches (names : Undoes back k.names) {name : Nat} {s t : State}
    (plays : k.scope.plays o = true) (ok : k.scope.calls o name = true)
    (states : StatesMatch k o s t) (inputs : List Value) {xs ys : List Script}
    (scripts : Aligned (ScriptsMatch k) (Spare k.scope) (fun _ => False) xs ys) :
    OutcomesMatch k o (k.scope.promising name = true)
      (calling s inputs (firstWith (fun x : Script => x.hat.defines name) xs))
      (calling t inputs
        (firstWith (fun y : Script => y.hat.defines (k.names.procedure name)) ys)) := by
  let Found := fun x y : Option Script =>
    OutcomesMatch k o (k.scope.promising name = true) (calling s inputs x) (calling t inputs y)
  induction scripts with
  | nil => exact OutcomesMatch.finished states
  | @both x y _ _ pair _ ih =>
    refine cond_split Found (c := x.hat.defines name) (d := y.hat.defines (k.names.procedure name))
      ?_ (fun defines => ?_) (fun _ => ih)
    rw [pair.hat]
    exact defines_renamed names name x.hat
    refine OutcomesMatch.paused Pause.enter False.elim states ?_ Match.skip
    rw [pair.hat]
    exact entering_matches inputs x.hat (pair.called o name plays ok defines)
  | @left x _ _ spare _ ih =>
    exact cond_cases (fun found => Found found _) (c := x.hat.defines name)
      (fun defines => clash defines (spare.uncalled o name plays ok)) (fun _ => ih)
  | right never _ _ => exact False.elim never

theorem control_matches (h : k.Sound back) (plays : k.scope.plays o = true) (arguments : Table)
    {s t : State} (states : StatesMatch k o s t) (c : Control) (ok : c.within k.scope o = true) :
    OutcomesMatch k o (c.promises k.scope.promising = true) (c.run (k.first arguments) s)
      ((c.map k.map).run (k.second arguments) t) := by
  cases c with
  | yield =>
    exact OutcomesMatch.paused Pause.yield False.elim states (Levels.nil False.elim) Match.skip
  | promise kind =>
    exact OutcomesMatch.paused (Pause.promise kind) (fun _ => ok) states (Levels.nil fun _ => rfl)
      Match.skip
  | await m =>
    exact cond_related (OutcomesMatch k o _) (hears_matches h ok)
      (OutcomesMatch.paused Pause.enter False.elim states
        (Levels.cons (Entry.await m) ok Match.skip (Levels.nil fun both => False.elim both.right))
        Match.skip)
      (OutcomesMatch.finished states)
  | call name inputs =>
    show OutcomesMatch k o _ (calling s (look (k.first arguments) s.store inputs) _) _
    rw [look_matches h.computes arguments states.store inputs (and_right ok)]
    exact calling_matches h.names plays (and_left ok) states _ h.scripts
  | stopScript => exact OutcomesMatch.stopped false states
  | stopAll => exact OutcomesMatch.stopped true states

theorem chain_matches {q r : Prop} {x y : Outcome} {f g : State → Outcome} {a b : Stmt}
    (h : OutcomesMatch k o q x y) (later : Match k o q r a b)
    (next : ∀ s t, StatesMatch k o s t → OutcomesMatch k o r (f s) (g t)) :
    OutcomesMatch k o r (x.chain f a) (y.chain g b) := by
  cases h with
  | finished states => exact next _ _ states
  | stopped all states => exact OutcomesMatch.stopped all states
  | paused why may states inner rest =>
    exact OutcomesMatch.paused why may states inner (rest.seq later)

theorem inBranch_matches {q : Prop} {x y : Outcome} (h : OutcomesMatch k o q x y) :
    OutcomesMatch k o q x.inBranch y.inBranch := by
  cases h with
  | finished states => exact OutcomesMatch.finished states
  | stopped all states => exact OutcomesMatch.stopped all states
  | paused why may states inner rest =>
    exact OutcomesMatch.paused why may states
      (inner.append (Levels.cons Entry.branch rfl rest (Levels.nil And.right))) Match.skip

theorem OutcomesMatch.weaken {q r : Prop} {x y : Outcome} (h : OutcomesMatch k o q x y)
    (weaker : q → r) : OutcomesMatch k o r x y := by
  cases h with
  | finished states => exact OutcomesMatch.finished states
  | stopped all states => exact OutcomesMatch.stopped all states
  | paused why may states inner rest =>
    exact OutcomesMatch.paused why may states inner (rest.weaken id weaker)

theorem Match.inLoop {a b : Stmt} (bodies : Match k o False True a b) :
    Levels k o False False [⟨Entry.loop, a⟩] [⟨Entry.loop, b⟩] :=
  Levels.cons Entry.loop rfl bodies (Levels.nil fun both => Bool.noConfusion both.left)

theorem run_matches (h : k.Sound back) (plays : k.scope.plays o = true) (arguments : Table)
    {p q : Prop} {a b : Stmt} (code : Match k o p q a b) :
    ∀ s t, StatesMatch k o s t →
      OutcomesMatch k o q (run (k.first arguments) a s) (run (k.second arguments) b t) := by
  have test := fun e (ok : k.scope.expr e = true) (s t : State) (states : StatesMatch k o s t) =>
    congrArg truthy (h.computes.expr e arguments s.store t.store ok states.store)
  induction code with
  | skip => exact fun _ _ states => OutcomesMatch.finished states
  | act a ok =>
    exact fun _ _ states =>
      OutcomesMatch.finished (perform_matches h.computes arguments states a ok)
  | control c ok => exact fun _ _ states => control_matches h plays arguments states c ok
  | seq _ rests ihHead ihRest =>
    exact fun s t states => chain_matches (ihHead s t states) rests ihRest
  | branch e ok _ _ ihYes ihNo =>
    exact fun s t states => inBranch_matches
      (cond_related (OutcomesMatch k o _) (test e ok s t states) (ihYes s t states)
        (ihNo s t states))
  | loop e ok bodies _ =>
    exact fun s t states => cond_related (OutcomesMatch k o _) (test e ok s t states)
      (OutcomesMatch.paused Pause.enter False.elim states bodies.inLoop (Match.loop e ok bodies))
      (OutcomesMatch.finished states)
  | commented _ _ ih => exact ih
  | weaken _ _ weaker ih => exact fun s t states => (ih s t states).weaken weaker
  | replace _ equal _ _ ih =>
    intro s t states
    rw [equal arguments s]
    exact ih s t states
  | delete x silent _ _ ih =>
    intro s t states
    cases silent arguments s t states with
    | intro later ran =>
      show OutcomesMatch k o _ (Outcome.chain (run (k.first arguments) x s) _ _) _
      rw [ran.left]
      exact ih later t ran.right
  | endless x y bodies _ =>
    exact fun _ _ states =>
      OutcomesMatch.paused Pause.enter False.elim states bodies.inLoop (Match.endless x y bodies)

/-- Right after a promise, both sides have a block left or neither has. -/
theorem Match.afterPromise {p q : Prop} {a b : Stmt} (code : Match k o p q a b) :
    p → a.isEmpty = b.isEmpty ∧ (b.isEmpty = true → q) := by
  induction code with
  | skip => exact fun start => ⟨rfl, fun _ => start⟩
  | @seq _ _ _ a b c d _ _ ihHead ihRest =>
    intro start
    have head := ihHead start
    cases true_or_false b.isEmpty with
    | inl empty =>
      have rest := ihRest (head.right empty)
      exact ⟨and_congr head.left rest.left, fun both => rest.right (and_right both)⟩
    | inr full =>
      exact ⟨Eq.trans (and_of_left_false (Eq.trans head.left full) c.isEmpty)
        (Eq.symm (and_of_left_false full d.isEmpty)), fun both => clash (and_left both) full⟩
  | commented _ _ ih => exact ih
  | weaken _ stronger weaker ih =>
    exact fun start =>
      ⟨(ih (stronger start)).left, fun empty => weaker ((ih (stronger start)).right empty)⟩
  | replace _ _ alike _ ih =>
    exact fun start => ⟨Eq.trans (alike start) (ih start).left, (ih start).right⟩
  | delete x _ full _ ih =>
    exact fun start =>
      ⟨Eq.trans (and_of_right_false x.isEmpty (Eq.trans (ih start).left (full start)))
        (Eq.symm (full start)), (ih start).right⟩
  | _ => exact fun _ => ⟨rfl, fun empty => Bool.noConfusion empty⟩

end CertiBlock
