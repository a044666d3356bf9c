/-
Plays the generated programs on the model, for tests/lean/frames.test.js to compare with the VM.

Each line of input is `(play program ticks )`, and each line of output has a word for each frame:
the sounds that start, each followed by `!`; what the frame shows; and `+` if a script is under way.
-/
import CertiBlock.Bridge.Blocks

open CertiBlock

/-- The same steps as `play`, until the frames are drawn or `fuel` runs out. -/
def playFrames (p : Project) (scenario : Scenario) (frames : Nat) : Nat → Machine → Machine
  | Nat.zero, m => m
  | Nat.succ fuel, m =>
    cond (m.frame == frames) m (playFrames p scenario frames fuel (m.step Blocks.world p scenario))

def spell : Event → String
  | Event.commit _ [0] => ""
  | Event.commit _ seen => toString (nth 0 seen 0) ++ "!"
  | Event.frame seen running => ".".intercalate (mapped toString seen) ++ cond running "+ " " "

def main : IO Unit :=
  answerLines fun t =>
    let p := Blocks.project (t.part 0)
    let ticks := mapped Blocks.tick (t.list 1)
    let scenario := nth (Blocks.tick (Term.number 0)) ticks
    let last := playFrames p scenario (count ticks) 20000 (play Blocks.world p scenario 0)
    (String.join (mapped spell last.events)).dropRight 1
