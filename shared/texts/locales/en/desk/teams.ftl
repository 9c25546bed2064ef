## Kinds of team

team-kind-area-dog = Area dog
team-kind-trailing-dog = Trailing dog
team-kind-line = Line search
team-kind-hasty = Hasty team on foot
team-kind-rider = Rider
team-kind-quad = Quad
team-kind-patrol = Patrol in a car
team-kind-drone = Drone
team-kind-thermal-drone = Thermal drone
team-kind-helicopter = Helicopter
team-kind-boat = Boat
team-kind-diver = Diver

## A team's profile

team-name = Team's name
kind-of-team = Kind
team-heads = People
team-leader = Leader
team-phone = Leader's phone
team-organisation = Organisation
team-channel = Own radio channel
team-check-in-min = Check-in every (min)

## The log

log-team-added = added as { $kind }, { $count ->
    [one] 1 person
   *[other] { $count } people
}
log-team-source-added = now carries { $name }
log-team-source-removed = no longer carries { $name }
log-team-checked-in = checked in
log-team-is-at = is at { $place }
log-team-back-in = to be back in { $minutes } min
log-team-back = is back
log-team-rejoined = is in the search again

## The server's refusals

refusal-team-name = a team needs a name
refusal-team-heads = a team has from 1 to { $most } people
refusal-team-check-in = a team checks in every { $least } to { $most } minutes
refusal-team-exists = the search already has a team named { $team }
refusal-team-has-left = { $team } has left the search
refusal-team-cannot-rejoin = { $team } can only come back by a new page or the guests' code
refusal-team-far = this place is { $distance } from the last sighting, so check the coordinates
refusal-team-back-by = the time to be back must lie within the next { $hours } hours
refusal-source-not-joined = a phone must join the search before it can go with a team
refusal-source-is-team = { $team } is a whole team, and not one phone or tracker
refusal-source-has-task = { $team } has a task, so take that back first
refusal-source-has-worked = { $team } has already searched as a team of its own, and that stays in the record
refusal-last-source = this is the last phone of { $team }, so stand the team down instead
refusal-founder-stays = { $team } cannot lose the source that founded it
refusal-too-many-sources = a team can carry up to { $count } phones and trackers

## Adding and editing

add-team = Add a team
new-team = New team
add-team-confirm = Add to the search
edit-team = Edit the team
save-team = Save the team
team-device = Phone or tracker
team-no-device = None, only a radio
team-number-range = { $what }: enter a whole number from { $least } to { $most }.
team-people = { $count ->
    [one] 1 person
   *[other] { $count } people
}
team-on-channel = channel { $channel }
stand-down-by-radio-question = { $name }: stand the team down? Its tasks are taken back. It has no phone with the app, so tell it yourself.
former-teams = Teams that have left
rejoin-team = Bring back
at-hand-hint = The numbers come from the teams in the search. Type over one to try another, and empty it to count again.

## Sources

team-sources = Where its position comes from
give-device = Give it a phone or a tracker
choose-device = Choose…
no-free-device = No phone or tracker is free. Let one of the team scan the guests' code, and then choose their phone here.
add-team-track = Add a receiver's file
detach-source = Detach { $name }
detach-source-question = { $name }: detach from the team? It becomes a team of its own, and takes its whole trail along. Ground that it has walked and that this team debriefs then counts twice.
detach-source-confirm = Yes, detach

## Check-ins and the time to be back

team-checked-in = Note a check-in
team-is-here = They are here…
click-team-position = { $team }: click where the team is, or type its coordinates or a place into the search box.
check-in-due = Next by { $time }
check-in-was-due = Was due at { $time }
team-back-by = Be back by
team-back-by-form = h:mm
team-back-at = back by { $time }
team-is-back = They are back
back-by-unreadable = "{ $time }" is no time of day. Write it as 1:30.
back-by-has-passed = { $time } has already passed. Enter a later time to be back.
attention-check-in = Call due
overdue-check-in = { $team } should have checked in by { $time }
overdue-return = { $team } should have been back by { $time }
overdue-last-contact = Last contact { $age }
overdue-no-contact = No contact so far
extend-back-by = 30 min more
mute-overdue = Mute for 10 minutes
