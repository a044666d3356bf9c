/-
The conditions for changing one shelf of costumes or sounds: removing an item, merging two, or
renaming one. Media.lean proves them sufficient.
-/
import CertiBlock.Simulation.Fit

namespace CertiBlock

structure Reshelving where
  shelf : Nat
  /- The cell that holds the name of the costume that is worn. -/
  worn : Cell
  before : List Item
  after : List Item
  /- The name that takes the place of each old one in the menus. -/
  target : Nat → Nat
  /- Claims, which are checked: whether the project may read a number, and a name. -/
  numbers : Bool
  names : Bool

namespace Reshelving

def old (r : Reshelving) : List Item := shelfOf r.before r.shelf
def new (r : Reshelving) : List Item := shelfOf r.after r.shelf

def agrees (r : Reshelving) (query : Query) (name : Nat) : Bool :=
  same (answer r.old query name) (answer r.new query (r.target name))

/-- The name may be picked or worn: it stands for the same in all that the project can ask. -/
def usable (r : Reshelving) (name : Nat) : Bool :=
  (r.agrees Query.has name && r.agrees Query.content name) &&
    ((!r.numbers || r.agrees Query.number name) && (!r.names || same (r.target name) name))

/-- Picks by position are allowed only if every item keeps its place. -/
def ordered (r : Reshelving) : Bool :=
  same (mapped Item.content r.old) (mapped Item.content r.new) &&
    (same (mapped Item.name r.new) (mapped r.target (mapped Item.name r.old)) &&
      every r.usable (mapped Item.name r.old))

def byName : Query → Bool
  | Query.nameAt => false
  | Query.contentAt => false
  | _ => true

/-- `isName` says that the answer is used as a name on this shelf. -/
def allows (r : Reshelving) (isName : Bool) : Query → Bool
  | Query.has => !isName
  | Query.content => !isName
  | Query.number => !isName && r.numbers
  | Query.nameAt => isName && r.ordered
  | Query.contentAt => !isName && r.ordered

def fits (r : Reshelving) : Expr → Bool → Bool
  | Expr.lit v, isName => !isName || r.usable v
  | Expr.read c, isName => same (same c r.worn) isName || (same c r.worn && r.names)
  | Expr.argument _, isName => !isName
  | Expr.op _ a b, isName => !isName && (fits r a false && fits r b false)
  | Expr.ask query shelf key, isName =>
    cond (same shelf r.shelf) (r.allows isName query)
      (!isName && same (shelfOf r.before shelf) (shelfOf r.after shelf)) &&
    fits r key (same shelf r.shelf && byName query)

def value (r : Reshelving) (isName : Bool) (v : Value) : Value := cond isName (r.target v) v

def retarget (r : Reshelving) : Expr → Bool → Expr
  | Expr.lit v, isName => Expr.lit (r.value isName v)
  | Expr.read c, _ => Expr.read c
  | Expr.argument name, _ => Expr.argument name
  | Expr.op f a b, _ => Expr.op f (retarget r a false) (retarget r b false)
  | Expr.ask query shelf key, _ =>
    Expr.ask query shelf (retarget r key (same shelf r.shelf && byName query))

def mapping (r : Reshelving) : Mapping :=
  ⟨Names.unchanged, fun c => c, fun e => r.retarget e false,
    fun c e => r.retarget e (same c r.worn)⟩

def scope (r : Reshelving) : Scope :=
  Scope.free (fun e => r.fits e false) (fun c e => r.fits e (same c r.worn)) fun _ => true

def resave (r : Reshelving) (saved : Table) : Table :=
  mapped (fun entry : Nat × Nat => (entry.fst, r.value (same entry.fst r.worn) entry.snd)) saved

def result (r : Reshelving) (p : Project) : Project :=
  { p with
    scripts := mapped (Script.map r.mapping) p.scripts,
    saved := r.resave p.saved,
    shown := mapped (fun e => r.retarget e false) p.shown,
    media := r.after }

/-- The name 0 stands for no item. Only picks put a name on, and it gates no redraw. -/
def apart (r : Reshelving) (w : World) (p : Project) : Bool :=
  (same (r.target 0) 0 && r.usable 0) &&
    (every (fun c => !(same c r.worn)) p.sensors &&
      every (fun pair : Cell × Cell => !(same pair.snd r.worn)) w.gates)

/-- Whatever the project starts in, shows, picks or asks is the same afterwards. -/
def safe (r : Reshelving) (w : World) (p : Project) : Bool :=
  (same p.media r.before && r.apart w p) &&
    (every (fun entry : Nat × Nat => !(same entry.fst r.worn) || r.usable entry.snd) p.saved &&
      (every (fun e => r.fits e false) p.shown &&
        every (fun s : Script => s.body.within r.scope anyone) p.scripts))

end Reshelving

inductive ItemEdit where
  | remove
  | merge (twin : Nat)
  | rename (name : Nat)

def ItemEdit.target (old : Nat) : ItemEdit → Nat → Nat
  | ItemEdit.remove, name => name
  | ItemEdit.merge twin, name => cond (same name old) twin name
  | ItemEdit.rename new, name => cond (same name old) new name

def ItemEdit.media (shelf old : Nat) (media : List Item) : ItemEdit → List Item
  | ItemEdit.rename new =>
    mapped (fun item : Item =>
      cond (same item.shelf shelf && same item.name old) { item with name := new } item) media
  | _ => keep (fun item : Item => !(same item.shelf shelf && same item.name old)) media

def ItemEdit.reshelving (edit : ItemEdit) (p : Project) (shelf worn name : Nat)
    (numbers names : Bool) :
    Reshelving :=
  ⟨shelf, worn, p.media, edit.media shelf name p.media, edit.target name, numbers, names⟩

end CertiBlock
