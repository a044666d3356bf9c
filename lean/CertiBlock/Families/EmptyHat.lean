/-
A hat with nothing under it does start a thread. A broadcast can wait for that thread, and its end
makes the sweep drop the threads that `stop other scripts` has left in the list.
-/
import CertiBlock.Families.DeadScript

namespace CertiBlock

/-- Whether a thread of `o` can reach a statement that fails one of the two tests. -/
def Live.reaches (live : Live) (action : Action → Bool) (control : Control → Bool)
    (scripts : List Script) (o : Origin) : Bool :=
  anyOf (fun s : Script => (same s.origin o || s.hat.calledBy (live.procedure o.sprite)) &&
    !(s.body.all action control fun _ => true)) scripts

def Live.stopper (live : Live) : List Script → Origin → Bool :=
  live.reaches (fun a => !(same a Action.stopOthers)) fun _ => true

def Live.promiser (live : Live) : List Script → Origin → Bool :=
  live.reaches (fun _ => true) fun c => !(c.promises fun _ => false)

/-- Nothing waits for `hat`, and a script that stops others does not send its own message. -/
def Live.scopeWithout (live : Live) (hat : Hat) (scripts : List Script) : Scope :=
  { live.scope (live.players scripts) with
    awaited := fun m => !(same hat (Hat.message m)),
    sends := fun o m => !(same o.hat (Hat.message m) && live.stopper scripts o),
    stops := live.stopper scripts,
    promises := live.promiser scripts,
    loose := true }

def Live.unharmed (live : Live) (scripts : List Script) (o other : Origin) : Bool :=
  !(same other.sprite o.sprite) || (same other o || other.hat.forgets (live.promiser scripts other))

/--
If `o` can stop others, every other script that can start in its sprite is a flag script, or a key
script that makes no promise.
-/
def Live.stopsUnseen (live : Live) (scripts : List Script) (o : Origin) : Bool :=
  !(live.stopper scripts o) || every (live.unharmed scripts o) (live.players scripts)

/-- `others` are the project's other scripts. -/
def unseenHat (live : Live) (empty : Script) (others : List Script) : Bool :=
  let players := live.players others
  (same empty.body Stmt.skip &&
    (empty.hat.startable (fun _ => true) && !(anyOf (same empty.origin) players))) &&
    (every (live.stopsUnseen others) players &&
      every (Script.closed (live.scopeWithout empty.hat others) players) others)

theorem empty_hat (w : World) (p : Project) {live : Live} {earlier later : List Script}
    {empty : Script} (h : unseenHat live empty (concat earlier later) = true) :
    Equivalent w Lens.player (p.withScripts (concat earlier later))
      (p.withScripts (concat earlier (empty :: later))) :=
  have isHat := and_left (and_right (and_left h))
  spare_script w p (scope := live.scopeWithout empty.hat (concat earlier later))
    ⟨fun _ _ _ _ => false_unless fun defines =>
        match defined_name defines with
        | ⟨_, _, equal⟩ => clash isHat (congrArg (Hat.startable fun _ => true) equal),
      fun _ other => ne_of_same (false_of_not other),
      fun _ => ⟨rfl, false_of_not (and_right (and_right (and_left h))),
        eq_of_same (and_left (and_left h))⟩⟩
    (and_right (and_right h)) (fun _ plays => plays) (fun _ => rfl) (fun _ => rfl)
    fun _ =>
      ⟨fun o _ plays stops beside sprite =>
        have alone := every_member (p := live.stopsUnseen (concat earlier later)) _
          (and_left (and_right h)) plays
        match or_either
          (implied (every_member (p := live.unharmed (concat earlier later) o) _
            (implied alone stops) beside) (same_of_eq sprite)) with
        | Or.inl own => Or.inl (eq_of_same own)
        | Or.inr forgets => Or.inr forgets,
        fun _ _ stops sends own => clash (and_both (same_of_eq own) stops) (false_of_not sends)⟩

end CertiBlock
