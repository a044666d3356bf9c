/-
What the blocks of the generated programs mean in the model. tests/lean/spelling.js writes the same
blocks in project.json.
-/
import CertiBlock.Bridge.Terms
import CertiBlock.Model.Scheduler

namespace CertiBlock
namespace Blocks

/- Cells below 100 are variables. The others, and the shelves, belong to the sprite in a slot. -/
def visible (slot : Nat) : Cell := 100 + 10 * slot
def direction (slot : Nat) : Cell := visible slot + 1
def worn (slot : Nat) : Cell := visible slot + 2
def costumes (slot : Nat) : Nat := 2 * slot
def sounds (slot : Nat) : Nat := 2 * slot + 1

def operator : Nat → Nat → Nat → Nat
  | 0, a, b => a + b
  | 1, a, b => a % b
  | 2, a, b => cond (Nat.ble b a) 0 1
  | 3, a, b => cond (a == b) 1 0
  | 4, a, b => a * b
  | _, a, b => (a * 7 + b) % 997

def operation : String → Expr → Expr → Expr
  | "(add" => Expr.op 0
  | "(mod" => Expr.op 1
  | "(less" => Expr.op 2
  | "(equal" => Expr.op 3
  | "(times" => Expr.op 4
  | _ => Expr.op 5

def gates (slot : Nat) : List (Cell × Cell) :=
  mapped (fun cell => (cell, visible slot)) [visible slot, direction slot, worn slot]

def world : World := ⟨concat (gates 1) (gates 2), operator⟩

instance : Inhabited Expr := ⟨Expr.lit 0⟩
instance : Inhabited Stmt := ⟨Stmt.skip⟩

def costumeNumber (slot : Nat) : Expr :=
  Expr.ask Query.number (costumes slot) (Expr.read (worn slot))

partial def expression (slot : Nat) (t : Term) : Expr :=
  match t.tag with
  | "number" => Expr.lit t.value
  | "(variable" => Expr.read (t.nat 0)
  | "(argument" => Expr.argument (t.nat 0)
  | "(costumeNumber" => costumeNumber slot
  | "(wearing" => operation "(equal" (Expr.read (worn slot)) (Expr.lit (t.nat 0))
  | tag => operation tag (expression slot (t.part 0)) (expression slot (t.part 1))

def wearAt (slot : Nat) (position : Expr) : Stmt :=
  assign (worn slot) (Expr.ask Query.nameAt (costumes slot) position)

def sound (query : Query) (slot : Nat) (key : Expr) : Stmt :=
  Stmt.act (Action.commit 0 [Expr.ask query (sounds slot) key])

partial def statement (slot : Nat) (t : Term) : Stmt :=
  let input := fun index => expression slot (t.part index)
  let body := fun index => stack (mapped (statement slot) (t.list index))
  let unlessTrue := fun index => operation "(equal" (input index) (Expr.lit 0)
  match t.tag with
  | "(set" => assign (t.nat 0) (input 1)
  | "(change" => assign (t.nat 0) (operation "(add" (Expr.read (t.nat 0)) (input 1))
  | "(point" => assign (direction slot) (Expr.lit 90)
  | "(show" => assign (visible slot) (Expr.lit 1)
  | "(hide" => assign (visible slot) (Expr.lit 0)
  | "(wait" => Stmt.seq (Stmt.act Action.redraw) (Stmt.control Control.yield)
  | "(volume" => Stmt.control (Control.promise 0)
  | "(say" => Stmt.control (Control.promise (t.nat 0))
  | "(send" => send (t.nat 0)
  | "(sendAndWait" => sendAndWait (t.nat 0)
  | "(stopOthers" => Stmt.act Action.stopOthers
  | "(stopScript" => Stmt.control Control.stopScript
  | "(stopAll" => Stmt.control Control.stopAll
  | "(if" => Stmt.branch (input 0) (body 1) Stmt.skip
  | "(ifElse" => Stmt.branch (input 0) (body 1) (body 2)
  | "(until" => Stmt.loop (unlessTrue 0) (body 1)
  | "(waitUntil" => Stmt.loop (unlessTrue 0) Stmt.skip
  | "(forever" => forever (body 0)
  | "(call" => Stmt.control (Control.call (t.nat 0) (mapped (expression slot) (t.list 1)))
  | "(wear" =>
    Stmt.branch (Expr.ask Query.has (costumes slot) (input 0)) (assign (worn slot) (input 0))
      Stmt.skip
  | "(wearAt" => wearAt slot (input 0)
  | "(nextCostume" => wearAt slot (operation "(add" (costumeNumber slot) (Expr.lit 1))
  | "(play" => sound Query.content slot (input 0)
  | "(playAt" => sound Query.contentAt slot (input 0)
  | tag => panic! ("no block is called " ++ tag)

def hat (slot : Nat) (t : Term) : Hat :=
  match t.tag with
  | "(flag" => Hat.flag
  | "(key" => Hat.key (t.nat 0)
  | "(click" => Hat.click slot
  | "(receive" => Hat.message (t.nat 0)
  | "(define" => Hat.define (t.nat 0) (mapped Term.value (t.list 1)) (truthy (t.nat 2))
  | _ => Hat.loose

def items (shelf : Nat) (terms : List Term) : List Item :=
  mapped (fun t : Term => ⟨shelf, t.nat 0, t.nat 1⟩) terms

/-- Adds `(sprite name slot scripts visible worn costumes sounds )`. Slot 0 is the stage. -/
def addSprite (t : Term) (p : Project) : Project :=
  let slot := t.nat 1
  let script := fun s : Term =>
    Script.mk ⟨t.nat 0, s.nat 0, hat slot (s.part 1)⟩ (stack (mapped (statement slot) (s.list 2))) 0
  let picture := operation "(times" (Expr.read (visible slot))
    (Expr.ask Query.content (costumes slot) (Expr.read (worn slot)))
  { p with
    scripts := concat (mapped script (t.list 2)) p.scripts,
    saved := (visible slot, t.nat 3) :: (worn slot, t.nat 4) :: p.saved,
    shown := cond (truthy slot) (picture :: p.shown) p.shown,
    media :=
      concat (items (costumes slot) (t.list 5)) (concat (items (sounds slot) (t.list 6)) p.media) }

/-- Reads `(program variables shown slider sprites messages )`. -/
def project (t : Term) : Project :=
  (t.list 3).foldr addSprite
    ⟨[], mapped (fun v : Term => (v.nat 0, v.nat 1)) (t.list 0), [Expr.read (t.nat 1)], [t.nat 2],
      [], []⟩

def input (t : Term) : Input :=
  match t.tag with
  | "(flag" => Input.flag
  | "(key" => Input.key (t.nat 0)
  | "(click" => Input.click (t.nat 0)
  | _ => Input.stop

/-- Reads `(tick inputs slider monitored sweeps skips )`. A promise of kind `n` takes `n` frames. -/
def tick (t : Term) : Tick :=
  ⟨mapped input (t.list 0), fun _ => cond (truthy (t.nat 1)) (some (t.nat 1)) none, Nat.ble,
    truthy (t.nat 2), t.nat 3 - 1, t.nat 4⟩

end Blocks
end CertiBlock
