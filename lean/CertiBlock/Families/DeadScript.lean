/-
A script that nothing can start or call may go, even if other such scripts send or call it.
-/
import CertiBlock.Simulation.Hiding

namespace CertiBlock

/-- A claim of which messages can be sent, and which custom blocks each sprite can call. -/
structure Live where
  message : Nat → Bool
  procedure : Nat → Nat → Bool

/-- The scripts that the player or a live message can start. -/
def Live.players (live : Live) (scripts : List Script) : List Origin :=
  keep (fun o : Origin => o.hat.startable live.message) (mapped Script.origin scripts)

def Live.scope (live : Live) (players : List Origin) : Scope :=
  { expr := fun _ => true, write := fun _ _ => true, live := live.message, awaited := live.message,
    plays := fun o => anyOf (same o) players, sends := fun _ _ => true,
    calls := fun o => live.procedure o.sprite, stops := fun _ => true, promises := fun _ => true,
    promising := fun _ => true, loose := false }

def Hat.calledBy (calls : Nat → Bool) : Hat → Bool
  | Hat.define name _ _ => calls name
  | _ => false

/-- The claim holds of this script: whatever can run it keeps within the scope. -/
def Script.closed (scope : Scope) (players : List Origin) (s : Script) : Bool :=
  (!(s.hat.startable scope.live) || (scope.plays s.origin && s.body.within scope s.origin)) &&
    every (fun o => !(s.hat.calledBy (scope.calls o)) || s.body.within scope o) players

theorem calledBy_defines {hat : Hat} {name : Nat} (defines : hat.defines name = true)
    (calls : Nat → Bool) : hat.calledBy calls = calls name :=
  match defined_name defines with
  | ⟨_, _, equal⟩ => congrArg (Hat.calledBy calls) equal

/-- Removes a spare script from between `earlier` and `later`. -/
theorem spare_script (w : World) (p : Project) {scope : Scope} {players : List Origin}
    {earlier later : List Script} {script : Script} (spare : Spare scope script)
    (closed : every (Script.closed scope players) (concat earlier later) = true)
    (listed : ∀ o, scope.plays o = true → anyOf (same o) players = true)
    (exprs : ∀ e, scope.expr e = true) (promising : ∀ name, scope.promising name = true)
    (stops : scope.loose = true → scope.StopsUnseen) :
    Equivalent w Lens.player (p.withScripts (concat earlier later))
      (p.withScripts (concat earlier (script :: later))) :=
  let k := Link.hiding w noCell scope (p.withScripts (concat earlier (script :: later)))
    (p.withScripts (concat earlier later))
  have fits : ∀ s, Script.closed scope players s = true → ScriptsMatch k s s := fun s ok =>
    Fits.self (k := k) rfl
      ⟨fun startable =>
        ⟨and_left (implied (and_left ok) startable), and_right (implied (and_left ok) startable)⟩,
        fun o name plays calls defines =>
          ⟨implied
            (every_member (p := fun o => !(s.hat.calledBy (scope.calls o)) || s.body.within scope o)
              players (and_right ok) (listed o plays))
            (Eq.trans (calledBy_defines defines _) calls), fun _ => promising name⟩⟩
  have parts := every_concat earlier later closed
  simulation (k := k)
    ⟨undoes_unchanged,
      computes_agreeing (fun e _ => avoids_nothing e) (fun c e _ => writes_nothing w c e)
        (every_of_all exprs _) rfl rfl rfl fun _ _ => rfl,
      Aligned.append (aligned_self fits earlier parts.left)
        (Aligned.left spare (aligned_self fits later parts.right)),
      stops⟩

/-- `others` are the project's other scripts. -/
def unstartable (live : Live) (dead : Script) (others : List Script) : Bool :=
  let players := live.players others
  (!(dead.hat.startable live.message) &&
    every (fun o : Origin => !(dead.hat.calledBy (live.procedure o.sprite))) players) &&
    every (Script.closed (live.scope players) players) others

/--
A loose stack, a receiver whose message is never sent, or a custom block that is never called.
-/
theorem unstartable_script (w : World) (p : Project) {live : Live} {earlier later : List Script}
    {dead : Script} (h : unstartable live dead (concat earlier later) = true) :
    Equivalent w Lens.player (p.withScripts (concat earlier later))
      (p.withScripts (concat earlier (dead :: later))) :=
  have never : dead.hat.startable live.message = false := false_of_not (and_left (and_left h))
  spare_script w p (scope := live.scope (live.players (concat earlier later)))
    ⟨fun _ _ plays calls => false_unless fun defines =>
        clash (Eq.trans (calledBy_defines defines _) calls)
          (false_of_not
            (every_member (p := fun o : Origin => !(dead.hat.calledBy (live.procedure o.sprite)))
            _ (and_right (and_left h)) plays)),
      fun _ sent equal => clash (Eq.trans (congrArg (Hat.startable live.message) equal) sent) never,
      fun startable => clash startable never⟩
    (and_right h) (fun _ plays => plays) (fun _ => rfl) (fun _ => rfl)
    fun loose => Bool.noConfusion loose

end CertiBlock
