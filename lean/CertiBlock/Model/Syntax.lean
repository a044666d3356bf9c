/-
Programs: scripts of statements over numbered cells. A cell is any piece of state, such as a
variable or a sprite's position. Every id and name is a number.
-/
import CertiBlock.Lists

namespace CertiBlock

abbrev Cell := Nat
abbrev Value := Nat
abbrev Store := Cell → Value

/-- What can be asked of a shelf: one sprite's costumes, or its sounds. -/
inductive Query where
  /- By name. -/
  | has
  | content
  | number
  /- By position. -/
  | nameAt
  | contentAt
  deriving DecidableEq

/-- Expressions have no effects. A reporter that has one is an action followed by a read. -/
inductive Expr where
  | lit (value : Nat)
  | read (cell : Nat)
  | argument (name : Nat)
  | op (operator : Nat) (left right : Expr)
  | ask (query : Query) (shelf : Nat) (key : Expr)
  deriving DecidableEq

/-- Statements after which the thread always goes straight on. -/
inductive Action where
  | write (cell : Nat) (value : Expr)
  /- Makes what it sees lasting without waiting for a frame: a stamp, a clone, a sound. -/
  | commit (kind : Nat) (seen : List Expr)
  | send (message : Nat)
  | stopOthers
  | redraw
  deriving DecidableEq

/-- Statements after which it may not. -/
inductive Control where
  | yield
  /- `set volume`, `say for seconds` and the like. -/
  | promise (kind : Nat)
  /- The second half of `broadcast and wait`. -/
  | await (message : Nat)
  | call (name : Nat) (inputs : List Expr)
  | stopScript
  | stopAll
  deriving DecidableEq

/-- A Scratch statement list is `seq a (seq b … skip)`. -/
inductive Stmt where
  | skip
  | act (action : Action)
  | control (control : Control)
  | seq (head rest : Stmt)
  | branch (test : Expr) (yes no : Stmt)
  /- Runs while the test holds. -/
  | loop (test : Expr) (body : Stmt)
  | commented (comment : Nat) (body : Stmt)
  deriving DecidableEq

inductive Hat where
  | flag
  | key (key : Nat)
  | click (place : Nat)
  | message (name : Nat)
  | define (name : Nat) (parameters : List Nat) (warp : Bool)
  | loose
  deriving DecidableEq

/-- What tells one script's thread from another's. -/
structure Origin where
  sprite : Nat
  id : Nat
  hat : Hat
  deriving DecidableEq

structure Script where
  origin : Origin
  body : Stmt
  layout : Nat
  deriving DecidableEq

/-- A costume or a sound. -/
structure Item where
  shelf : Nat
  name : Nat
  content : Nat
  deriving DecidableEq

structure Project where
  /- In the order in which they start: front sprite first. -/
  scripts : List Script
  saved : List (Nat × Nat)
  /- What a frame shows. -/
  shown : List Expr
  /- The cells that are set from outside: the mouse, the timer, a slider. -/
  sensors : List Nat
  media : List Item
  comments : List Nat
  deriving DecidableEq

def Project.withScripts (p : Project) (scripts : List Script) : Project :=
  { p with scripts := scripts }

def Script.hat (s : Script) : Hat := s.origin.hat

def Hat.defines (name : Nat) : Hat → Bool
  | Hat.define own _ _ => same own name
  | _ => false

def Project.definition (p : Project) (name : Nat) : Option Script :=
  firstWith (fun s : Script => s.hat.defines name) p.scripts

def Project.hears (p : Project) (message : Nat) : Bool :=
  anyOf (fun s : Script => same s.hat (Hat.message message)) p.scripts

def assign (cell : Cell) (value : Expr) : Stmt := Stmt.act (Action.write cell value)
def forever (body : Stmt) : Stmt := Stmt.loop (Expr.lit 1) body
def send (message : Nat) : Stmt := Stmt.act (Action.send message)

def sendAndWait (message : Nat) : Stmt :=
  Stmt.seq (send message) (Stmt.control (Control.await message))

def stack : List Stmt → Stmt
  | [] => Stmt.skip
  | s :: rest => Stmt.seq s (stack rest)

/-- Holds no block. -/
def Stmt.isEmpty : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act _ => false
  | Stmt.control _ => false
  | Stmt.seq a b => isEmpty a && isEmpty b
  | Stmt.branch _ _ _ => false
  | Stmt.loop _ _ => false
  | Stmt.commented _ a => isEmpty a

/-- Every action, control statement and test, at any depth, passes. -/
def Stmt.all (action : Action → Bool) (control : Control → Bool) (test : Expr → Bool) : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act a => action a
  | Stmt.control c => control c
  | Stmt.seq a b => all action control test a && all action control test b
  | Stmt.branch e a b => test e && (all action control test a && all action control test b)
  | Stmt.loop e a => test e && all action control test a
  | Stmt.commented _ a => all action control test a

def Stmt.allActions (action : Action → Bool) (s : Stmt) : Bool :=
  s.all action (fun _ => true) (fun _ => true)

theorem Stmt.all_of_all {action : Action → Bool} {control : Control → Bool} {test : Expr → Bool}
    (actions : ∀ a, action a = true) (controls : ∀ c, control c = true) (tests : ∀ e, test e = true)
    (s : Stmt) : s.all action control test = true := by
  induction s with
  | skip => exact rfl
  | act a => exact actions a
  | control c => exact controls c
  | seq _ _ iha ihb => exact and_both iha ihb
  | branch e _ _ iha ihb => exact and_both (tests e) (and_both iha ihb)
  | loop e _ ih => exact and_both (tests e) ih
  | commented _ _ ih => exact ih

end CertiBlock
