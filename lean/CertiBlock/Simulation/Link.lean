/-
The terms of the one simulation behind every rewrite. A family describes its two projects by a
`Link` and shows that the link is `Sound`; `simulation` in Plays.lean then makes them equivalent.
-/
import CertiBlock.Model.Scheduler
import CertiBlock.Simulation.Aligned
import CertiBlock.Simulation.Mapping

namespace CertiBlock

/-- What the code that can run in the first project keeps to. -/
structure Scope where
  expr : Expr → Bool
  write : Cell → Expr → Bool
  /- The messages that may be sent, and waited for. -/
  live : Nat → Bool
  awaited : Nat → Bool
  /- The scripts whose threads do something, and what each such thread may do. -/
  plays : Origin → Bool
  sends : Origin → Nat → Bool
  calls : Origin → Nat → Bool
  stops : Origin → Bool
  promises : Origin → Bool
  /- The custom blocks that may end in a promise. -/
  promising : Nat → Bool
  /- Whether the two plays may drop their ended threads at different times. -/
  loose : Bool

def Request.within (k : Scope) (o : Origin) : Request → Bool
  | Request.send m => k.live m && k.sends o m
  | Request.stopOthers => k.stops o

def Action.within (k : Scope) (o : Origin) : Action → Bool
  | Action.write c e => k.write c e
  | Action.commit _ seen => every k.expr seen
  | Action.send m => (Request.send m).within k o
  | Action.stopOthers => k.stops o
  | Action.redraw => true

def Control.within (k : Scope) (o : Origin) : Control → Bool
  | Control.promise _ => k.promises o
  | Control.await m => k.awaited m
  | Control.call name inputs => k.calls o name && every k.expr inputs
  | _ => true

def Stmt.within (k : Scope) (o : Origin) (s : Stmt) : Bool :=
  s.all (Action.within k o) (Control.within k o) k.expr

def Control.promises (promising : Nat → Bool) : Control → Bool
  | Control.promise _ => true
  | Control.call name _ => promising name
  | _ => false

def Hat.startable (live : Nat → Bool) : Hat → Bool
  | Hat.message m => live m
  | Hat.define _ _ _ => false
  | Hat.loose => false
  | _ => true

structure Link where
  world : World
  before : Project
  after : Project
  map : Mapping
  scope : Scope
  stores : Store → Store → Prop

def Link.names (k : Link) : Names := k.map.names
def Link.first (k : Link) (arguments : Table) : Env := ⟨k.world, k.before, arguments⟩

def Link.second (k : Link) (arguments : Table) : Env :=
  ⟨k.world, k.after, rekeyed k.names.parameter arguments⟩

/-- The first project may also send messages that nothing hears. -/
def RequestsMatch (k : Link) (o : Origin) : List Request → List Request → Prop :=
  Aligned (fun a b : Request => b = a.rename k.names ∧ a.within k.scope o = true)
    (fun a : Request => ∃ m, a = Request.send m ∧ k.before.hears m = false) (fun _ => False)

structure StatesMatch (k : Link) (o : Origin) (s t : State) : Prop where
  store : k.stores s.store t.store
  redraw : s.redraw = t.redraw
  requests : RequestsMatch k o s.requests t.requests
  events : s.events = t.events

/-- The statement runs straight through, and the second project need not follow. -/
def Silent (k : Link) (o : Origin) (code : Stmt) : Prop :=
  ∀ arguments s t, StatesMatch k o s t →
    ∃ later, run (k.first arguments) code s = Outcome.finished later ∧ StatesMatch k o later t

/--
`Match k o p q a b`: in a thread of `o`, code `a` of the first project plays as `b` of the second.

A thread that resumes from a promise looks whether a block is left, so there the two must agree.
`p` says that the code may come right after a promise, and `q` that what follows it may.
-/
inductive Match (k : Link) (o : Origin) : Prop → Prop → Stmt → Stmt → Prop where
  | skip {p : Prop} : Match k o p p Stmt.skip Stmt.skip
  | act {p q : Prop} (a : Action) :
      a.within k.scope o = true → Match k o p q (Stmt.act a) (Stmt.act (a.map k.map))
  | control {p : Prop} (c : Control) : c.within k.scope o = true →
      Match k o p (c.promises k.scope.promising = true) (Stmt.control c)
        (Stmt.control (c.map k.map))
  | seq {p q r : Prop} {a b c d : Stmt} :
      Match k o p q a b → Match k o q r c d → Match k o p r (Stmt.seq a c) (Stmt.seq b d)
  | branch {p q : Prop} (e : Expr) {a b c d : Stmt} : k.scope.expr e = true →
      Match k o False q a b → Match k o False q c d →
      Match k o p q (Stmt.branch e a c) (Stmt.branch (k.map.expr e) b d)
  | loop {p q : Prop} (e : Expr) {a b : Stmt} : k.scope.expr e = true →
      Match k o False True a b → Match k o p q (Stmt.loop e a) (Stmt.loop (k.map.expr e) b)
  | commented {p q : Prop} (n : Nat) {a b : Stmt} :
      Match k o p q a b → Match k o p q (Stmt.commented n a) (Stmt.commented n b)
  | weaken {p q r s : Prop} {a b : Stmt} :
      Match k o p q a b → (r → p) → (q → s) → Match k o r s a b
  /- The rest are the edits. -/
  | replace {p q : Prop} (a : Stmt) {b c : Stmt} :
      (∀ arguments s, run (k.first arguments) a s = run (k.first arguments) b s) →
      (p → a.isEmpty = b.isEmpty) → Match k o p q b c → Match k o p q a c
  | delete {p q : Prop} (x : Stmt) {a b : Stmt} : Silent k o x → (p → b.isEmpty = false) →
      Match k o p q a b → Match k o p q (Stmt.seq x a) b
  | endless {p q : Prop} (x y : Stmt) {a b : Stmt} : Match k o False True a b →
      Match k o p q (Stmt.seq (forever a) x) (Stmt.seq (forever b) y)

structure ScriptsMatch (k : Link) (s t : Script) : Prop where
  origin : t.origin = s.origin.rename k.names
  started : s.hat.startable k.scope.live = true →
    k.scope.plays s.origin = true ∧ Match k s.origin False True s.body t.body
  called : ∀ o name, k.scope.plays o = true → k.scope.calls o name = true →
    s.hat.defines name = true → Match k o False (k.scope.promising name = true) s.body t.body

def Scope.Unawaited (k : Scope) (hat : Hat) : Prop := ∀ m, k.awaited m = true → hat ≠ Hat.message m

/-- A script that only the first project has. -/
structure Spare (k : Scope) (s : Script) : Prop where
  uncalled : ∀ o name, k.plays o = true → k.calls o name = true → s.hat.defines name = false
  unawaited : k.Unawaited s.hat
  idle : s.hat.startable k.live = true →
    k.loose = true ∧ k.plays s.origin = false ∧ s.body = Stmt.skip

/-- Expressions and writes keep the two stores related. -/
structure Link.Computes (k : Link) : Prop where
  expr : ∀ e arguments s t, k.scope.expr e = true → k.stores s t →
    e.eval (k.first arguments) s = (k.map.expr e).eval (k.second arguments) t
  write : ∀ c e arguments s t, k.scope.write c e = true → k.stores s t →
    k.stores (update s c (e.eval (k.first arguments) s))
      (update t (k.map.cell c) ((k.map.stored c e).eval (k.second arguments) t))
  gate : ∀ c e s t, k.scope.write c e = true → k.stores s t →
    gateOpen s (k.world.gate c) = gateOpen t (k.world.gate (k.map.cell c))
  saved : k.stores (load k.before.saved) (load k.after.saved)
  sensed : ∀ values s t, k.stores s t →
    k.stores (sense values k.before.sensors 0 s) (sense values k.after.sensors 0 t)
  shown : k.after.shown = mapped k.map.expr k.before.shown
  showable : every k.scope.expr k.before.shown = true

/--
Nothing looks for a stopped thread of this hat. The flag clears the list, and a key minds a stopped
thread only if it was waiting on a promise.
-/
def Hat.forgets (promised : Bool) : Hat → Bool
  | Hat.flag => true
  | Hat.key _ => !promised
  | _ => false

/-- No script can tell when the threads that `stop other scripts` stops are dropped. -/
structure Scope.StopsUnseen (k : Scope) : Prop where
  others : ∀ o other, k.plays o = true → k.stops o = true → k.plays other = true →
    other.sprite = o.sprite → other = o ∨ other.hat.forgets (k.promises other) = true
  itself : ∀ o m, k.stops o = true → k.sends o m = true → o.hat ≠ Hat.message m

structure Link.Sound (k : Link) (back : Names) : Prop where
  names : Undoes back k.names
  computes : k.Computes
  scripts : Aligned (ScriptsMatch k) (Spare k.scope) (fun _ => False) k.before.scripts
    k.after.scripts
  stops : k.scope.loose = true → k.scope.StopsUnseen

end CertiBlock
