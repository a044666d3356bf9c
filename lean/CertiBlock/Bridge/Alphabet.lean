/-
The model's parameters for one Scratch sprite, and an alphabet of real blocks over them.
tests/lean/alphabet.cc spells the same letters in project.json.
-/
import CertiBlock.Model.Segment

namespace CertiBlock
namespace Alphabet

/- Cells. `score` is a stage variable with a visible monitor; `speed` belongs to the sprite. -/
def score : Cell := 0
def speed : Cell := 1
def spare : Cell := 2
def position : Cell := 3
def direction : Cell := 4
def size : Cell := 5
def costume : Cell := 6
def ghost : Cell := 7
def style : Cell := 8
def visible : Cell := 9
def seed : Cell := 10
def mouse : Cell := 11
def isClone : Cell := 12

def outline : List Cell := [position, direction, size, costume, style]
def looks : List Cell := visible :: ghost :: outline

/-- No verdict depends on what the operators compute, so they all add. -/
def world : World := ⟨mapped (fun cell => (cell, visible)) looks, fun _ a b => a + b⟩

/-- Some function of these cells. -/
def reading : List Cell → Expr
  | [] => Expr.lit 1
  | c :: rest => Expr.op 0 (Expr.read c) (reading rest)

def put (cell : Cell) (sources : List Cell) : Stmt := assign cell (reading sources)
def commit (seen : List Cell) : Stmt := Stmt.act (Action.commit 0 (mapped Expr.read seen))
def redraw : Stmt := Stmt.act Action.redraw
def stop : Stmt := Stmt.control Control.stopScript
def appear : Stmt := assign visible (Expr.lit 1)
def vanish : Stmt := assign visible (Expr.lit 0)

/-- Blocks, as the verdicts file spells them and as the model reads them. -/
structure Phrase where
  text : String
  code : List Stmt

def Phrase.empty : Phrase := ⟨"", []⟩
def Phrase.add (a b : Phrase) : Phrase := ⟨a.text ++ b.text, concat a.code b.code⟩

def setScore : Phrase := ⟨"g", [put score []]⟩
def changeScore : Phrase := ⟨"G", [put score [score]]⟩
def setScoreFromItself : Phrase := ⟨"j", [put score [score]]⟩
def setScoreAtRandom : Phrase := ⟨"r", [put seed [seed], put score [seed]]⟩
def setSpeed : Phrase := ⟨"l", [put speed []]⟩
def setSpare : Phrase := ⟨"o", [put spare []]⟩
def copyScore : Phrase := ⟨"a", [put spare [score]]⟩
/-- `speed of Cat`, which finds the variable by name. -/
def senseSpeed : Phrase := ⟨"A", [put spare [speed]]⟩
def copyX : Phrase := ⟨"X", [put spare [position]]⟩
def copyDirection : Phrase := ⟨"D", [put spare [direction]]⟩
/-- Every move is fenced by the outline. Within the stage, the old position plays no part. -/
def goTo : Phrase := ⟨"p", [put position [direction, size, costume, style]]⟩
def goOffStage : Phrase := ⟨"P", [put position outline]⟩
def changeX : Phrase := ⟨"x", [put position outline]⟩
def point : Phrase := ⟨"d", [put direction []]⟩
def turn : Phrase := ⟨"t", [put direction [direction]]⟩
/-- The costume limits the size. -/
def setSize : Phrase := ⟨"z", [put size [costume]]⟩
def switchCostume : Phrase := ⟨"c", [put costume []]⟩
def setGhost : Phrase := ⟨"e", [put ghost []]⟩
def setStyle : Phrase := ⟨"y", [put style []]⟩
def showSprite : Phrase := ⟨"S", [appear]⟩
def hideSprite : Phrase := ⟨"H", [vanish]⟩
def stampSprite : Phrase := ⟨"m", [commit looks, redraw]⟩
def createClone : Phrase := ⟨"k", [commit (speed :: looks), redraw]⟩
def say : Phrase := ⟨"Y", [commit (visible :: outline), redraw]⟩
def startSound : Phrase := ⟨"n", [commit []]⟩
def broadcast : Phrase := ⟨"b", [send 0]⟩
def broadcastAndWait : Phrase := ⟨"B", [sendAndWait 0]⟩
def wait : Phrase := ⟨"w", [redraw, Stmt.control Control.yield]⟩
def setVolume : Phrase := ⟨"v", [Stmt.control (Control.promise 0)]⟩
def repeatUntilMouse : Phrase := ⟨"f", [Stmt.loop (reading [mouse]) Stmt.skip]⟩
def call : Phrase := ⟨"u", [Stmt.control (Control.call 0 [])]⟩
def deleteClone : Phrase := ⟨"Q", [Stmt.branch (Expr.read isClone) stop Stmt.skip]⟩
def stopScript : Phrase := ⟨"q", [stop]⟩

def blocks : List Phrase :=
  [setScore, changeScore, setScoreFromItself, setScoreAtRandom, setSpeed, setSpare, copyScore,
   senseSpeed, copyX, copyDirection, goTo, goOffStage, changeX, point, turn, setSize, switchCostume,
   setGhost, setStyle, showSprite, hideSprite, stampSprite, createClone, say, startSound, broadcast,
   broadcastAndWait, wait, setVolume, repeatUntilMouse, call, deleteClone]

structure Test where
  text : String
  value : Expr

def mouseDown : Test := ⟨"0", Expr.read mouse⟩
def scoreIsOne : Test := ⟨"1", reading [score]⟩
def touchingMouse : Test := ⟨"2", reading (visible :: outline)⟩

def ifThen (test : Test) (yes : Phrase) : Phrase :=
  ⟨"(" ++ test.text ++ yes.text ++ ")", [Stmt.branch test.value (stack yes.code) Stmt.skip]⟩

def ifElse (test : Test) (yes no : Phrase) : Phrase :=
  ⟨"(" ++ test.text ++ yes.text ++ "|" ++ no.text ++ ")",
    [Stmt.branch test.value (stack yes.code) (stack no.code)]⟩

def alphabet : List Phrase :=
  concat blocks
    [ifThen mouseDown setSpare, ifThen scoreIsOne setSpare, ifThen touchingMouse setSpare,
     ifThen mouseDown stopScript, ifElse mouseDown setScore point, ifElse mouseDown setSpare wait]

end Alphabet
end CertiBlock
