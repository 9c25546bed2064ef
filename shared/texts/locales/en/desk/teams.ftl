## Kinds of team

team-kind-area-dog = Area dog
team-kind-trailing-dog = Trailing dog
team-kind-line = Line of people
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
