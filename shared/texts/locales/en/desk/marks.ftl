## Marks in the log

log-mark-reporter = reported by { $name }
log-mark-earlier = time corrected to { $span } earlier
log-mark-later = time corrected to { $span } later
log-mark-shared = now shown to the teams
