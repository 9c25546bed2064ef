task-give = Give a task…
task-give-to = A task for { $team }
task-give-send = Give the task
task-kind-label = Kind of task
task-kind-name = { $kind ->
    [sector] Sector
    [route] Route
    [place] Place
    [post] Post
   *[trail] Trail
}
task-pick = { $kind ->
    [sector] Click a sector on the map.
    [route] Click a line task on the map, or draw a new one.
    [place] Click the place to check on the map, or type it.
    [post] Click the post on the map, or type it.
   *[trail] Click the start of the trail on the map, or type it.
}
task-coordinates = Coordinates
task-risky = Marked as risky: { $names }
task-give-risky = Give it despite the risk
task-instruction = Instruction
task-back-by = Back by
task-in-hours = In { $count } h
task-later = 30 min later
task-progress = State
task-note-start = Has started
task-late = overdue
task-taken-back = taken back
task-handed-on = handed on to { $team }
task-hand-on-to = Hand on to
task-hand-on = Hand on
task-hand-on-risky = Hand on despite the risk
task-choose-team = Choose a team
task-given-at = given { $time }
task-started-at = started { $time }
task-ended-at = ended { $time }
task-show-mark = Show its mark
tasks-all = All tasks ({ $count })
tasks-without-debrief = Without a debrief ({ $count })
tasks-remarks = Left or dangerous
debrief-correct = Correct the debrief…
debrief-save = Save the debrief
debrief-not-drawn = draw the covered ground on the map first
click-covered = Click the corners of the ground that the team has covered.
debrief-unanswered = answer the questions above the remarks first
debrief-meanwhile = { $name } has debriefed this task meanwhile: { $answers }
debrief-replace = Replace it with mine
covered-drawn = Drawn
debrief-draw = Draw an area
debrief-drop-drawing = Remove the drawing
debrief-outlines = { $count ->
    [one] One area is drawn.
   *[other] { $count } areas are drawn.
}
debrief-of-ground = { $covered ->
    [all] all covered
    [most] most covered
    [part] part covered
    [drawn] covered as drawn
   *[unknown] not known how much was covered
}, estimated POD { $pod }
debrief-of-post = estimated POD { $pod }
trail-yes = Yes
trail-taken = the dog took up the trail
trail-not-taken = the dog took up no trail
trail-leads = it leads { $direction }
trail-ends-at = it ends at { $place }
trail-bearing = Direction (° from north)
trail-end-field = Where it ends (click the map, or type)
trail-bearing-range = a trail's direction must be from 0 to 360 degrees
trail-end-from-start = End: { $distance } to the { $direction } of the start.
trail-narrow = Narrow the zones this way…
trail-narrow-question = Keep the zones to 90° around { $direction } from the last sighting? If the person turned, the search will miss them.
trail-narrow-confirm = Yes, narrow them
task-quoted = “{ $words }”
log-task-given = given, at { $place }
log-task-instruction = instruction
log-task-back-by = back by
log-task-debrief = debrief
log-task-late-debrief = an earlier debrief has come late, and does not count: { $answers }
refusal-same-team = this team has the task already
refusal-back-by-past = the time to be back has already passed
refusal-back-by-far = the time to be back is more than { $hours } hours away; check the date
refusal-task-far = the place is { $distance } from the search; check the coordinates
refusal-task-over = The task has ended.
refusal-instruction-changed = The instruction now says: “{ $text }”
refusal-debriefed = { $name } has entered a debrief of this task.
refusal-debrief-pod = the estimated POD must be from 0 to { $most }
refusal-no-ground = covered ground can be drawn only for a sector or a route
refusal-many-corners = a drawing may have at most { $limit } corners
refusal-few-corners = each drawn area needs three corners or more
refusal-drawn-elsewhere = the drawing covers no part of { $name }
refusal-no-trail = only the task of following a trail has a trail's direction and end
