/-
Matching sweeps stay so when a thread takes its turn.
-/
import CertiBlock.Simulation.Rosters

namespace CertiBlock

/-- The two plays are sure to drop the same threads, ghosts aside. -/
def DropAlike (k : Link) (first second : Bool) : Prop :=
  k.scope.loose = false ∨ (first = true ∧ second = true)

structure SweepsMatch (k : Link) (s u : Sweep) : Prop where
  roster : RostersMatch k (DropAlike k s.dropping u.dropping) s.roster u.roster
  dropping : k.scope.loose = false → s.dropping = u.dropping
  again : s.again = u.again
  cleared : s.roster.cleared = true → DropAlike k s.dropping u.dropping

variable {k : Link} {back : Names} {P : Prop} {s u : Sweep} {x y : Thread}

theorem DropAlike.more {a b c d : Bool} (h : DropAlike k a b) (first : a = true → c = true)
    (second : b = true → d = true) : DropAlike k c d :=
  match h with
  | Or.inl tight => Or.inl tight
  | Or.inr both => Or.inr ⟨first both.left, second both.right⟩

theorem SweepsMatch.withTodo (h : SweepsMatch k s u) {xs ys : List Thread}
    (todo : ListsMatch k (DropAlike k s.dropping u.dropping) xs ys) :
    SweepsMatch k ⟨⟨s.roster.passed, xs, s.roster.cleared⟩, s.dropping, s.again⟩
      ⟨⟨u.roster.passed, ys, u.roster.cleared⟩, u.dropping, u.again⟩ :=
  ⟨⟨h.roster.passed, todo, h.roster.cleared⟩, h.dropping, h.again, h.cleared⟩

theorem endTurn_matches (h : SweepsMatch k s u) (pair : ThreadsMatch k P x y) :
    SweepsMatch k (s.endTurn x) (u.endTurn y) :=
  have over := congrArg Flags.over pair.flags
  have more := fun old : DropAlike k s.dropping u.dropping =>
    old.more (fun yes => or_of_left yes x.flags.over) (fun yes => or_of_left yes y.flags.over)
  ⟨⟨Aligned.append (lists_weaken h.roster.passed more)
      (cond_related (ListsMatch k _)
        (or_congr h.roster.cleared (congrArg Flags.replaced pair.flags))
        Aligned.nil
        (Aligned.both
          (pair.given fun ended =>
            Or.inr ⟨or_of_right _ ended, or_of_right _ (Eq.trans (Eq.symm over) ended)⟩)
          Aligned.nil)),
    lists_weaken h.roster.todo more, h.roster.cleared⟩,
    fun tight => or_congr (h.dropping tight) over,
    or_congr h.again (congrArg Flags.busy pair.flags), fun cleared => more (h.cleared cleared)⟩

theorem endTurn_first (h : SweepsMatch k s u) (ghost : FirstGhost k x)
    (over : x.flags.over = true) : SweepsMatch k (s.endTurn x) u :=
  have more := fun old : DropAlike k s.dropping u.dropping =>
    old.more (fun yes => or_of_left yes x.flags.over) id
  ⟨⟨Aligned.appendLeft (lists_weaken h.roster.passed more)
      (cond_cases (fun xs => ListsMatch k _ xs []) (fun _ => Aligned.nil)
        (fun _ => Aligned.left ghost Aligned.nil)),
    lists_weaken h.roster.todo more, h.roster.cleared⟩,
    fun tight => clash ghost.loose tight,
    Eq.trans (or_of_right_false s.again (unless_over over _)) h.again,
    fun cleared => more (h.cleared cleared)⟩

theorem endTurn_second (h : SweepsMatch k s u) (ghost : SecondGhost k y)
    (over : y.flags.over = true) : SweepsMatch k s (u.endTurn y) :=
  have more := fun old : DropAlike k s.dropping u.dropping =>
    old.more id (fun yes => or_of_left yes y.flags.over)
  ⟨⟨Aligned.appendRight (lists_weaken h.roster.passed more)
      (cond_cases (ListsMatch k _ []) (fun _ => Aligned.nil)
        (fun _ => Aligned.right ghost Aligned.nil)),
    lists_weaken h.roster.todo more, h.roster.cleared⟩,
    fun tight => clash ghost.loose tight,
    Eq.trans h.again (Eq.symm (or_of_right_false u.again (unless_over over _))),
    fun cleared => more (h.cleared cleared)⟩

theorem obey_matches (names : Undoes back k.names) (h : SweepsMatch k s u)
    (pair : ThreadsMatch k (DropAlike k s.dropping u.dropping) x y) (signal : Signal)
    (may : signal.promises = true → k.scope.promises x.origin = true) :
    SweepsMatch k (s.obey x signal) (u.obey y signal) := by
  cases signal with
  | goOn => exact h.withTodo (Aligned.both pair h.roster.todo)
  | endTurn status =>
    exact endTurn_matches h
      (pair.change (Q := True) (fun f => { f with status := status }) (fun _ => True.intro) rfl may)
  | stopAll =>
    have alike : DropAlike k true true := Or.inr ⟨rfl, rfl⟩
    refine ⟨⟨Aligned.nil, Aligned.append ?_ (lists_weaken h.roster.todo fun _ => alike), rfl⟩,
      fun _ => rfl, h.again, fun _ => alike⟩
    rw [pair.origin]
    exact Aligned.select h.roster.passed
      (fun _ _ other => and_congr (not_congr h.roster.cleared) (other.sameOrigin names x.origin))
      (fun _ _ other _ => other.given fun _ => alike)

theorem restarts_match (sound : k.Sound back) {me : Origin} (plays : k.scope.plays me = true)
    {xs ys : List Request} (requests : RequestsMatch k me xs ys) :
    anyOf (Request.restarts k.before.scripts me) xs
      = anyOf (Request.restarts k.after.scripts (me.rename k.names)) ys := by
  refine Aligned.any requests (fun a b pair => ?_) (fun a dead => ?_)
    (fun _ never => False.elim never)
  rw [pair.left]
  have ok := pair.right
  cases a with
  | stopOthers => exact rfl
  | send m =>
    exact sound.scripts.any
      (fun c _ both => and_congr (both.sameHat sound.names (Hat.message m))
        (Eq.trans (sound.names.sameOrigin c.origin me)
          (congrArg (fun o => same o (me.rename k.names)) (Eq.symm both.origin))))
      (fun _ spare => false_unless fun yes =>
        clash (Eq.trans (congrArg k.scope.plays (eq_of_same (and_right yes))) plays)
          (spare.idle (startable_of_same (hat := Hat.message m) (and_left ok)
            (and_left yes))).right.left)
      (fun _ never => False.elim never)
  cases dead with
  | intro m unheard =>
    rw [unheard.left]
    exact anyOf_narrower (fun c : Script => same c.origin me) k.before.scripts unheard.right

/-- A script that may stop others never restarts itself. -/
theorem stopper_stays (rule : k.scope.StopsUnseen) {me : Origin} (stops : k.scope.stops me = true)
    {xs ys : List Request} (requests : RequestsMatch k me xs ys) :
    anyOf (Request.restarts k.before.scripts me) xs = false := by
  induction requests with
  | nil => exact rfl
  | @both a _ _ _ pair _ ih =>
    refine or_congr (b := false) (d := false) ?_ ih
    have ok := pair.right
    cases a with
    | stopOthers => exact rfl
    | send m =>
      exact false_unless fun yes =>
        match anyOf_found k.before.scripts yes with
        | ⟨_, own⟩ => rule.itself me m stops (and_right ok)
          (Eq.trans (congrArg Origin.hat (Eq.symm (eq_of_same (and_right own))))
            (eq_of_same (and_left own)))
  | left dead _ ih =>
    refine or_congr (b := false) (d := false) ?_ ih
    cases dead with
    | intro m unheard =>
      rw [unheard.left]
      exact anyOf_narrower (fun c : Script => same c.origin me) k.before.scripts unheard.right
  | right never _ _ => exact False.elim never

theorem startAll_cleared (hat : Hat) (f : Origin → Origin) (scripts : List Script) :
    ∀ r, (startAll hat f scripts r).cleared = r.cleared := by
  induction scripts with
  | nil => exact fun _ => rfl
  | cons _ _ ih =>
    intro r
    let Kept := fun next : Roster => next.cleared = r.cleared
    exact Eq.trans (ih _) (cond_cases Kept
      (fun _ => cond_cases Kept (fun _ => rfl) fun _ => cond_cases Kept (fun _ => rfl) fun _ => rfl)
      fun _ => rfl)

theorem serveAll_cleared (scripts : List Script) (me : Origin) (outside : Bool)
    (requests : List Request) :
    ∀ r, (serveAll scripts me outside requests r).cleared = r.cleared := by
  induction requests with
  | nil => exact fun _ => rfl
  | cons request _ ih =>
    refine fun r => Eq.trans (ih _) ?_
    cases request with
    | send _ => exact startAll_cleared _ _ scripts r
    | stopOthers => exact rfl

theorem serve_matches (sound : k.Sound back) (h : SweepsMatch k s u)
    (pair : ThreadsMatch k (DropAlike k s.dropping u.dropping) x y) {a b : Progress}
    (made : ProgressMatches k x.origin a b) (replaced : Bool)
    (stays : replaced = true → k.scope.loose = true → k.scope.stops x.origin = false) :
    SweepsMatch k (s.serve k.before x a replaced) (u.serve k.after y b replaced) := by
  have outside : k.scope.stops x.origin = true → (s.roster.cleared || replaced) = true →
      DropAlike k s.dropping u.dropping := fun stops out =>
    match or_either out with
    | Or.inl cleared => h.cleared cleared
    | Or.inr yes => Or.inl (false_unless fun loose => clash stops (stays yes loose))
  cases pair with
  | mk o starter _ flags plays _ dropped _ promised =>
    cases made with
    | @mk first second _ _ skipped signal states levels may =>
      refine obey_matches sound.names
        (s := ⟨serveAll _ o (s.roster.cleared || replaced) first.requests s.roster, s.dropping,
          s.again⟩)
        (u := ⟨serveAll _ _ (u.roster.cleared || replaced) second.requests u.roster, u.dropping,
          u.again⟩)
        ?_
        (ThreadsMatch.mk o starter skipped ⟨flags.status, flags.killed, replaced⟩ plays levels
          dropped stays promised) signal may
      refine ⟨?_, h.dropping, h.again,
        fun cleared => h.cleared (Eq.trans (Eq.symm (serveAll_cleared _ _ _ _ s.roster)) cleared)⟩
      rw [Eq.symm h.roster.cleared]
      exact serveAll_matches sound plays Or.inl outside states.requests _ _ h.roster

theorem ProgressMatches.states {o : Origin} {a b : Progress} (h : ProgressMatches k o a b) :
    StatesMatch k o a.state b.state := by
  cases h with
  | mk _ _ states _ _ => exact states

theorem after_matches (sound : k.Sound back) (h : SweepsMatch k s u)
    (pair : ThreadsMatch k (DropAlike k s.dropping u.dropping) x y) {a b : Progress}
    (made : ProgressMatches k x.origin a b) :
    SweepsMatch k (s.after k.before x a) (u.after k.after y b) := by
  show SweepsMatch k _ (u.serve k.after y b
    (y.flags.replaced || anyOf (Request.restarts k.after.scripts y.origin) b.state.requests))
  rw [pair.origin, Eq.symm pair.flags,
    Eq.symm (restarts_match sound pair.plays made.states.requests)]
  refine serve_matches sound h pair made _ fun yes loose => false_unless fun stops => ?_
  cases or_either yes with
  | inr new => exact clash new (stopper_stays (sound.stops loose) stops made.states.requests)
  | inl old =>
    cases pair with
    | mk _ _ _ _ _ _ _ calm _ => exact clash stops (calm old loose)

end CertiBlock
