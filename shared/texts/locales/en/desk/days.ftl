## Daylight

daylight-and-command = Daylight and command
light-left = Daylight left { $time }
dark-left = Dark for { $time } more
polar-day = The sun does not set
polar-night = The sun does not rise
sunset-at = sunset { $time }
sunrise-at = sunrise { $time }
log-sunset = The sun has set. Advice now allows for the dark.
log-sunrise = The sun has risen. Advice no longer allows for the dark.

## Urgency

urgency-proposed = Proposed as urgent: { $factors }
urgency-proposed-hint = It follows from age, health, hours gone and the season, and counts once you confirm it.
urgency-confirm = Confirm these
urgency-reject = They do not apply

## Periods and the command

commanded-by = in command: { $name }
periods = Periods
period-running = since { $time }
period-reopened = closing taken back
suspend-search = Suspend the search…
suspend-heading = Suspend the search
suspend-hint = The teams are told to come in. Their tasks are taken back and can still be debriefed, and their trails stop. Messages and SOS go on working.
suspend-until = Work goes on at (optional)
suspend-confirm = Yes, suspend it
suspend-change-time = Change the time to go on…
suspend-save-time = Tell the teams
suspended-badge = Suspended
suspended-since = The search has been suspended since { $time }.
suspended-not-back = Not reported back yet:
suspended-is-back = { $name }: note return
resume-search = Resume the search…
resume-heading = Start period { $number }
resume-hint = The teams are told. Trackers record again at once, and each phone once its owner goes on duty.
resume-confirm = Yes, resume it
hand-command-over = Hand over the command…
hand-command-heading = Hand over the command
hand-command-hint = The teams are told, and the new commander becomes the contact on their phones and on new briefings.
hand-command-confirm = Yes, hand it over
commander-name = Commander
commander-phone = The number for the teams to call
tell-suspended = The search is suspended. Go back to the meeting point and report there. Your phone stops recording your trail; SOS still works.
tell-resumed = The search has resumed. If you are taking part, set your status to On duty or In action.
tell-new-commander = { $name } is now in command, phone { $phone }.
tell-reopened = The closing has been taken back, and the search goes on. Check your task, and set your status to In action when you search.
log-suspended = Search suspended
log-suspended-until = Search suspended until { $time }
log-resumed = Search resumed: period { $number }, in command: { $name }
log-handed-over = Command handed over
refusal-resumes-in-past = the time to go on has already passed. Is it the right day?
refusal-resumes-too-late = the time to go on is more than { $count } days ahead
refusal-commander-name = the commander's name is missing
refusal-commander-phone = the teams need the commander's phone number
refusal-other-commander = { $name } is in command now.
refusal-too-many-periods = a search can have up to { $count } periods

## Correcting a closing

correct-closing = Correct the outcome…
correct-closing-confirm = Save the correction
correct-closing-hint = The log keeps the old outcome beside the new one.
unlikely-correction-answer = It is right, save it
reopen-search = Take the closing back…
reopen-with-teams = Open the search again? Its outcome is withdrawn. Work stopped less than { $count } minutes ago, so the teams are told to carry on.
reopen-without-teams = Open the search again? Its outcome is withdrawn. The teams may be at home by now, so they are stood down, and you call out those you need.
reopen-confirm = Yes, open it again
log-closing-corrected = Outcome corrected
log-reopened = Closing taken back. The outcome was: { $outcome }
refusal-not-closed = The search is running again, so it has no outcome.
refusal-other-outcome = The outcome has been corrected meanwhile. Cancel, and look at it first.
case-number = Case number
case-narrative = Narrative for the final report
case-narrative-hint = What was reported, what was decided and why, and how it ended

## The log

log-filter-topic = Show
log-filter-words = Find in the log
log-no-match = No entry matches. Try fewer words, or show everything.
log-topic-all = Everything
log-topic-command = Command and notes
log-topic-plan = The plan
log-topic-teams = Teams and call-outs
log-topic-tasks = Tasks and tracks
log-topic-messages = Marks and messages
log-topic-casualties = Casualties
changed-yes = yes
changed-no = no
changed-category = Category
changed-percent = Widest zone
changed-weights = Sightings' weights
changed-sighting-times = Sightings' times
changed-wedge = Wedge
changed-deadline = Hours to finish in
changed-setting = Kind of incident
changed-group = Group
