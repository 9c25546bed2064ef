## The console: plan

no-regions = There is no map yet. On the server, build one with “stopa region import”; it appears here by itself.
where-last-seen = Where was the person last seen?
undo = Undo
undo-must-wait = Your last change is still being saved. You can undo it once it is.
who-is-missing = Who is missing?
plan-hint = With these two answers, the zones and sectors appear.
plan-needs-place = Now choose the place from the list, or click it on the map.
planning = Computing zones and sectors…
line-task-count = { $count ->
    [one] 1 line task
   *[other] { $count } line tasks
}
plan-summary = { $count ->
    [one] 1 sector
   *[other] { $count } sectors
}, { $area }
zones-table = The zones in figures
zone = Zone
zone-radius = Reaches
zone-area = Area
zones-hint = A zone reaches its distance only along the easiest route, so its percent is an upper bound.
notice-start-moved = The place is impassable or enclosed, so the walk starts { $distance } from it.
notice-unreachable = No route leads as far as the { $percent } % distance. That zone is all that can be reached.
notice-leaves-region = From { $percent } % on, the zones are cut off by the edge of the map. The person may be beyond it.
notice-elevation-gap = The elevation model has a gap inside the zones. Heights there are estimated.
search-title = Name of the search
search-kind = Kind of search
go-to-call-out = Next: call out handlers
where-last-seen-hint = Click the map, or type 50.736, 15.740
click-last-seen = Type or click where the person was last seen.

## Zones

tab-zones = Zones
tab-resources = Resources
tab-print = Print
percent = Out to where { $percent } % of such people are found
bad-coordinates = These coordinates cannot be read. Examples: 50.736, 15.740 · 33U 552220 5620730 · 33UWS 52220 20730 · -641000 -984000
number-range = { $what }: type a number from { $least } to { $most }.
sighting = Sighting
sighting-place = Coordinates, or drag it on the map
sighting-left-out = left out
remove-sighting = Remove sighting { $number }
time-to-come = { $time } is yet to come. Check the date.
category-in-use = Who is missing: { $category }
add-sighting = Add a sighting
point = Point
line = Line
weight = Weight
weight-range = Weight, from 0 to 100
least-weight = Leave out sightings that weigh less than
when = When?
from = From
until = Until
study = Distances by
study-lsom = LSOM
study-hill = Hill
study-uk = UK
study-own = Own
study-lacks-row = The study { $study } has no distances for “{ $category }”, so the plan has not changed.
use-lsom = Use LSOM
own-distances = Metres for 10 %, 20 % and so on
direction-all = Direction: all round
direction-one = Direction: one way only
use-wedge = Search only one way
bearing = Bearing (°)
bearing-hint = With no bearing, the last sighting and the one before it, or else after it, give the direction.
wedge-width = Width (°)
wedge-warning = All ground outside the wedge is left out. If the person turned, the search will miss them.
use-current-tables = Plan again with the present tables
study-cases = Past cases
study-case-count = Cases behind this row: { $count }. With fewer than about 30, it is a rough guide.

## Sectors

sector-not-started = Not started
sector-in-progress = In progress
sector-finished = Finished
sector-risky = Risky, not searchable
advice-aircraft = Drone or helicopter
advice-line = Line search
advice-dog = Dog
advice-water = Boat or diver
advice-other = Other
choose-sector-to-change = Click a sector to mark, split or merge it.
select-several = Select several (or hold Ctrl)
split-by-line = Split by a line
split-along-way = Split along a way
other-splits = Split by a grid or a track
split-along-track = Split along the track: { $name }
cell-size = Cell (m)
split-by-grid = Split by a { $size } grid
merge = Merge
new-sectors = New sectors and line tasks
draw-sector = Draw a sector
import-sectors = Import sectors…
line-task-along-way = Line task along a way
line-task-free = Drawn line task
remove-line-task = Remove the line task

## Resources

unit = Resource
unit-none = None
unit-dog = Dog team
unit-line = Person in a line
unit-rider = Rider
unit-quad = Quad
unit-drone = Drone
unit-helicopter = Helicopter
unit-boat = Boat
unit-diver = Diver
means-dog = Dog
means-line = Line search
means-rider = Rider
means-quad = Quad
means-aircraft = Aircraft
means-thermal-camera = Thermal camera
means-boat = Boat
means-diver = Diver
at-hand = At hand
net-hours = Searching
total-hours = With rests
needed-for = Needed for { $hours } h
deadline = Hours of searching to finish in
hours-hint = Hours are for the units at hand. Beyond four net hours, travel and rest double the time. Finished and risky sectors are not counted.
hours-wait-for-saving = The hours will be worked out once your changes are saved.
overrun-warning = This high-risk case will not end within 12 hours with the units at hand. Call more, or search less.
high-risk = This is a high-risk case: it should end within 12 hours, 6 net.
not-high-risk = By these factors this is not a high-risk case.
main-units = Units and hours
other-units = Resources that can take over a part
own-speed = { $unit }: ha an hour
line-tasks-total = Line tasks: { $length }; for one team { $hours }
line-task-speed = Line tasks: km an hour
by-terrain = Hours by terrain
by-sector = Hours by sector
terrain = Terrain
hours-for-one = Time for one
what-works-where = What works where
suitability-effective = Effective
suitability-today = today { $grade }
suitability-limited = Limited
suitability-not-effective = Not effective
parks-are-empty = The parks are empty
conditions = Today's conditions
condition-open-ground = Open ground
condition-crops = Crops
condition-tall-trees = Tall trees
condition-thicket = Thicket
condition-steep-slope = Steep slope
condition-rocks = Rocks and ravines
condition-road = Road
condition-roadside = Roadside
condition-water = Water
condition-shore = Shore
condition-wind = Very strong wind
condition-heat = Heat
condition-snow = Heavy snow
condition-rain = Heavy rain
condition-bystanders = Many bystanders
condition-dark = Dark
condition-fog = Fog
condition-chemicals = Sprayed with chemicals
urgency = What makes it urgent
factor-age = Age
factor-health = Ill or injured
factor-mind = State of mind
factor-number = Number missing
factor-time-gone = Time gone
factor-weather = Weather
factor-equipment = Equipment
factor-experience = Experience
factor-ground = Dangerous ground
factor-reason = The reason

## The search's details

remove-person-question = Remove { $name } from the search, with the description and the photo?
remove-unnamed-person-question = Remove this person from the search, with the description and the photo?
remove-person-confirm = Yes, remove
meeting-point-far = This meeting point is { $distance } from where the person was last seen. Are the coordinates right?
meet-there-anyway = Yes, meet there
