/-
A change that is made alike throughout a project: to its names, its cells and its expressions.
-/
import CertiBlock.Model.Stack

namespace CertiBlock

structure Names where
  sprite : Nat → Nat
  script : Nat → Nat
  message : Nat → Nat
  procedure : Nat → Nat
  parameter : Nat → Nat

def Names.unchanged : Names := ⟨fun n => n, fun n => n, fun n => n, fun n => n, fun n => n⟩

/-- `back` gives every old name back, so `names` is one-to-one. -/
structure Undoes (back names : Names) : Prop where
  sprite : ∀ n, back.sprite (names.sprite n) = n
  script : ∀ n, back.script (names.script n) = n
  message : ∀ n, back.message (names.message n) = n
  procedure : ∀ n, back.procedure (names.procedure n) = n
  parameter : ∀ n, back.parameter (names.parameter n) = n

def Hat.rename (names : Names) : Hat → Hat
  | Hat.message m => Hat.message (names.message m)
  | Hat.define name parameters warp =>
    Hat.define (names.procedure name) (mapped names.parameter parameters) warp
  | other => other

def Origin.rename (names : Names) (o : Origin) : Origin :=
  ⟨names.sprite o.sprite, names.script o.id, o.hat.rename names⟩

def Entry.rename (names : Names) : Entry → Entry
  | Entry.await m => Entry.await (names.message m)
  | Entry.call name own warp => Entry.call (names.procedure name) (rekeyed names.parameter own) warp
  | other => other

def Request.rename (names : Names) : Request → Request
  | Request.send m => Request.send (names.message m)
  | Request.stopOthers => Request.stopOthers

theorem Undoes.hat {back names : Names} (h : Undoes back names) (hat : Hat) :
    (hat.rename names).rename back = hat := by
  cases hat with
  | message m => exact congrArg Hat.message (h.message m)
  | define name parameters warp =>
    exact congr_both (fun a b => Hat.define a b warp) (h.procedure name)
      (mapped_back h.parameter parameters)
  | _ => exact rfl

theorem Undoes.origin {back names : Names} (h : Undoes back names) (o : Origin) :
    (o.rename names).rename back = o := by
  cases o with
  | mk sprite id hat =>
    exact congr (congr_both Origin.mk (h.sprite sprite) (h.script id)) (h.hat hat)

theorem Undoes.sameHat {back names : Names} (h : Undoes back names) (a b : Hat) :
    same a b = same (a.rename names) (b.rename names) :=
  Eq.symm (same_renamed (f := Hat.rename names) (oneToOne_of_undone h.hat) a b)

theorem Undoes.sameOrigin {back names : Names} (h : Undoes back names) (a b : Origin) :
    same a b = same (a.rename names) (b.rename names) :=
  Eq.symm (same_renamed (f := Origin.rename names) (oneToOne_of_undone h.origin) a b)

theorem Undoes.sameProcedure {back names : Names} (h : Undoes back names) (a b : Nat) :
    same a b = same (names.procedure a) (names.procedure b) :=
  Eq.symm (same_renamed (oneToOne_of_undone h.procedure) a b)

structure Mapping where
  names : Names
  cell : Cell → Cell
  expr : Expr → Expr
  /- For the value that is written to a cell. -/
  stored : Cell → Expr → Expr

def Mapping.unchanged : Mapping := ⟨Names.unchanged, fun c => c, fun e => e, fun _ e => e⟩

def Action.map (f : Mapping) : Action → Action
  | Action.write c e => Action.write (f.cell c) (f.stored c e)
  | Action.commit kind seen => Action.commit kind (mapped f.expr seen)
  | Action.send m => Action.send (f.names.message m)
  | other => other

def Control.map (f : Mapping) : Control → Control
  | Control.await m => Control.await (f.names.message m)
  | Control.call name inputs => Control.call (f.names.procedure name) (mapped f.expr inputs)
  | other => other

def Stmt.map (f : Mapping) : Stmt → Stmt
  | Stmt.skip => Stmt.skip
  | Stmt.act a => Stmt.act (a.map f)
  | Stmt.control c => Stmt.control (c.map f)
  | Stmt.seq a b => Stmt.seq (map f a) (map f b)
  | Stmt.branch e a b => Stmt.branch (f.expr e) (map f a) (map f b)
  | Stmt.loop e a => Stmt.loop (f.expr e) (map f a)
  | Stmt.commented n a => Stmt.commented n (map f a)

def Script.map (f : Mapping) (s : Script) : Script :=
  ⟨s.origin.rename f.names, s.body.map f, s.layout⟩

theorem mapped_id {α : Type} (xs : List α) : mapped (fun a : α => a) xs = xs :=
  mapped_same (fun _ => rfl) xs

theorem Origin.unchanged (o : Origin) : o.rename Names.unchanged = o := by
  cases o with
  | mk sprite id hat =>
    cases hat with
    | define name parameters warp =>
      exact congrArg (fun all => Origin.mk sprite id (Hat.define name all warp))
        (mapped_id parameters)
    | _ => exact rfl

theorem Table.unchanged (table : Table) : rekeyed (fun n => n) table = table :=
  mapped_same (fun entry => match entry with | (_, _) => rfl) table

theorem Stmt.unchanged (s : Stmt) : s.map Mapping.unchanged = s := by
  induction s with
  | skip => exact rfl
  | act a =>
    cases a with
    | commit kind seen =>
      exact congrArg (fun all => Stmt.act (Action.commit kind all)) (mapped_id seen)
    | _ => exact rfl
  | control c =>
    cases c with
    | call name inputs =>
      exact congrArg (fun all => Stmt.control (Control.call name all)) (mapped_id inputs)
    | _ => exact rfl
  | seq _ _ iha ihb => exact congr_both Stmt.seq iha ihb
  | branch e _ _ iha ihb => exact congr_both (Stmt.branch e) iha ihb
  | loop e _ ih => exact congrArg (Stmt.loop e) ih
  | commented n _ ih => exact congrArg (Stmt.commented n) ih

end CertiBlock
