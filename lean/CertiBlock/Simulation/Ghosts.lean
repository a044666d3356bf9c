/-
Threads that one play lists and the other may not: those of an empty hat, and some stopped ones.
-/
import CertiBlock.Simulation.Link

namespace CertiBlock

def emptyThread (o starter : Origin) : Thread := Script.thread ⟨o, Stmt.skip, 0⟩ starter

/-- A thread with nothing left to do, that nothing looks for. `idle` holds of the empty hats. -/
inductive Ghost (k : Scope) (idle : Origin → Prop) : Thread → Prop where
  | stopped {t : Thread} : k.loose = true → t.flags.over = true →
      t.origin.hat.forgets (!t.flags.status.isDone) = true → Ghost k idle t
  | ended {t : Thread} : k.loose = true → idle t.origin → t.flags.over = true → Ghost k idle t
  | fresh (o starter : Origin) : k.loose = true → idle o → Ghost k idle (emptyThread o starter)

variable {k : Scope} {idle : Origin → Prop} {t : Thread}

theorem Ghost.loose (h : Ghost k idle t) : k.loose = true := by
  cases h with
  | stopped loose _ _ => exact loose
  | ended loose _ _ => exact loose
  | fresh _ _ loose _ => exact loose

theorem forgets_still {hat : Hat} {a b : Bool} (h : hat.forgets a = true)
    (less : a = false → b = false) :
    hat.forgets b = true := by
  cases hat with
  | key _ => exact not_of_false (less (false_of_not h))
  | _ => exact h

theorem done_stays {status : Status} (f : Status → Status) (stays : f Status.done = Status.done)
    (h : (!status.isDone) = false) : (!(f status).isDone) = false := by
  cases status with
  | done => exact congrArg (fun next : Status => !next.isDone) stays
  | _ => exact Bool.noConfusion h

theorem Ghost.killed (h : Ghost k idle t) : Ghost k idle (t.change Flags.kill) := by
  cases h with
  | stopped loose _ forgets =>
    exact Ghost.stopped loose rfl (forgets_still forgets (done_stays Status.stopped rfl))
  | ended loose unseen _ => exact Ghost.ended loose unseen rfl
  | fresh _ _ loose unseen => exact Ghost.ended loose unseen rfl

theorem settle_over (tick : Tick) (f : Flags) : (f.settle tick).over = f.over := by
  cases f with
  | mk status killed _ =>
    cases status with
    | promised kind age =>
      exact cond_cases (fun status : Status => (killed || status.isDone) = (killed || false))
        (c := tick.settles kind age) (fun _ => rfl) (fun _ => rfl)
    | _ => exact rfl

theorem Ghost.settled (h : Ghost k idle t) (tick : Tick) :
    Ghost k idle (t.change (Flags.settle tick)) := by
  have still := Eq.trans (c := true) (settle_over tick t.flags)
  cases h with
  | stopped loose over forgets =>
    exact Ghost.stopped loose (still over)
      (forgets_still forgets (done_stays (Status.settle tick) rfl))
  | ended loose unseen over => exact Ghost.ended loose unseen (still over)
  | fresh o starter loose unseen => exact Ghost.fresh o starter loose unseen

theorem unless_over {f : Flags} (over : f.over = true) (b : Bool) : (!f.over && b) = false :=
  and_of_left_false (not_congr over) b

theorem Ghost.notUnderWay (h : Ghost k idle t) : t.flags.underWay = false := by
  cases h with
  | stopped _ over _ => exact unless_over over _
  | ended _ _ over => exact unless_over over _
  | fresh _ _ _ _ => exact rfl

/-- A ghost's turn does nothing but end it. -/
theorem Ghost.turn (h : Ghost k idle t) (w : World) (p : Project) (tick : Tick) (m : Machine)
    (others : Sweep) :
    ∃ ended, Ghost k idle ended ∧ ended.flags.over = true ∧
      m.turn w p tick t others = { m with sweep := others.endTurn ended } := by
  have ghost := h
  cases h with
  | stopped _ over _ => exact ⟨t, ghost, over, cond_of_false (unless_over over _)⟩
  | ended _ _ over => exact ⟨t, ghost, over, cond_of_false (unless_over over _)⟩
  | fresh o starter loose unseen =>
    exact ⟨⟨o, starter, ⟨[], 0⟩, ⟨Status.done, false, false⟩⟩, Ghost.ended loose unseen rfl, rfl,
      congrArg (fun events => Machine.mk m.store m.redraw events _ m.frame m.swept)
        (concat_nil m.events)⟩

/-- A question about `o` passes over ghosts, if it passes over the threads that are forgotten. -/
theorem Ghost.passedOver (h : Ghost k idle t) {o : Origin} (busy : idle o → False) {question : Bool}
    (no : t.flags.over = true → o.hat.forgets (!t.flags.status.isDone) = true → question = false) :
    (same t.origin o && question) = false := by
  refine false_unless fun yes => ?_
  cases eq_of_same (and_left yes)
  cases h with
  | stopped _ over forgets => exact clash (and_right yes) (no over forgets)
  | ended _ unseen _ => exact busy unseen
  | fresh _ _ _ unseen => exact busy unseen

theorem unminded (hat : Hat) (f : Flags) (over : f.over = true)
    (forgets : hat.forgets (!f.status.isDone) = true) : hat.minds f = false := by
  cases hat with
  | flag => exact rfl
  | key _ =>
    cases f with
    | mk status _ _ =>
      cases status with
      | done => exact not_congr over
      | _ => exact Bool.noConfusion forgets
  | _ => exact Bool.noConfusion forgets

theorem unrestarted {hat : Hat} {promised : Bool} (forgets : hat.forgets promised = true) :
    hat.restarts = false := by
  cases hat with
  | flag => exact rfl
  | key _ => exact rfl
  | _ => exact Bool.noConfusion forgets

theorem Ghost.unawaited (h : Ghost k idle t) {m : Nat} (hats : ∀ o, idle o → o.hat ≠ Hat.message m)
    (me : Origin) : t.answers me m = false := by
  refine and_of_left_false (same_of_ne ?_) _
  cases h with
  | stopped _ _ forgets => exact fun equal => clash forgets (congrArg (Hat.forgets _) equal)
  | ended _ unseen _ => exact hats _ unseen
  | fresh _ _ _ unseen => exact hats _ unseen

end CertiBlock
