/-
Matching thread lists stay so when scripts start and stop.
-/
import CertiBlock.Simulation.Ghosts
import CertiBlock.Simulation.Stacks

namespace CertiBlock

/-- `P` says that both plays will drop the same ended threads at the end of this sweep. -/
inductive ThreadsMatch (k : Link) (P : Prop) : Thread → Thread → Prop where
  | mk (o starter : Origin) (skipped : Nat) (flags : Flags) {xs ys : List Level} :
      k.scope.plays o = true → Levels k o False True xs ys → (flags.over = true → P) →
      (flags.replaced = true → k.scope.loose = true → k.scope.stops o = false) →
      (flags.status.isPromised = true → k.scope.promises o = true) →
      ThreadsMatch k P ⟨o, starter, ⟨xs, skipped⟩, flags⟩
        ⟨o.rename k.names, starter.rename k.names, ⟨ys, skipped⟩, flags⟩

def Scope.Idle (k : Scope) (o : Origin) : Prop := k.plays o = false ∧ k.Unawaited o.hat

/-- Only the first play has the empty hat. -/
abbrev FirstGhost (k : Link) := Ghost k.scope k.scope.Idle
abbrev SecondGhost (k : Link) := Ghost k.scope fun _ => False

abbrev ListsMatch (k : Link) (P : Prop) : List Thread → List Thread → Prop :=
  Aligned (ThreadsMatch k P) (FirstGhost k) (SecondGhost k)

structure RostersMatch (k : Link) (P : Prop) (r u : Roster) : Prop where
  passed : ListsMatch k P r.passed u.passed
  todo : ListsMatch k P r.todo u.todo
  cleared : r.cleared = u.cleared

variable {k : Link} {back : Names} {P Q : Prop} {r u : Roster}

theorem ThreadsMatch.origin {a b : Thread} (h : ThreadsMatch k P a b) :
    b.origin = a.origin.rename k.names := by
  cases h
  exact rfl

theorem ThreadsMatch.flags {a b : Thread} (h : ThreadsMatch k P a b) : a.flags = b.flags := by
  cases h
  exact rfl

theorem ThreadsMatch.plays {a b : Thread} (h : ThreadsMatch k P a b) :
    k.scope.plays a.origin = true := by
  cases h with
  | mk _ _ _ _ plays _ _ _ _ => exact plays

theorem ThreadsMatch.dropped {a b : Thread} (h : ThreadsMatch k P a b) :
    a.flags.over = true → P := by
  cases h with
  | mk _ _ _ _ _ _ dropped _ _ => exact dropped

theorem ThreadsMatch.promises {a b : Thread} (h : ThreadsMatch k P a b) :
    a.flags.status.isPromised = true → k.scope.promises a.origin = true := by
  cases h with
  | mk _ _ _ _ _ _ _ _ may => exact may

theorem ThreadsMatch.sameOrigin {a b : Thread} (h : ThreadsMatch k P a b)
    (names : Undoes back k.names) (o : Origin) :
    same a.origin o = same b.origin (o.rename k.names) := by
  rw [h.origin]
  exact names.sameOrigin a.origin o

theorem ThreadsMatch.change {a b : Thread} (h : ThreadsMatch k P a b) (f : Flags → Flags)
    (dropped : (f a.flags).over = true → Q) (replaced : (f a.flags).replaced = a.flags.replaced)
    (may : (f a.flags).status.isPromised = true → k.scope.promises a.origin = true) :
    ThreadsMatch k Q (a.change f) (b.change f) := by
  cases h with
  | mk o starter skipped flags plays levels _ calm _ =>
    exact ThreadsMatch.mk o starter skipped (f flags) plays levels dropped
      (fun yes => calm (Eq.trans (Eq.symm replaced) yes)) may

theorem ThreadsMatch.given {a b : Thread} (h : ThreadsMatch k P a b)
    (dropped : a.flags.over = true → Q) : ThreadsMatch k Q a b := by
  cases h with
  | mk o starter skipped flags plays levels _ calm may =>
    exact ThreadsMatch.mk o starter skipped flags plays levels dropped calm may

theorem lists_weaken {xs ys : List Thread} (h : ListsMatch k P xs ys) (weaker : P → Q) :
    ListsMatch k Q xs ys :=
  Aligned.weaken h fun _ _ pair => pair.given fun over => weaker (pair.dropped over)

theorem RostersMatch.listed (h : RostersMatch k P r u) : ListsMatch k P r.listed u.listed :=
  Aligned.append h.passed (cond_related (ListsMatch k P) h.cleared Aligned.nil h.todo)

theorem RostersMatch.change (h : RostersMatch k P r u) {f g : Thread → Thread}
    (lists : ∀ xs ys, ListsMatch k P xs ys → ListsMatch k P (mapped f xs) (mapped g ys)) :
    RostersMatch k P (r.change f) (u.change g) :=
  ⟨lists _ _ h.passed, cond_related (ListsMatch k P) h.cleared h.todo (lists _ _ h.todo), h.cleared⟩

theorem minds_renamed (names : Names) (f : Flags) (hat : Hat) :
    hat.minds f = (hat.rename names).minds f := by
  cases hat <;> exact rfl

theorem restarts_renamed (names : Names) (hat : Hat) :
    hat.restarts = (hat.rename names).restarts := by
  cases hat <;> exact rfl

theorem start_matches (names : Undoes back k.names) (h : RostersMatch k P r u) {o : Origin}
    {a b : Stmt} (plays : k.scope.plays o = true) (bodies : Match k o False True a b)
    (starter : Origin) (i j : Nat) :
    RostersMatch k P (r.start ⟨o, a, i⟩ starter)
      (u.start ⟨o.rename k.names, b, j⟩ (starter.rename k.names)) := by
  have fresh := ThreadsMatch.mk (P := P) o starter 0 ⟨Status.fresh, false, false⟩ plays
    (Levels.cons Entry.script rfl bodies (Levels.nil fun _ => True.intro))
    (fun over => Bool.noConfusion over) (fun replaced => Bool.noConfusion replaced)
    (fun promised => Bool.noConfusion promised)
  have plain := fun idle : k.scope.Idle o => clash (goal := False) plays idle.left
  refine cond_related (RostersMatch k P) ?_ (h.change ?_) ?_
  exact Aligned.any h.listed
    (fun x y pair => and_congr (pair.sameOrigin names o)
      (Eq.trans (congrArg (fun f => Hat.minds f o.hat) pair.flags)
        (minds_renamed k.names y.flags o.hat)))
    (fun x ghost => ghost.passedOver plain (unminded o.hat x.flags))
    (fun y ghost => ghost.passedOver (o := o.rename k.names) id (unminded _ y.flags))
  exact fun _ _ lists => Aligned.change lists
    (fun _ _ pair => Or.inl (cond_related (ThreadsMatch k P)
      (and_congr (pair.sameOrigin names o) (restarts_renamed k.names o.hat)) fresh pair))
    (fun _ ghost => cond_cases (FirstGhost k)
      (fun yes => clash yes (ghost.passedOver plain fun _ => unrestarted)) (fun _ => ghost))
    (fun _ ghost => cond_cases (SecondGhost k)
      (fun yes => clash yes (ghost.passedOver (o := o.rename k.names) id fun _ => unrestarted))
        (fun _ => ghost))
  exact cond_related (RostersMatch k P) (or_congr h.cleared (names.sameOrigin o starter))
    ⟨Aligned.append h.passed (Aligned.both fresh Aligned.nil), h.todo, h.cleared⟩
    ⟨h.passed, Aligned.append h.todo (Aligned.both fresh Aligned.nil), h.cleared⟩

/-- An empty hat starts in the first play alone. -/
theorem start_ghost (h : RostersMatch k P r u) {o : Origin} (loose : k.scope.loose = true)
    (idle : k.scope.Idle o) (starter : Origin) (i : Nat) :
    RostersMatch k P (r.start ⟨o, Stmt.skip, i⟩ starter) u := by
  have fresh : FirstGhost k (emptyThread o starter) := Ghost.fresh o starter loose idle
  have restarted : ∀ xs ys, ListsMatch k P xs ys → ListsMatch k P
      (mapped (fun t : Thread =>
        cond (same t.origin o && o.hat.restarts) (emptyThread o starter) t) xs)
      ys := by
    intro xs ys lists
    refine Eq.mp (congrArg (ListsMatch k P _) (mapped_id ys)) (Aligned.change lists ?_
      (fun _ ghost => cond_cases (FirstGhost k) (fun _ => fresh) (fun _ => ghost))
      (fun _ ghost => ghost))
    exact fun _ y pair => Or.inl (cond_cases (fun x => ThreadsMatch k P x y)
      (fun yes => clash pair.plays
        (Eq.trans (congrArg k.scope.plays (eq_of_same (and_left yes))) idle.left))
      (fun _ => pair))
  refine cond_cases (fun x => RostersMatch k P x u) (fun _ => ?_) (fun _ => ?_)
  exact ⟨restarted _ _ h.passed,
    cond_cases (fun xs => ListsMatch k P xs u.todo) (fun _ => h.todo)
      (fun _ => restarted _ _ h.todo),
    h.cleared⟩
  exact cond_cases (fun x => RostersMatch k P x u)
    (fun _ => ⟨Aligned.appendLeft h.passed (Aligned.left fresh Aligned.nil), h.todo, h.cleared⟩)
    (fun _ => ⟨h.passed, Aligned.appendLeft h.todo (Aligned.left fresh Aligned.nil), h.cleared⟩)

theorem startable_of_same {s : Script} {hat : Hat} {live : Nat → Bool}
    (ok : hat.startable live = true) (fires : same s.hat hat = true) :
      s.hat.startable live = true :=
  Eq.trans (congrArg (Hat.startable live) (eq_of_same fires)) ok

theorem startAll_matches (names : Undoes back k.names) {xs ys : List Script}
    (scripts : Aligned (ScriptsMatch k) (Spare k.scope) (fun _ => False) xs ys) (hat : Hat)
    (ok : hat.startable k.scope.live = true) {f g : Origin → Origin}
    (starters : ∀ o, g (o.rename k.names) = (f o).rename k.names) :
    ∀ r u, RostersMatch k P r u →
      RostersMatch k P (startAll hat f xs r) (startAll (hat.rename k.names) g ys u) := by
  induction scripts with
  | nil => exact fun _ _ h => h
  | @both x y _ _ pair _ ih =>
    refine fun r u h => ih _ _
      (cond_split (RostersMatch k P) (pair.sameHat names hat) (fun fires => ?_) (fun _ => h))
    have started := pair.started (startable_of_same ok fires)
    show RostersMatch k P _ (u.start ⟨y.origin, y.body, 0⟩ (g y.origin))
    rw [pair.origin, starters]
    exact start_matches names h started.left started.right (f x.origin) 0 0
  | @left x _ _ spare _ ih =>
    refine fun r u h => ih _ _
      (cond_cases (fun x => RostersMatch k P x u) (fun fires => ?_) (fun _ => h))
    have idle := spare.idle (startable_of_same ok fires)
    show RostersMatch k P (r.start ⟨x.origin, x.body, 0⟩ (f x.origin)) u
    rw [idle.right.right]
    exact start_ghost h idle.left ⟨idle.right.left, spare.unawaited⟩ _ 0
  | right never _ _ => exact False.elim never

theorem startAll_unheard {hat : Hat} (f : Origin → Origin) (r : Roster) (scripts : List Script) :
    anyOf (fun s : Script => same s.hat hat) scripts = false → startAll hat f scripts r = r := by
  induction scripts with
  | nil => exact fun _ => rfl
  | cons _ rest ih =>
    exact fun h => Eq.trans (congrArg (startAll hat f rest) (cond_of_false (or_neither h).left))
      (ih (or_neither h).right)

theorem stopped_promised (status : Status) : status.isPromised = status.stopped.isPromised := by
  cases status <;> exact rfl

theorem killed_done {status : Status} {may : Bool} (h : status.isPromised = true → may = true)
    (never : may = false) : (!status.stopped.isDone) = false := by
  cases status with
  | promised _ _ => exact clash (h rfl) never
  | _ => exact rfl

theorem forgets_renamed (names : Names) (promised : Bool) (hat : Hat) :
    (hat.rename names).forgets promised = hat.forgets promised := by
  cases hat <;> exact rfl

/-- Where the plays drop threads at different times, each stopped thread becomes a ghost. -/
theorem stopOthers_matches (sound : k.Sound back) (h : RostersMatch k P r u) {me : Origin}
    {outside : Bool} (plays : k.scope.plays me = true) (ok : k.scope.stops me = true)
    (strict : k.scope.loose = false → P) (dropped : outside = true → P) :
    RostersMatch k P (r.stopOthers me outside) (u.stopOthers (me.rename k.names) outside) := by
  refine h.change fun _ _ lists => Aligned.change lists (fun x y pair => ?_)
    (fun _ ghost => cond_cases (FirstGhost k) (fun _ => ghost.killed) (fun _ => ghost))
    (fun _ ghost => cond_cases (SecondGhost k) (fun _ => ghost.killed) (fun _ => ghost))
  have sprites :
    same x.origin.sprite me.sprite = same y.origin.sprite (k.names.sprite me.sprite) := by
    rw [pair.origin]
    exact Eq.symm (same_renamed (oneToOne_of_undone sound.names.sprite) _ _)
  refine cond_split
    (fun a b => ThreadsMatch k P a b ∨ (FirstGhost k a ∧ SecondGhost k b))
    (and_congr sprites (or_congr rfl (not_congr (pair.sameOrigin sound.names me))))
    (fun hit => ?_) (fun _ => Or.inl pair)
  have together := fun alike : P => pair.change Flags.kill (fun _ => alike) rfl
    fun promised => pair.promises (Eq.trans (stopped_promised x.flags.status) promised)
  cases true_or_false k.scope.loose with
  | inr tight => exact Or.inl (together (strict tight))
  | inl loose =>
    cases or_either (and_right hit) with
    | inl out => exact Or.inl (together (dropped out))
    | inr other =>
      cases (sound.stops loose).others me x.origin plays ok pair.plays
        (eq_of_same (and_left hit)) with
      | inl own => exact absurd own (ne_of_same (false_of_not other))
      | inr forgets =>
        have stopped := forgets_still forgets (killed_done pair.promises)
        refine Or.inr ⟨Ghost.stopped loose rfl stopped, Ghost.stopped loose rfl ?_⟩
        show y.origin.hat.forgets (!y.flags.status.stopped.isDone) = true
        rw [pair.origin, Eq.symm pair.flags]
        exact Eq.trans (forgets_renamed k.names _ x.origin.hat) stopped

theorem serveAll_matches (sound : k.Sound back) {me : Origin} {outside : Bool}
    (plays : k.scope.plays me = true) (strict : k.scope.loose = false → P)
    (dropped : k.scope.stops me = true → outside = true → P) {xs ys : List Request}
    (requests : RequestsMatch k me xs ys) :
    ∀ r u, RostersMatch k P r u → RostersMatch k P (serveAll k.before.scripts me outside xs r)
      (serveAll k.after.scripts (me.rename k.names) outside ys u) := by
  induction requests with
  | nil => exact fun _ _ h => h
  | @both x y _ _ pair _ ih =>
    refine fun r u h => ih _ _ ?_
    rw [pair.left]
    have ok := pair.right
    cases x with
    | send m =>
      exact startAll_matches sound.names sound.scripts (Hat.message m) (and_left ok)
        (f := fun _ => me) (g := fun _ => me.rename k.names) (fun _ => rfl) r u h
    | stopOthers => exact stopOthers_matches sound h plays ok strict (dropped ok)
  | left dead _ ih =>
    refine fun r u h => ih _ _ ?_
    cases dead with
    | intro m unheard =>
      rw [unheard.left]
      exact Eq.mpr (congrArg (fun x => RostersMatch k P x u)
        (startAll_unheard (fun _ => me) r k.before.scripts unheard.right)) h
  | right never _ _ => exact False.elim never

theorem receivers_match (names : Undoes back k.names) (h : RostersMatch k P r u) (me : Origin) :
    ReceiversMatch k (r.receivers me) (u.receivers (me.rename k.names)) := by
  intro m ok
  have pairs : ∀ x y, ThreadsMatch k P x y →
      x.answers me m = y.answers (me.rename k.names) (k.names.message m) := by
    intro x y pair
    cases pair with
    | mk o starter _ _ _ _ _ _ _ =>
      exact and_congr (names.sameHat o.hat (Hat.message m)) (names.sameOrigin starter me)
  have lefts := fun x (ghost : FirstGhost k x) => ghost.unawaited (fun _ idle => idle.right m ok) me
  have rights := fun y (ghost : SecondGhost k y) =>
    ghost.unawaited (m := k.names.message m) (fun _ => False.elim) (me.rename k.names)
  exact congr_both
    (fun busy any => cond busy Receivers.busy (cond any Receivers.idle Receivers.gone))
    (Aligned.any h.listed
      (fun x y pair => and_congr (pairs x y pair) (congrArg Flags.busy pair.flags))
      (fun x ghost => and_of_left_false (lefts x ghost) _)
      (fun y ghost => and_of_left_false (rights y ghost) _))
    (Aligned.any h.listed pairs lefts rights)

end CertiBlock
