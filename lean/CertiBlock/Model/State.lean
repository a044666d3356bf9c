/-
What expressions compute and what actions do.
-/
import CertiBlock.Model.Syntax

namespace CertiBlock

/--
The parameters of every theorem.

`gates` pairs a cell with its gate. Writing a cell requests a redraw when its gate is non-zero after
the write. A variable has no gate. A sprite's visual cells are gated by its visibility, and so is
the visibility itself: `show` requests a redraw and `hide` does not.
-/
structure World where
  gates : List (Cell × Cell)
  operator : Nat → Value → Value → Value

def gateIn (cell : Cell) : List (Cell × Cell) → Option Cell
  | [] => none
  | pair :: rest => cond (same pair.fst cell) (some pair.snd) (gateIn cell rest)

def World.gate (w : World) (cell : Cell) : Option Cell := gateIn cell w.gates

/-- Where a statement runs. The arguments are those of the innermost call. -/
structure Env where
  world : World
  project : Project
  arguments : Table

inductive Event where
  | commit (kind : Nat) (seen : List Nat)
  | frame (seen : List Nat) (running : Bool)
  deriving DecidableEq

/-- What an action asks of the thread list. -/
inductive Request where
  | send (message : Nat)
  | stopOthers

structure State where
  store : Store
  redraw : Bool
  requests : List Request
  events : List Event

def truthy : Value → Bool
  | Nat.zero => false
  | Nat.succ _ => true

def shelfOf (media : List Item) (shelf : Nat) : List Item :=
  keep (fun item : Item => same item.shelf shelf) media

/-- Counts from `position`; 0 if no item has the name. -/
def numberOf (name : Nat) : List Item → Nat → Nat
  | [], _ => 0
  | item :: rest, position =>
    cond (same item.name name) position (numberOf name rest (position + 1))

/-- Positions count from 1 and wrap round, so each depends on the whole list. -/
def wrapped (values : List Nat) (position : Nat) : Nat :=
  nth 0 values ((position + count values - 1) % count values)

def answer (items : List Item) (query : Query) (key : Value) : Value :=
  match query with
  | Query.has => cond (truthy (numberOf key items 1)) 1 0
  | Query.content => lookup key (mapped (fun item : Item => (item.name, item.content)) items)
  | Query.number => numberOf key items 1
  | Query.nameAt => wrapped (mapped Item.name items) key
  | Query.contentAt => wrapped (mapped Item.content items) key

def Expr.eval (env : Env) (store : Store) : Expr → Value
  | Expr.lit v => v
  | Expr.read c => store c
  | Expr.argument name => lookup name env.arguments
  | Expr.op f a b => env.world.operator f (eval env store a) (eval env store b)
  | Expr.ask query shelf key => answer (shelfOf env.project.media shelf) query (eval env store key)

def look (env : Env) (store : Store) (seen : List Expr) : List Value :=
  mapped (Expr.eval env store) seen

def update (store : Store) (cell : Cell) (value : Value) : Store :=
  fun c => cond (same cell c) value (store c)

def gateOpen (store : Store) : Option Cell → Bool
  | none => false
  | some gate => truthy (store gate)

def State.write (w : World) (s : State) (cell : Cell) (value : Value) : State :=
  { s with
    store := update s.store cell value,
    redraw := s.redraw || gateOpen (update s.store cell value) (w.gate cell) }

def State.request (s : State) (r : Request) : State := { s with requests := concat s.requests [r] }

def perform (env : Env) (action : Action) (s : State) : State :=
  match action with
  | Action.write c e => s.write env.world c (e.eval env s.store)
  | Action.commit k seen =>
    { s with events := concat s.events [Event.commit k (look env s.store seen)] }
  | Action.send m => s.request (Request.send m)
  | Action.stopOthers => s.request Request.stopOthers
  | Action.redraw => { s with redraw := true }

theorem update_same (store : Store) (c : Cell) (v : Value) : update store c v c = v :=
  cond_of_true (same_of_eq rfl)

theorem update_other (store : Store) {c d : Cell} (v : Value) (h : c ≠ d) :
    update store c v d = store d :=
  cond_of_false (same_of_ne h)

end CertiBlock
