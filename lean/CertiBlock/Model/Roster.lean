/-
The thread list, and what hats and `stop` do to it. In the VM this is `startHats`, `stopForTarget`
and `stopAll` of runtime.js. There are no clones, so a script has at most one live thread listed.
-/
import CertiBlock.Model.Stack

namespace CertiBlock

structure Flags where
  status : Status
  /- By `stop other scripts`. The thread stays listed until something drops it. -/
  killed : Bool
  /- It has restarted its own script, and runs on outside the list until it yields. -/
  replaced : Bool

structure Thread where
  origin : Origin
  /- The script whose broadcast started it. -/
  starter : Origin
  job : Job
  flags : Flags

def Script.thread (s : Script) (starter : Origin) : Thread :=
  ⟨s.origin, starter, ⟨[⟨Entry.script, s.body⟩], 0⟩, ⟨Status.fresh, false, false⟩⟩

def Thread.change (t : Thread) (f : Flags → Flags) : Thread := { t with flags := f t.flags }

def Status.isDone : Status → Bool
  | Status.done => true
  | _ => false

def Status.runs : Status → Bool
  | Status.fresh => true
  | Status.ready => true
  | _ => false

def Flags.over (f : Flags) : Bool := f.killed || f.status.isDone
def Flags.busy (f : Flags) : Bool := !f.over && f.status.runs

/-- Stopping a thread does not cancel its promise. -/
def Status.stopped : Status → Status
  | Status.promised kind age => Status.promised kind age
  | _ => Status.done

def Flags.kill (f : Flags) : Flags := ⟨f.status.stopped, true, f.replaced⟩

/--
The list in the middle of a sweep, without the thread whose turn it is. `stop all` empties the list,
but the sweep goes on through the old one: once `cleared`, the threads in `todo` are not listed.
-/
structure Roster where
  passed : List Thread
  todo : List Thread
  cleared : Bool

def Roster.listed (r : Roster) : List Thread := concat r.passed (cond r.cleared [] r.todo)

def Roster.change (r : Roster) (f : Thread → Thread) : Roster :=
  ⟨mapped f r.passed, cond r.cleared r.todo (mapped f r.todo), r.cleared⟩

/-- At the end, where this sweep reaches it, or `here`, in the running thread's place. -/
def Roster.add (r : Roster) (here : Bool) (t : Thread) : Roster :=
  cond (r.cleared || here) ⟨concat r.passed [t], r.todo, r.cleared⟩
    ⟨r.passed, concat r.todo [t], r.cleared⟩

def Hat.restarts : Hat → Bool
  | Hat.message _ => true
  | Hat.click _ => true
  | _ => false

/--
Whether a listed thread of the script keeps a second from being added. A key ignores a stopped
thread, unless its promise has since settled, which marks it as running again.
-/
def Hat.minds (f : Flags) : Hat → Bool
  | Hat.key _ => f.status.runs || !f.over
  | other => other.restarts

def Roster.start (r : Roster) (s : Script) (starter : Origin) : Roster :=
  cond (anyOf (fun t : Thread => same t.origin s.origin && s.hat.minds t.flags) r.listed)
    (r.change fun t => cond (same t.origin s.origin && s.hat.restarts) (s.thread starter) t)
    (r.add (same s.origin starter) (s.thread starter))

/-- Starts the scripts under `hat`, in order. What the player starts counts as its own starter. -/
def startAll (hat : Hat) (starter : Origin → Origin) : List Script → Roster → Roster
  | [], r => r
  | s :: rest, r =>
    startAll hat starter rest (cond (same s.hat hat) (r.start s (starter s.origin)) r)

/-- A thread that is outside the list also stops the listed thread of its own script. -/
def Roster.stopOthers (r : Roster) (me : Origin) (outside : Bool) : Roster :=
  r.change fun t =>
    cond (same t.origin.sprite me.sprite && (outside || !(same t.origin me)))
      (t.change Flags.kill) t

def Request.serve (scripts : List Script) (me : Origin) (outside : Bool) (r : Roster) :
    Request → Roster
  | Request.send m => startAll (Hat.message m) (fun _ => me) scripts r
  | Request.stopOthers => r.stopOthers me outside

def serveAll (scripts : List Script) (me : Origin) (outside : Bool) : List Request → Roster → Roster
  | [], r => r
  | request :: rest, r => serveAll scripts me outside rest (request.serve scripts me outside r)

def Request.restarts (scripts : List Script) (me : Origin) : Request → Bool
  | Request.send m =>
    anyOf (fun s : Script => same s.hat (Hat.message m) && same s.origin me) scripts
  | Request.stopOthers => false

/-- If the thread had restarted its own script, the sweep steps back and runs its successor. -/
def Roster.stopAll (r : Roster) (me : Origin) : Roster :=
  ⟨[], concat (keep (fun t : Thread => !r.cleared && same t.origin me) r.passed) r.todo, true⟩

def Thread.answers (t : Thread) (me : Origin) (m : Nat) : Bool :=
  same t.origin.hat (Hat.message m) && same t.starter me

/-- A receiver is waited for as long as it is listed, even if it has ended. -/
def Roster.receivers (r : Roster) (me : Origin) (m : Nat) : Receivers :=
  cond (anyOf (fun t : Thread => t.answers me m && t.flags.busy) r.listed) Receivers.busy
    (cond (anyOf (fun t : Thread => t.answers me m) r.listed) Receivers.idle Receivers.gone)

end CertiBlock
