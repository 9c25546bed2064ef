## Marks in the log

log-mark-reporter = reported by { $name }
log-mark-earlier = time corrected to { $span } earlier
log-mark-later = time corrected to { $span } later
log-mark-shared = now shown to the teams

## Marks: the list and the banner

no-marks = No marks yet. Teams make them on their phones. Add here what they report by radio.
mark-add = Add a mark
marks-export = Export the marks
marks-export-hint = GPX is for the teams' receivers, so it leaves out marks that are ruled out or for commanders only.
legend-mark-shapes = A purple fan: where a dog's scent comes from. A dotted blue outline: where the phone was.
mark-look = Look at it
marks-more-waiting = { $count ->
    [one] 1 more is waiting
   *[other] { $count } more are waiting
}

## The form of a mark

mark-new-title = New mark
mark-correct-title = Correction of { $mark }
mark-place = Place
mark-pick = From the map
click-mark = Click where the mark is, or type its coordinates into the form.
mark-unsaved = Not saved yet
mark-from-last-seen = { $distance } from the last sighting
mark-text = Description
mark-bearing = The dog heads (°)
mark-wind = Wind from (°)
mark-directions-hint = A point of the compass, such as NW, will do. With no wind, a new mark takes the search's.
mark-team = Reporting team
mark-no-team = Someone else
mark-reporter = Who reported it
mark-at-team = Team's position at { $time }
mark-time = When
mark-needs-time = enter the whole date and time.
mark-private = For commanders only
mark-save = Save the mark
mark-is-far = This place is { $distance } from the last sighting. Check the coordinates.
mark-far-confirm = The place is right
mark-weight = Weight from 1 to 100
phone-given-as = The operator gives
phone-circle = A point and a radius
phone-mast = A mast and a beam
phone-mast-place = The mast's place
phone-radius = Radius (m)
phone-width = Beam width (°)
phone-nearest = Distance from (m)
phone-farthest = Distance to (m)
phone-time = When the phone was there

## The card of a mark

mark-judgement = The mark's state
mark-correct = Correct
mark-send-to-check = Send to check it
mark-send-another = Send another team
mark-checked-by = Being checked by
mark-team-free = no task
mark-team-busy = has a task
mark-check-instruction = Check: { $mark }

## Marks as sightings

mark-sighting-time = The person was here by
mark-into-plan = Add to the plan
mark-into-plan-hint = The zones will spread from here too. The last sighting stays where it is.
mark-in-plan = It is in the plan as a sighting of weight { $weight }.
mark-out-of-plan = Take out of the plan
mark-is-last-hint = Choose another last sighting in the step Plan.
make-last = Make it the last sighting
make-last-question = Move the last sighting by { $distance }? The teams will see the new place, and the record will measure from it.
make-last-confirm = Move the last sighting
sighting-from-mark = From the mark { $mark }
sighting-mark-withdrawn = The mark { $mark } no longer holds, but it still shapes the zones.

## Why a mark is refused

refusal-mark-kind = an SOS or a report of many casualties cannot be a numbered mark.
refusal-mark-needs-place = a mark needs a place. Click the map, or type coordinates.
refusal-mark-direction = a direction is from 0 to 360°, not { $degrees }°.
refusal-mark-weight = a weight is from 1 to 100.
refusal-mark-in-future = the mark's time is yet to come. Check the date.
refusal-mark-too-old = the mark's time is about a year or more before the search. Check the date.
refusal-mark-already-shared = the teams have this mark already, so it cannot be kept from them.
refusal-mark-state = a mark has no such state.
refusal-phone-radius = a phone's location must reach from { $least } to { $most } far.
refusal-beam-width = a beam's width is from 1 to 360°.
refusal-beam-range = the nearer distance from the mast must be less than the farther one, and not negative.
conflict-mark = Cancel the correction, look at { $mark }, and correct it again.
refusal-last-sighting-lost = the last sighting must count. To remove it or lower its weight, first make another sighting the last.
