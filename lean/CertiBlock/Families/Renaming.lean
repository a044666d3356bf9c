/-
Names and ids are only ever compared, so a one-to-one renaming changes nothing.
-/
import CertiBlock.Simulation.Fit

namespace CertiBlock

def Expr.rename (names : Names) (cell : Cell → Cell) : Expr → Expr
  | Expr.lit v => Expr.lit v
  | Expr.read c => Expr.read (cell c)
  | Expr.argument name => Expr.argument (names.parameter name)
  | Expr.op f a b => Expr.op f (rename names cell a) (rename names cell b)
  | Expr.ask query shelf key => Expr.ask query shelf (rename names cell key)

def renamingMap (names : Names) (cell : Cell → Cell) : Mapping :=
  ⟨names, cell, Expr.rename names cell, fun _ => Expr.rename names cell⟩

def Project.rename (names : Names) (cell : Cell → Cell) (p : Project) : Project :=
  { p with
    scripts := mapped (Script.map (renamingMap names cell)) p.scripts,
    saved := rekeyed cell p.saved,
    shown := mapped (Expr.rename names cell) p.shown,
    sensors := mapped cell p.sensors }

/-- Only variables are renamed: a sprite's visual cells have no names. -/
def sparesGates (cell : Cell → Cell) (gates : List (Cell × Cell)) : Bool :=
  every (fun pair : Cell × Cell => same (cell pair.fst) pair.fst && same (cell pair.snd) pair.snd)
    gates

def Renamed (cell : Cell → Cell) (s t : Store) : Prop := ∀ c, s c = t (cell c)

variable {cell : Cell → Cell} {s t : Store}

theorem Renamed.update (h : Renamed cell s t) (cells : OneToOne cell) (c : Cell) {u v : Value}
    (values : u = v) : Renamed cell (update s c u) (update t (cell c) v) :=
  fun d => cond_related Eq (Eq.symm (same_renamed cells c d)) values (h d)

theorem Renamed.gate (h : Renamed cell s t) (cells : OneToOne cell) (c : Cell)
    (gates : List (Cell × Cell)) : sparesGates cell gates = true →
      gateOpen s (gateIn c gates) = gateOpen t (gateIn (cell c) gates) := by
  induction gates with
  | nil => exact fun _ => rfl
  | cons pair _ ih =>
    exact fun ok => cond_related (fun x y => gateOpen s x = gateOpen t y)
      (Eq.trans (Eq.symm (same_renamed cells pair.fst c))
        (congrArg (fun d => same d (cell c)) (eq_of_same (and_left (and_left ok)))))
      (congrArg truthy (Eq.trans (h pair.snd) (congrArg t (eq_of_same (and_right (and_left ok))))))
      (ih (and_right ok))

theorem sense_renamed (cells : OneToOne cell) (values : Nat → Option Value) (sensors : List Cell) :
    ∀ position s t, Renamed cell s t →
      Renamed cell (sense values sensors position s)
        (sense values (mapped cell sensors) position t) := by
  induction sensors with
  | nil => exact fun _ _ _ h => h
  | cons c _ ih =>
    exact fun position _ _ h =>
      ih _ _ _ (h.update cells c (congrArg (fun old => orElse old (values position)) (h c)))

theorem Renamed.eval (h : Renamed cell s t) {names : Names} (parameters : OneToOne names.parameter)
    (w : World) (p : Project) (arguments : Table) (e : Expr) :
    e.eval ⟨w, p, arguments⟩ s
      = (e.rename names cell).eval ⟨w, p.rename names cell, rekeyed names.parameter arguments⟩
        t := by
  induction e with
  | lit _ => exact rfl
  | read c => exact h c
  | argument name => exact Eq.symm (lookup_rekeyed parameters name arguments)
  | op f _ _ iha ihb => exact congr_both (w.operator f) iha ihb
  | ask query shelf _ ih => exact congrArg (answer (shelfOf p.media shelf) query) ih

/-- Sprites, scripts, messages, custom blocks, their inputs and variables, all at once. -/
theorem one_to_one_renaming (w : World) (p : Project) {names back : Names}
    (undone : Undoes back names)
    (cells : OneToOne cell) (gates : sparesGates cell w.gates = true) :
    Equivalent w Lens.player (p.rename names cell) p :=
  let k : Link := ⟨w, p, p.rename names cell, renamingMap names cell,
    Scope.free (fun _ => true) (fun _ _ => true) (fun _ => true), Renamed cell⟩
  have parameters := oneToOne_of_undone undone.parameter
  simulation (k := k)
    ⟨undone,
      { expr := fun e arguments _ _ _ h => Renamed.eval h parameters w p arguments e,
        write := fun c e arguments _ _ _ h =>
          Renamed.update h cells c (Renamed.eval h parameters w p arguments e),
        gate := fun c _ _ _ _ h => Renamed.gate h cells c w.gates gates,
        saved := fun c => Eq.symm (lookup_rekeyed cells c p.saved),
        sensed := fun values => sense_renamed cells values p.sensors 0,
        shown := rfl,
        showable := every_of_all (fun _ => rfl) _ },
      aligned_mapped (ok := fun _ => true)
        (fun s _ => Fits.mapped (k := k)
          (fits_free (within_free (fun _ => rfl) (fun _ _ => rfl) _ _ s.body) (owned_always s)))
        p.scripts (every_of_all (fun _ => rfl) _),
      fun loose => Bool.noConfusion loose⟩

/-- Giving one thing a name that nothing else has is an exchange of the two names. -/
def swap (a b n : Nat) : Nat := cond (same n a) b (cond (same n b) a n)

theorem swap_twice (a b n : Nat) : swap a b (swap a b n) = n := by
  refine cond_cases (fun m => swap a b m = n) (fun first => ?_) fun notFirst =>
    cond_cases (fun m => swap a b m = n) (fun second => ?_) fun notSecond =>
      Eq.trans (cond_of_false notFirst) (cond_of_false notSecond)
  exact cond_cases (fun m => m = n) (c := same b a)
    (fun equal => Eq.trans (eq_of_same equal) (Eq.symm (eq_of_same first)))
    fun _ => Eq.trans (cond_of_true (same_of_eq rfl)) (Eq.symm (eq_of_same first))
  exact Eq.trans (cond_of_true (same_of_eq rfl)) (Eq.symm (eq_of_same second))

inductive NameKind where
  | sprite
  | script
  | message
  | procedure
  | parameter
  | cell
  deriving DecidableEq

def swapIn (kind : NameKind) (a b : Nat) (other : NameKind) : Nat → Nat :=
  cond (same kind other) (swap a b) fun n => n

theorem swapIn_twice (kind : NameKind) (a b : Nat) (other : NameKind) :
    ∀ n, swapIn kind a b other (swapIn kind a b other n) = n :=
  cond_cases (fun f : Nat → Nat => ∀ n, f (f n) = n) (fun _ => swap_twice a b) fun _ _ => rfl

def Names.ofKinds (f : NameKind → Nat → Nat) : Names :=
  ⟨f NameKind.sprite, f NameKind.script, f NameKind.message, f NameKind.procedure,
    f NameKind.parameter⟩

def Project.swap (p : Project) (kind : NameKind) (a b : Nat) : Project :=
  p.rename (Names.ofKinds (swapIn kind a b)) (swapIn kind a b NameKind.cell)

theorem swap_names (w : World) (p : Project) {kind : NameKind} {a b : Nat}
    (gates : sparesGates (swapIn kind a b NameKind.cell) w.gates = true) :
    Equivalent w Lens.player (p.swap kind a b) p :=
  have twice := swapIn_twice kind a b
  one_to_one_renaming w p (back := Names.ofKinds (swapIn kind a b))
    ⟨twice _, twice _, twice _, twice _, twice _⟩ (oneToOne_of_undone (twice NameKind.cell)) gates

end CertiBlock
