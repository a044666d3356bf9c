-- In dependency order: ./check compiles them one by one from this list.
import CertiBlock.Basic
import CertiBlock.Syntax
import CertiBlock.Segment
import CertiBlock.Scheduler
import CertiBlock.Lens
import CertiBlock.Agreement
import CertiBlock.Simulation
import CertiBlock.Context
import CertiBlock.CooperativeFrame
import CertiBlock.Window
import CertiBlock.Cleanup
import CertiBlock.Delta
import CertiBlock.Check
import CertiBlock.Examples
import CertiBlock.Scratch
