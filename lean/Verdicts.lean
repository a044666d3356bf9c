/-
Prints the verdicts of `check` on dead-store edits, for the C++ bridge test to compare with.

A word is a statement list whose first block is to be deleted; 1 accepts and 0 refuses. A `_` in a
word stands for each entry of the `alphabet` line in turn, with one verdict for each.
-/
import CertiBlock.Check
import CertiBlock.Bridge.Alphabet

open CertiBlock
open CertiBlock.Alphabet

def project (code : List Stmt) : Project :=
  ⟨[⟨⟨0, 0, Hat.flag⟩, stack code, 0⟩], [], mapped Expr.read (score :: looks), [mouse], [], []⟩

/-- A first block that is more than one write has two statements, so no single delta deletes it. -/
def verdict (head rest : Phrase) : String :=
  cond (check world (project (head.add rest).code) [Edit.deadStore ⟨0, []⟩] (project rest.code))
    "1" "0"

def printWord (head rest : Phrase) : IO Unit :=
  IO.println (head.text ++ rest.text ++ " " ++ verdict head rest)

def printRow (head start last : Phrase) : IO Unit :=
  IO.println (head.text ++ start.text ++ "_" ++ last.text ++ " " ++
    alphabet.foldl (fun row letter => row ++ verdict head ((start.add letter).add last)) "")

/-- The first and last write of each resource. -/
def stores : List (Phrase × Phrase) :=
  [(setScore, setScore), (setSpeed, setSpeed), (goTo, goTo), (point, point), (setSize, setSize),
   (switchCostume, switchCostume), (setGhost, setGhost), (setStyle, setStyle),
   (hideSprite, showSprite), (hideSprite, hideSprite)]

/-- Pairs with a relative or effectful write, or a redraw request at stake. -/
def oddStores : List (Phrase × Phrase) :=
  [(showSprite, showSprite), (showSprite, hideSprite), (changeScore, setScore),
   (setScoreAtRandom, setScore), (setScore, setScoreAtRandom), (setScore, setScoreFromItself),
   (changeX, goTo), (goOffStage, goTo), (goTo, goOffStage), (turn, point)]

/-- The minimal standard generator of Park and Miller. -/
def draw (bound : Nat) : StateM Nat Nat :=
  modifyGet fun state => (state % bound, state * 48271 % 2147483647)

def pick {α : Type} (fallback : α) (choices : List α) : StateM Nat α := do
  let index ← draw choices.length
  pure (nth fallback choices index)

def several (one : StateM Nat Phrase) : Nat → StateM Nat Phrase
  | Nat.zero => pure Phrase.empty
  | Nat.succ n => do
    let head ← one
    let rest ← several one n
    pure (head.add rest)

/-- Mostly blocks that observe little, or nearly every long window would be refused. -/
def randomBlock : StateM Nat Phrase := do
  let roll ← draw 6
  pick setSpare (cond (same roll 0) blocks
    [setSpare, setSpeed, startSound, broadcast, setGhost, setStyle, point])

def randomStatement : Nat → StateM Nat Phrase
  | Nat.zero => randomBlock
  | Nat.succ depth => do
    let shape ← draw 8
    let test ← pick mouseDown [mouseDown, mouseDown, mouseDown, scoreIsOne, touchingMouse]
    let length ← draw 3
    let yes ← several (randomStatement depth) length
    let no ← randomStatement depth
    pure (cond (same shape 0) (ifThen test yes) (cond (same shape 1) (ifElse test yes no) no))

def randomWord : StateM Nat (Phrase × Phrase) := do
  let ends ← pick (setScore, setScore) (concat stores (concat stores oddStores))
  let extra ← draw 5
  let window ← several (randomStatement 2) (3 + extra)
  pure (ends.fst, window.add ends.snd)

def printRandomWords (count seed : Nat) : IO Unit := do
  let mut state := seed
  for _ in List.range count do
    let drawn : (Phrase × Phrase) × Nat := randomWord state
    printWord drawn.fst.fst drawn.fst.snd
    state := drawn.snd

def main : IO Unit := do
  IO.println (alphabet.foldl (fun line letter => line ++ " " ++ letter.text) "alphabet")
  for head in blocks do
    printRow head Phrase.empty Phrase.empty
  for ends in concat stores oddStores do
    printRow ends.fst Phrase.empty ends.snd
  for ends in stores do
    for letter in alphabet do
      printRow ends.fst letter ends.snd
  printRandomWords 2000 20210715
