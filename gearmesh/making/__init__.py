"""Cutting a wheel, and measuring it.

1. `solid`: how far a point stands off the wheel. `passes` lays a ball's passes over a tooth space, `cutter` lifts them
   until nothing gouges, and `machine` turns them into a machine's axes.
2. `points` reads what was measured. `projection` finds each point's flank, and `deviations` what they say of the wheel.
   `verdict` sets that beside the tolerances, and `as_made` gives the pair with those flanks.

All is in the wheel's own frame for a left-hand pinion, as the flanks are.
"""
