-- The headline theorems. ./axioms judges what this file prints.
import CertiBlock

#print axioms CertiBlock.cooperative_frame
#print axioms CertiBlock.variable_dead_store
#print axioms CertiBlock.visual_dead_store
#print axioms CertiBlock.visibility_dead_store
#print axioms CertiBlock.Examples.observed_window_changes_trace
#print axioms CertiBlock.Examples.observed_window_refused
#print axioms CertiBlock.Examples.lost_redraw_changes_trace
#print axioms CertiBlock.Examples.lost_redraw_meets_paper_rule
#print axioms CertiBlock.Examples.lost_redraw_refused
#print axioms CertiBlock.Examples.paced_first_frame
#print axioms CertiBlock.Examples.racing_first_frame
#print axioms CertiBlock.lens_tower
#print axioms CertiBlock.refines_refl
#print axioms CertiBlock.refines_trans
#print axioms CertiBlock.equal_cores
#print axioms CertiBlock.unstartable_script
#print axioms CertiBlock.unread_write
#print axioms CertiBlock.admissible_sound
#print axioms CertiBlock.deadStore_sound
#print axioms CertiBlock.singleDelta_sound
#print axioms CertiBlock.check_sound
#print axioms CertiBlock.end_to_end
