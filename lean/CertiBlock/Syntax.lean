/-
Programs: scripts of statements over numbered cells. A cell is any piece of state, such as a
variable or a sprite's position.
-/
import CertiBlock.Basic

namespace CertiBlock

abbrev Cell := Nat
abbrev Value := Nat
abbrev Store := Cell → Value

/-- Expressions have no effects. A reporter that has one is an action followed by a read. -/
inductive Expr where
  | lit (value : Nat)
  | read (cell : Nat)
  | op (operator : Nat) (left right : Expr)
  deriving DecidableEq

inductive Action where
  | write (cell : Nat) (value : Expr)
  /- Makes state lasting without waiting for a frame: a stamp, a clone, a sound. -/
  | commit (kind : Nat)
  | send (message : Nat)
  | redraw
  deriving DecidableEq

/-- A Scratch statement list is `seq a (seq b … skip)`. -/
inductive Stmt where
  | skip
  | act (action : Action)
  | yield
  | stop
  | seq (head rest : Stmt)
  | branch (test : Expr) (yes no : Stmt)
  /- Runs while the test holds, and yields after every turn. -/
  | loop (test : Expr) (body : Stmt)
  | commented (comment : Nat) (body : Stmt)
  deriving DecidableEq

inductive Hat where
  /- The green flag, a key or a click. -/
  | input (id : Nat)
  | message (id : Nat)
  | loose
  deriving DecidableEq

structure Script where
  hat : Hat
  body : Stmt
  layout : Nat
  deriving DecidableEq

structure Project where
  scripts : List Script
  /- The saved value of cell 0, cell 1 and so on. -/
  saved : List Nat
  comments : List Nat
  deriving DecidableEq

def assign (cell : Cell) (value : Expr) : Stmt := Stmt.act (Action.write cell value)

def stack : List Stmt → Stmt
  | [] => Stmt.skip
  | s :: rest => Stmt.seq s (stack rest)

/-- Reads none of the `hidden` cells. -/
def Expr.avoids (hidden : Cell → Bool) : Expr → Bool
  | Expr.lit _ => true
  | Expr.read c => !(hidden c)
  | Expr.op _ a b => avoids hidden a && avoids hidden b

/-- Every action and every test, at any depth, passes. -/
def Stmt.all (action : Action → Bool) (test : Expr → Bool) : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act a => action a
  | Stmt.yield => true
  | Stmt.stop => true
  | Stmt.seq a b => all action test a && all action test b
  | Stmt.branch e a b => test e && (all action test a && all action test b)
  | Stmt.loop e a => test e && all action test a
  | Stmt.commented _ a => all action test a

/-- Neither yields nor leaves, so it always runs to its end within one segment. -/
def Stmt.straight : Stmt → Bool
  | Stmt.skip => true
  | Stmt.act _ => true
  | Stmt.yield => false
  | Stmt.stop => false
  | Stmt.seq a b => straight a && straight b
  | Stmt.branch _ a b => straight a && straight b
  | Stmt.loop _ _ => false
  | Stmt.commented _ a => straight a

def Stmt.allActions (action : Action → Bool) (s : Stmt) : Bool := s.all action (fun _ => true)

theorem Stmt.all_of_all {action : Action → Bool} {test : Expr → Bool}
    (actions : ∀ a, action a = true) (tests : ∀ e, test e = true) (s : Stmt) :
    s.all action test = true := by
  induction s with
  | skip => exact rfl
  | act a => exact actions a
  | yield => exact rfl
  | stop => exact rfl
  | seq _ _ iha ihb => exact and_both iha ihb
  | branch e _ _ iha ihb => exact and_both (tests e) (and_both iha ihb)
  | loop e _ ih => exact and_both (tests e) ih
  | commented _ _ ih => exact ih

end CertiBlock
