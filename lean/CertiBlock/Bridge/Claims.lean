/-
Works out the claims that edits carry. Nothing here is trusted: `check` tests every claim.
-/
import CertiBlock.Check

namespace CertiBlock

/-- Adds what `more` finds until it finds nothing new, for at most `rounds` rounds. -/
def closure {α : Type} [DecidableEq α] (more : List α → List α) : Nat → List α → List α
  | Nat.zero, known => known
  | Nat.succ rounds, known =>
    let found := keep (fun a => !(anyOf (same a) known)) (more known)
    cond found.isEmpty known (closure more rounds (concat found known))

def Hat.defined : Hat → List Nat
  | Hat.define name _ _ => [name]
  | _ => []

def joined {α β : Type} (f : α → List β) : List α → List β
  | [] => []
  | a :: rest => concat (f a) (joined f rest)

/-- The custom blocks that may end in a promise. -/
def promisingIn (p : Project) : List Nat :=
  closure
    (fun known => joined
      (fun s : Script => cond (s.body.ends (fun n => anyOf (same n) known) false) s.hat.defined [])
      p.scripts)
    (count p.scripts) []

inductive Use where
  | message (name : Nat)
  | procedure (sprite name : Nat)
  deriving DecidableEq

def Stmt.uses (sprite : Nat) : Stmt → List Use
  | Stmt.skip => []
  | Stmt.act a =>
    match a with
    | Action.send m => [Use.message m]
    | _ => []
  | Stmt.control c =>
    match c with
    | Control.call name _ => [Use.procedure sprite name]
    | _ => []
  | Stmt.seq a b => concat (uses sprite a) (uses sprite b)
  | Stmt.branch _ a b => concat (uses sprite a) (uses sprite b)
  | Stmt.loop _ a => uses sprite a
  | Stmt.commented _ a => uses sprite a

def Live.ofUses (known : List Use) : Live :=
  ⟨fun m => anyOf (same (Use.message m)) known,
    fun sprite name => anyOf (same (Use.procedure sprite name)) known⟩

/-- What the scripts that can run send and call. -/
def usesIn (p : Project) : List Use :=
  closure
    (fun known => joined
      (fun s : Script =>
        let live := Live.ofUses known
        cond (s.hat.startable live.message || s.hat.calledBy (live.procedure s.origin.sprite))
          (s.body.uses s.origin.sprite) [])
      p.scripts)
    (count p.scripts) []

end CertiBlock
