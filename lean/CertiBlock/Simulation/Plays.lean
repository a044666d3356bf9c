/-
The simulation: the two projects of a sound link play the same.
-/
import CertiBlock.Model.Lens
import CertiBlock.Simulation.Meet
import CertiBlock.Simulation.Sweeps

namespace CertiBlock

inductive MachinesMatch (k : Link) : Machine → Machine → Prop where
  | mk {a b : Store} {s u : Sweep} (redraw : Bool) (events : List Event) (frame swept : Nat) :
      k.stores a b → SweepsMatch k s u →
      MachinesMatch k ⟨a, redraw, events, s, frame, swept⟩ ⟨b, redraw, events, u, frame, swept⟩

variable {k : Link} {back : Names} {P : Prop} {a b : Store} {s u : Sweep} {xs ys : List Thread}

/-- Between sweeps, no thread has ended that one play could drop sooner than the other. -/
abbrev Swept (k : Link) := ListsMatch k (k.scope.loose = false)

theorem beginSweep_matches (threads : Swept k xs ys) (dropping : Bool) :
    SweepsMatch k (beginSweep xs dropping) (beginSweep ys dropping) :=
  ⟨⟨Aligned.nil, lists_weaken threads Or.inl, rfl⟩, fun _ => rfl, rfl,
    fun cleared => Bool.noConfusion cleared⟩

theorem survivors_match (h : SweepsMatch k s u) : Swept k s.survivors u.survivors := by
  refine Aligned.select h.roster.passed (fun x y pair => not_congr ?_)
    (fun x _ pair kept => pair.given fun over => ?_)
  rw [Eq.symm pair.flags]
  cases true_or_false x.flags.over with
  | inr going => exact Eq.trans (and_of_right_false _ going) (Eq.symm (and_of_right_false _ going))
  | inl over =>
    cases pair.dropped over with
    | inl tight => exact and_congr (h.dropping tight) rfl
    | inr both => exact and_congr (Eq.trans both.left (Eq.symm both.right)) rfl
  cases pair.dropped over with
  | inl tight => exact tight
  | inr both => exact clash (and_both both.left over) (false_of_not kept)

theorem applyInputs_matches (sound : k.Sound back) (inputs : List Input) :
    ∀ r v, RostersMatch k P r v →
      RostersMatch k P (applyInputs k.before.scripts inputs r)
        (applyInputs k.after.scripts inputs v) := by
  have empty : RostersMatch k P ⟨[], [], false⟩ ⟨[], [], false⟩ := ⟨Aligned.nil, Aligned.nil, rfl⟩
  have start := fun hat ok => startAll_matches (P := P) sound.names sound.scripts hat ok
    (f := fun own => own) (g := fun own => own) (fun _ => rfl)
  induction inputs with
  | nil => exact fun _ _ h => h
  | cons input _ ih =>
    refine fun r v h => ih _ _ ?_
    cases input with
    | flag => exact start Hat.flag rfl _ _ empty
    | stop => exact empty
    | key key => exact start (Hat.key key) rfl r v h
    | click place => exact start (Hat.click place) rfl r v h

theorem settle_promised (tick : Tick) {status : Status}
    (h : (status.settle tick).isPromised = true) :
    status.isPromised = true := by
  cases status with
  | promised _ _ => exact rfl
  | _ => exact h

theorem betweenFrames_matches (sound : k.Sound back) (tick : Tick) (threads : Swept k xs ys) :
    Swept k (betweenFrames k.before.scripts tick xs) (betweenFrames k.after.scripts tick ys) := by
  refine Aligned.select
    (RostersMatch.listed (P := k.scope.loose = false)
      (applyInputs_matches sound tick.inputs _ _ ⟨?_, Aligned.nil, rfl⟩))
    (fun _ _ pair => not_congr (congrArg Flags.killed pair.flags)) (fun _ _ pair _ => pair)
  exact Aligned.change threads
    (fun x _ pair => Or.inl (pair.change (Flags.settle tick)
      (fun over => pair.dropped (Eq.trans (Eq.symm (settle_over tick x.flags)) over)) rfl
      fun promised => pair.promises (settle_promised tick promised)))
    (fun _ ghost => ghost.settled tick) (fun _ ghost => ghost.settled tick)

theorem beginFrame_matches (sound : k.Sound back) (tick : Tick) (frame : Nat) {e f : List Event}
    (stores : k.stores a b) (events : e = f) (threads : Swept k xs ys) :
    MachinesMatch k (beginFrame k.before tick frame a e xs)
      (beginFrame k.after tick frame b f ys) := by
  cases events
  exact MachinesMatch.mk false e frame 0 (sound.computes.sensed tick.sensed a b stores)
    (beginSweep_matches (betweenFrames_matches sound tick threads) tick.monitored)

theorem endSweep_matches (sound : k.Sound back) (scenario : Scenario) {m n : Machine}
    (h : MachinesMatch k m n) :
    MachinesMatch k (m.endSweep k.world k.before scenario)
      (n.endSweep k.world k.after scenario) := by
  cases h with
  | mk redraw events frame swept stores sweeps =>
    have threads := survivors_match sweeps
    refine cond_related (MachinesMatch k)
      (and_congr (a := !redraw) rfl (and_congr sweeps.again rfl))
      (MachinesMatch.mk redraw events frame _ stores (beginSweep_matches threads false))
      (beginFrame_matches sound _ _ stores ?_ threads)
    refine congr_both (fun seen running => concat events [Event.frame seen running]) ?_
      (Aligned.any threads (fun _ _ pair => congrArg Flags.underWay pair.flags)
        (fun _ ghost => ghost.notUnderWay) (fun _ ghost => ghost.notUnderWay))
    rw [sound.computes.shown]
    exact look_matches sound.computes [] stores k.before.shown sound.computes.showable

theorem record_matches {m n : Machine} {o : Origin} {first second : State} (h : MachinesMatch k m n)
    (states : StatesMatch k o first second) (sweeps : SweepsMatch k s u) :
    MachinesMatch k (m.record first s) (n.record second u) := by
  cases h with
  | mk _ events frame swept _ _ =>
    show MachinesMatch k ⟨first.store, first.redraw, concat events first.events, s, frame, swept⟩ _
    rw [states.redraw, states.events]
    exact MachinesMatch.mk _ _ frame swept states.store sweeps

theorem turn_matches (sound : k.Sound back) (tick : Tick) {m n : Machine} {x y : Thread}
    (h : MachinesMatch k m n) (others : SweepsMatch k s u)
    (pair : ThreadsMatch k (DropAlike k s.dropping u.dropping) x y) :
    MachinesMatch k (m.turn k.world k.before tick x s) (n.turn k.world k.after tick y u) := by
  have machines := h
  have threads := pair
  cases h with
  | @mk a b _ _ redraw events frame swept stores _ =>
    cases pair with
    | mk o _ skipped flags plays levels _ _ _ =>
      have made := advance_matches sound plays (receivers_match sound.names others.roster o)
        (s := ⟨a, redraw, [], []⟩) (t := ⟨b, redraw, [], []⟩) ⟨stores, rfl, Aligned.nil, rfl⟩ levels
        tick.warpLimit skipped
      exact cond_related (MachinesMatch k) (c := flags.due swept) rfl
        (record_matches machines made.states (after_matches sound others threads made))
        (MachinesMatch.mk redraw events frame swept stores (endTurn_matches others threads))

theorem meet (sound : k.Sound back) (scenario : Scenario) (stores : k.stores a b) (redraw : Bool)
    (events : List Event) (frame swept : Nat) (todo : ListsMatch k P xs ys) :
    ∀ passed others cleared alike d e again more, (P → DropAlike k d e) →
      SweepsMatch k ⟨⟨passed, xs, cleared⟩, d, again⟩ ⟨⟨others, ys, alike⟩, e, more⟩ →
      Meet (MachinesMatch k) (Machine.step k.world k.before scenario)
        (Machine.step k.world k.after scenario)
        ⟨a, redraw, events, ⟨⟨passed, xs, cleared⟩, d, again⟩, frame, swept⟩
        ⟨b, redraw, events, ⟨⟨others, ys, alike⟩, e, more⟩, frame, swept⟩ := by
  have machines := fun s u => MachinesMatch.mk (s := s) (u := u) redraw events frame swept stores
  induction todo with
  | nil =>
    exact fun _ _ _ _ _ _ _ _ _ h =>
      Meet.both (endSweep_matches sound scenario (machines _ _ h))
  | both pair rest _ =>
    exact fun _ _ _ _ _ _ _ _ weaker h =>
      Meet.both (turn_matches sound (scenario frame) (machines _ _ h)
        (h.withTodo (lists_weaken rest weaker)) (pair.given fun over => weaker (pair.dropped over)))
  | @left x xs _ ghost rest ih =>
    intro passed _ cleared _ d _ again _ weaker h
    cases ghost.turn k.world k.before (scenario frame)
      ⟨a, redraw, events, ⟨⟨passed, x :: xs, cleared⟩, d, again⟩, frame, swept⟩
      ⟨⟨passed, xs, cleared⟩, d, again⟩ with
    | intro ended turn =>
      have next := endTurn_first (h.withTodo (lists_weaken rest weaker)) turn.left turn.right.left
      exact Meet.first turn.right.right (machines _ _ next)
        (ih _ _ _ _ _ _ _ _ (fun old => (weaker old).more (fun yes => or_of_left yes _) id) next)
  | @right y _ ys ghost rest ih =>
    intro _ others _ alike _ e _ more weaker h
    cases ghost.turn k.world k.after (scenario frame)
      ⟨b, redraw, events, ⟨⟨others, y :: ys, alike⟩, e, more⟩, frame, swept⟩
      ⟨⟨others, ys, alike⟩, e, more⟩ with
    | intro ended turn =>
      have next := endTurn_second (h.withTodo (lists_weaken rest weaker)) turn.left turn.right.left
      exact Meet.second turn.right.right (machines _ _ next)
        (ih _ _ _ _ _ _ _ _ (fun old => (weaker old).more id (fun yes => or_of_left yes _)) next)

theorem MachinesMatch.meet {m n : Machine} (h : MachinesMatch k m n) (sound : k.Sound back)
    (scenario : Scenario) :
    Meet (MachinesMatch k) (Machine.step k.world k.before scenario)
      (Machine.step k.world k.after scenario) m n := by
  cases h with
  | @mk _ _ s u redraw events frame swept stores sweeps =>
    exact match s, u, sweeps with
      | ⟨⟨_, _, _⟩, _, _⟩, ⟨⟨_, _, _⟩, _, _⟩, h =>
        CertiBlock.meet sound scenario stores redraw events frame swept h.roster.todo
          _ _ _ _ _ _ _ _ id h

theorem MachinesMatch.events {m n : Machine} (h : MachinesMatch k m n) : m.events = n.events := by
  cases h
  exact rfl

theorem simulation (sound : k.Sound back) : Equivalent k.world Lens.player k.after k.before := by
  have start := fun scenario : Scenario => beginFrame_matches (e := []) sound (scenario 0) 0
    sound.computes.saved rfl (Aligned.nil : Swept k [] [])
  have meets := fun scenario m n (h : MachinesMatch k m n) => h.meet sound scenario
  refine ⟨fun scenario steps => ?_, fun scenario steps => ?_⟩
  exact match follow (R := fun n m => MachinesMatch k m n) (play k.world k.after scenario)
      (play k.world k.before scenario) (fun _ => rfl) (fun _ => rfl) (start scenario)
      (fun n m h => (meets scenario m n h).flip) steps with
    | ⟨others, h⟩ => ⟨others, congrArg Observation.player (Eq.symm (MachinesMatch.events h))⟩
  exact match follow (R := MachinesMatch k) (play k.world k.before scenario)
      (play k.world k.after scenario) (fun _ => rfl) (fun _ => rfl) (start scenario)
      (meets scenario) steps with
    | ⟨others, h⟩ => ⟨others, congrArg Observation.player h.events⟩

end CertiBlock
