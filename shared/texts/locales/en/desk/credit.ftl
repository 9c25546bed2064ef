pod-estimated = { $percent } (estimated)
sector-estimated = Estimated from a team's debrief, where no track tells.
sector-unplaced = The debrief does not say which part was left, so it may be anywhere in the hatching.
hole-warning-estimated = In { $name }, about { $area } is left by the debrief.
success-estimated = It rests in part on the teams' own estimates.
legend-estimated = Where a debrief says "most" or "part", all of its ground is hatched
