/-
Reads what tests/lean/terms.js prints: numbers, and bracketed lists that start with a tag.
-/
import CertiBlock.Lists

namespace CertiBlock

inductive Term where
  | number (value : Nat)
  | node (tag : String) (parts : List Term)

instance : Inhabited Term := ⟨Term.number 0⟩

def Term.tag : Term → String
  | Term.number _ => "number"
  | Term.node tag _ => tag

def Term.parts : Term → List Term
  | Term.number _ => []
  | Term.node _ parts => parts

def Term.value : Term → Nat
  | Term.number value => value
  | Term.node _ _ => 0

def Term.part (t : Term) (index : Nat) : Term := nth (Term.number 0) t.parts index
def Term.nat (t : Term) (index : Nat) : Nat := (t.part index).value
def Term.list (t : Term) (index : Nat) : List Term := (t.part index).parts

/-- `opened` holds the unfinished nodes, innermost first, each with its parts in reverse. -/
def readToken (opened : List Term) (token : String) : List Term :=
  match token, opened with
  | ")", Term.node tag parts :: Term.node outer others :: rest =>
    Term.node outer (Term.node tag parts.reverse :: others) :: rest
  | _, Term.node tag parts :: rest =>
    cond (token.front == '(') (Term.node token [] :: opened)
      (Term.node tag (Term.number token.toNat! :: parts) :: rest)
  | _, _ => opened

/-- Tokens are separated by spaces, and a tag keeps its bracket: `(set 1 2 )`. -/
def Term.read (line : String) : Term :=
  (nth (Term.number 0) ((line.splitOn " ").foldl readToken [Term.node "" []]) 0).part 0

/-- Prints one answer for each line of standard input. -/
partial def answerLines (reply : Term → String) : IO Unit := do
  let line ← (← IO.getStdin).getLine
  if line.isEmpty then
    pure ()
  else
    IO.println (reply (Term.read (line.dropRight 1)))
    (← IO.getStdout).flush
    answerLines reply

end CertiBlock
