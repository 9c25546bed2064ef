## The console: direct and review

sector = Sector { $name }
sector-in-zone = in the { $percent } % zone
sector-outside-zones = outside the present zones
sectors-by-likelihood = Sectors, from the innermost zone out
teams = Teams
team = Team
no-teams = There is no team yet. Add those that are at hand, and page handlers in step 2.
guests-left = Guests who are out
guest-out-since = since { $time }
opened-at = Opened { $time }
closed-at = Closed { $time }
sectors-assigned = Sectors
walked-in-action = Walked in action
close-search = Close the search…
close-search-warning = The teams are released and the alarms stop.
keep-searching = Keep searching
live = Live
not-live = Not heard
participant-member = Handler
participant-vehicle = Vehicle
participant-walker = On foot
tracker-silent = The tracker has been silent for too long.
participant-guest = Guest
marks = Marks
task-assigned = assigned
task-started = started
task-finished = finished
show-guest-code = QR code for guests
guest-code-hint = Whoever scans this joins the search in their browser, and sees the description and the teams. The briefings carry it too.
renew-guest-code = Make a new code, and end this one
qr-code = QR code
link-is-local = This address works only on this computer. Open the console at the address that phones use, or set public_url.

## Coverage and the next task

view-probability = Probability
theme-tracks = Tracks
likelihood-0 = Over 3 % in 10 ha
likelihood-1 = 1 to 3 %
likelihood-2 = 0.3 to 1 %
likelihood-3 = 0.1 to 0.3 %
likelihood-4 = Under 0.1 %
legend-missed = Possibly missed
outside-sectors = Chance that they are outside all sectors: { $percent }
sector-probability = Chance that the person is here: { $percent }
sector-coverage = Probability of detection (POD): { $pod } · possibly missed: { $area }
sector-untouched = No track has come within reach of it.
sweep-width-assumed = Only a dog's sweep width is published. For other units, twice their reach is assumed.
hole = A hole of { $area }
hole-to-task = Make it a task
hole-warning = In { $name }, no track covers { $area } in one piece.
finish-anyway = Finish it anyway
send-to = Send to { $name }
suggestion-reasons = { $probability } likely to be here, { $rate } chance of a find an hour. { $walk } min to walk, { $hours } to search.
suggestion-again = Swept before, with a POD of { $pod }.
suggestion-limited = The team is of limited use here today.
suggestion-rest = The team will need a rest on the way.
no-suggestion = No free sector suits this team today within the 6 hours that it may be out.
shift-due-rest = Due a rest, after { $worked } of work.
shift-resting = Resting until { $time }.
shift-overdue = Out too long: { $out }.
shift-spent = Back after { $out } out. No more tasks today.
shift-fit = Worked { $worked }, out for { $out }.
legend-searched-pod = Searched, with its POD
legend-wind = Searched ground allows for wind (an estimate)
team-sent = { $team } is assigned to { $sectors }.
click-sector-for = { $team }: click a sector on the map to assign it.
teams-out = { $count ->
    [one] team out
   *[other] teams out
}
teams-need-you = { $count ->
    [one] needs attention
   *[other] need attention
}
column-task = Task
column-progress = Done
column-contact = Contact
column-battery = Battery
column-attention = State
contact-now = now
attention-report = Report
attention-silent = Not heard
attention-overdue = Overdue
attention-long-shift = Out too long
attention-risky = At risk
attention-battery = Low battery
attention-rest = Due a rest
attention-idle = No task
team-resting = resting
team-spent = done for today
team-arrives = due at { $time }
write-to-team = Write to the team
more-for-team = More suggestions, and its devices
take-back = Take back…
take-back-question = { $team }: take back { $sector }? The team is told at once.
take-back-confirm = Yes, take it back
sectors-finished = Sectors finished
chance-covered = Chance covered
chance-outside = Farther out
success-meaning = The probability of success (POS): how likely the work so far was to make a find.
outside-meaning = The chance that the person is beyond the planned sectors. It grows as they are searched with no find. A larger zone in step 1 adds sectors.
likeliest-sectors = Where the person most likely is
likeliest-meaning = The five with most chance per hectare. A searched sector keeps some.
more-sectors = Show more ({ $count } left)
selection = Selection
clear-selection = Clear the selection
click-team-to-assign = Click a team in the table to send it here.
choose-team = Choose a team
open-in-messages = Open in Messages
units-differ = Various
risky-question = { $team }: { $sectors } is marked risky. Is the team really to go there?
send-anyway = Send it anyway
holes-unknown = What the tracks have covered has not been worked out yet.
