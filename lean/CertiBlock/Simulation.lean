/-
The one simulation behind every rewrite: projects whose scripts match have equal traces.

Two sets are parameters. The `hidden` cells may differ between the two runs, and only `live`
messages are ever sent.
-/
import CertiBlock.Agreement
import CertiBlock.Lens

namespace CertiBlock

structure Scope where
  hidden : Cell → Bool
  live : Nat → Bool

def Action.sendsOnly (live : Nat → Bool) : Action → Bool
  | Action.write _ _ => true
  | Action.commit _ => true
  | Action.send m => live m
  | Action.redraw => true

def Action.within (w : World) (k : Scope) (a : Action) : Bool :=
  a.conceals w k.hidden && (a.redrawAvoids w k.hidden && a.sendsOnly k.live)

def Stmt.within (w : World) (k : Scope) (s : Stmt) : Bool :=
  s.all (Action.within w k) (Expr.avoids k.hidden)

/-- `Match w k before after`: the same code, but for any number of `replace` and `unread` steps. -/
inductive Match (w : World) (k : Scope) : Stmt → Stmt → Prop where
  | skip : Match w k Stmt.skip Stmt.skip
  | act (a : Action) : a.within w k = true → Match w k (Stmt.act a) (Stmt.act a)
  | yield : Match w k Stmt.yield Stmt.yield
  | stop : Match w k Stmt.stop Stmt.stop
  | seq {a b c d : Stmt} : Match w k a b → Match w k c d → Match w k (Stmt.seq a c) (Stmt.seq b d)
  | branch (e : Expr) {a b c d : Stmt} : e.avoids k.hidden = true →
      Match w k a b → Match w k c d → Match w k (Stmt.branch e a c) (Stmt.branch e b d)
  | loop (e : Expr) {a b : Stmt} : e.avoids k.hidden = true →
      Match w k a b → Match w k (Stmt.loop e a) (Stmt.loop e b)
  | commented (n : Nat) {a b : Stmt} :
      Match w k a b → Match w k (Stmt.commented n a) (Stmt.commented n b)
  | replace (a : Stmt) {b c : Stmt} : (∀ s, run w a s = run w b s) → Match w k b c → Match w k a c
  | unread (c : Cell) (e : Expr) {a b : Stmt} : k.hidden c = true → w.gate c = none →
      Match w k a b → Match w k (Stmt.seq (assign c e) a) b

theorem match_self {w : World} {k : Scope} (s : Stmt) : s.within w k = true → Match w k s s := by
  induction s with
  | skip => exact fun _ => Match.skip
  | act a => exact Match.act a
  | yield => exact fun _ => Match.yield
  | stop => exact fun _ => Match.stop
  | seq _ _ iha ihb => exact fun h => Match.seq (iha (and_left h)) (ihb (and_right h))
  | branch e _ _ iha ihb =>
    exact fun h =>
      Match.branch e (and_left h) (iha (and_left (and_right h))) (ihb (and_right (and_right h)))
  | loop e _ ih => exact fun h => Match.loop e (and_left h) (ih (and_right h))
  | commented n _ ih => exact fun h => Match.commented n (ih h)

structure StatesMatch (k : Scope) (s t : State) : Prop where
  agree : Agree k.hidden s t
  redraw : s.redraw = t.redraw
  live : every k.live t.sent = true

inductive OutcomesMatch (w : World) (k : Scope) : Outcome → Outcome → Prop where
  | finished {s t : State} :
      StatesMatch k s t → OutcomesMatch w k (Outcome.finished s) (Outcome.finished t)
  | paused {s t : State} {a b : Stmt} : StatesMatch k s t → Match w k a b →
      OutcomesMatch w k (Outcome.paused s a) (Outcome.paused t b)
  | stopped {s t : State} :
      StatesMatch k s t → OutcomesMatch w k (Outcome.stopped s) (Outcome.stopped t)

theorem perform_matches {w : World} {k : Scope} {s t : State} (h : StatesMatch k s t) (a : Action)
    (ok : a.within w k = true) : StatesMatch k (perform w a s) (perform w a t) := by
  have sends : a.sendsOnly k.live = true := and_right (and_right ok)
  refine ⟨perform_agrees w h.agree a (and_left ok),
    flags_equal (perform_keeps_flags w h.agree a (and_left ok) (and_left (and_right ok))
      (congrArg (fun flag => flag || false) h.redraw)), ?_⟩
  cases a with
  | write _ _ => exact h.live
  | commit _ => exact h.live
  | send _ => exact and_both sends h.live
  | redraw => exact h.live

theorem chain_matches {w : World} {k : Scope} {o p : Outcome} {f g : State → Outcome}
    {u v : Stmt → Stmt} (h : OutcomesMatch w k o p)
    (next : ∀ s t, StatesMatch k s t → OutcomesMatch w k (f s) (g t))
    (extend : ∀ a b, Match w k a b → Match w k (u a) (v b)) :
    OutcomesMatch w k (o.chain f u) (p.chain g v) := by
  cases h with
  | finished states => exact next _ _ states
  | paused states rests => exact OutcomesMatch.paused states (extend _ _ rests)
  | stopped states => exact OutcomesMatch.stopped states

theorem run_matches {w : World} {k : Scope} {a b : Stmt} (code : Match w k a b) :
    ∀ s t, StatesMatch k s t → OutcomesMatch w k (run w a s) (run w b t) := by
  induction code with
  | skip => exact fun _ _ h => OutcomesMatch.finished h
  | act a ok => exact fun _ _ h => OutcomesMatch.finished (perform_matches h a ok)
  | yield => exact fun _ _ h => OutcomesMatch.paused h Match.skip
  | stop => exact fun _ _ h => OutcomesMatch.stopped h
  | seq _ rests ihHead ihRest =>
    exact fun s t h => chain_matches (ihHead s t h) ihRest (fun _ _ left => Match.seq left rests)
  | branch e avoids _ _ ihYes ihNo =>
    exact fun s t h => cond_related (OutcomesMatch w k)
      (congrArg truthy (eval_agrees w h.agree.store e avoids)) (ihYes s t h) (ihNo s t h)
  | loop e avoids bodies ih =>
    have again := Match.loop e avoids bodies
    exact fun s t h => cond_related (OutcomesMatch w k)
      (congrArg truthy (eval_agrees w h.agree.store e avoids))
      (chain_matches (ih s t h) (fun _ _ states => OutcomesMatch.paused states again)
        (fun _ _ left => Match.seq left (Match.seq Match.yield again)))
      (OutcomesMatch.finished h)
  | commented _ _ ih => exact ih
  | replace _ equal _ ih =>
    intro s t h
    rw [equal s]
    exact ih s t h
  | unread c e isHidden ungated _ ih =>
    intro s t h
    refine ih (perform w (Action.write c e) s) t ⟨⟨?_, h.agree.sent, h.agree.events⟩, ?_, h.live⟩
    exact fun d isOpen =>
      Eq.trans (update_hidden isHidden s.store _ d isOpen) (h.agree.store d isOpen)
    exact Eq.trans (or_of_right_false s.redraw (congrArg (gateOpen _) ungated)) h.redraw

def Hat.startable (live : Nat → Bool) : Hat → Bool
  | Hat.input _ => true
  | Hat.message m => live m
  | Hat.loose => false

/-- Whatever can happen starts matching threads. -/
def ScriptsMatch (w : World) (k : Scope) (before after : List Script) : Prop :=
  ∀ fires : Hat → Bool, (∀ hat, fires hat = true → hat.startable k.live = true) →
    Paired (Match w k) (started fires before) (started fires after)

structure MachinesMatch (w : World) (k : Scope) (m n : Machine) : Prop where
  state : StatesMatch k m.state n.state
  todo : Paired (Match w k) m.todo n.todo
  later : Paired (Match w k) m.later n.later
  frame : m.frame = n.frame
  spareSweeps : m.spareSweeps = n.spareSweeps

theorem receivers_match {w : World} {k : Scope} {p q : List Script} (scripts : ScriptsMatch w k p q)
    (sent : List Nat) :
    every k.live sent = true → Paired (Match w k) (receivers p sent) (receivers q sent) := by
  induction sent with
  | nil => exact fun _ => Paired.nil
  | cons m _ ih =>
    intro live
    refine Paired.append (ih (and_right live)) (scripts (same (Hat.message m)) ?_)
    exact fun _ fires =>
      Eq.trans (congrArg (Hat.startable k.live) (Eq.symm (eq_of_same fires))) (and_left live)

theorem beginFrame_matches {w : World} {k : Scope} {p q : List Script} {s t : Store}
    {e f : List Event} {xs ys : List Stmt} {i j : Nat} (scripts : ScriptsMatch w k p q)
    (ticks : Nat → Tick) (frames : i = j) (stores : StoresAgree k.hidden s t) (events : e = f)
    (threads : Paired (Match w k) xs ys) :
    MachinesMatch w k (beginFrame p (ticks i) i s e xs) (beginFrame q (ticks j) j t f ys) := by
  cases frames
  refine ⟨⟨⟨?_, rfl, events⟩, rfl, rfl⟩, Paired.append threads (scripts _ ?_), Paired.nil, rfl, rfl⟩
  exact fun c isOpen => congrArg (fun old => orKeep old ((ticks i).sensed c)) (stores c isOpen)
  intro hat fires
  cases hat with
  | input _ => exact rfl
  | message _ => exact Bool.noConfusion fires
  | loose => exact fires

theorem handOver_matches {w : World} {k : Scope} {p q : List Script} {m n : Machine} {s t : State}
    {xs ys : List Stmt} (scripts : ScriptsMatch w k p q) (h : MachinesMatch w k m n)
    (states : StatesMatch k s t) (rests : Paired (Match w k) xs ys) :
    MachinesMatch w k (m.handOver p s xs) (n.handOver q t ys) := by
  refine ⟨⟨⟨states.agree.store, rfl, states.agree.events⟩, states.redraw, rfl⟩,
    Paired.append h.todo ?_, Paired.append h.later rests, h.frame, h.spareSweeps⟩
  rw [states.agree.sent]
  exact receivers_match scripts t.sent states.live

theorem endSegment_matches {w : World} {k : Scope} {p q : List Script} {m n : Machine}
    {o r : Outcome} (scripts : ScriptsMatch w k p q) (h : MachinesMatch w k m n)
    (outcomes : OutcomesMatch w k o r) :
    MachinesMatch w k (Machine.endSegment p m o) (Machine.endSegment q n r) := by
  cases outcomes with
  | finished states => exact handOver_matches scripts h states Paired.nil
  | paused states rests => exact handOver_matches scripts h states (Paired.cons rests Paired.nil)
  | stopped states => exact handOver_matches scripts h states Paired.nil

def Scope.undrawn (w : World) (k : Scope) : Bool := every (fun c => !(k.hidden c)) w.drawn

theorem endSweep_matches {w : World} {k : Scope} {p q : List Script} {m n : Machine}
    (undrawn : k.undrawn w = true) (scripts : ScriptsMatch w k p q) (ticks : Nat → Tick)
    (h : MachinesMatch w k m n) :
    MachinesMatch w k (m.endSweep w p ticks) (n.endSweep w q ticks) := by
  have stores := h.state.agree.store
  refine cond_related (MachinesMatch w k) ?_
    (beginFrame_matches scripts ticks (congrArg Nat.succ h.frame) stores ?_ h.later)
    ⟨h.state, h.later, Paired.nil, h.frame, congrArg Nat.pred h.spareSweeps⟩
  rw [h.state.redraw, h.later.isEmpty_eq, h.spareSweeps]
  rw [look_agrees stores w.drawn undrawn, h.later.isEmpty_eq, h.state.agree.events]

theorem step_matches {w : World} {k : Scope} {p q : List Script} {m n : Machine}
    (undrawn : k.undrawn w = true) (scripts : ScriptsMatch w k p q) (ticks : Nat → Tick)
    (h : MachinesMatch w k m n) : MachinesMatch w k (m.step w p ticks) (n.step w q ticks) := by
  cases m with
  | mk s xs _ _ _ =>
    cases n with
    | mk t ys _ _ _ =>
      have todo : Paired (Match w k) xs ys := h.todo
      cases todo with
      | nil => exact endSweep_matches undrawn scripts ticks h
      | cons threads rest =>
        exact endSegment_matches scripts ⟨h.state, rest, h.later, h.frame, h.spareSweeps⟩
          (run_matches threads s t h.state)

theorem simulation {w : World} (k : Scope) {before after : Project} (undrawn : k.undrawn w = true)
    (scripts : ScriptsMatch w k before.scripts after.scripts) (saved : before.saved = after.saved) :
    Refines w Lens.player after before := by
  have always : ∀ ticks n, MachinesMatch w k (play w before ticks n) (play w after ticks n) := by
    intro ticks n
    induction n with
    | zero =>
      exact beginFrame_matches scripts ticks rfl
        (fun c _ => congrArg (fun values => load values c) saved) rfl Paired.nil
    | succ _ ih => exact step_matches undrawn scripts ticks ih
  exact refines_of_traces fun sc => Eq.symm (always sc.tick sc.steps).state.agree.events

end CertiBlock
