## Readiness

readiness = Readiness
readiness-now = Now
placement = Placement
simulation = Simulation
readiness-tables = Data
readiness-asks-now = Where does help come too late?
readiness-asks-placement = Which unit should move where?
readiness-asks-simulation = What changes when units are busy?
readiness-asks-tables = What are the answers worked out from?
working = Working
sample-badge = Sample data
data-is-generated = The stations, hospitals and records are generated, not real.

## What counts as in time

readiness-region = Region
region-of-most-units = The one with the most units
todays-units = Units
fleet-handlers = Available handlers
fleet-stations = Stations
within-minutes = Time limit, min
readiness-more = More settings
demand = Weigh municipalities by
demand-inhabitants = Inhabitants
demand-searches = Past searches
demand-records = Dispatch records
demand-imported = Your own table
units-needed = Units needed at a call
getting-going-minutes = Getting going, min
getting-going-hint = Left empty, a handler takes as long to get going as in a call-out, and a station's crew as long as the dispatch records show.
time-of-call = Time of the call, if not now
in-time-means = { $count ->
    [one] “In time” is within { $limit } from the call to the arrival.
   *[other] “In time” is { $count } units within { $limit } from the call to the arrival.
}
includes-getting-going = That includes { $time } to get going.
getting-going-unknown = Only the drive is counted, since it is not known how long these units take to get going. Give that time, or dispatch records.
getting-going-too-long = Getting going alone takes { $time }, so no placement can keep a limit of { $limit }. Allow more time, or get going sooner.
answer-for-region = Region: { $name }.
units-elsewhere = Not counted, since they are in other regions: { $count }.
handlers-in-search = Not counted, since they are on duty in a search: { $count }.
handlers-unlocated = Not counted, since their position is not known: { $count }.
assumes-free-units = Every unit is taken to be free. Simulation counts the busy ones too.
assumes-no-rush = The drives are outside the rush hours.

## Where help comes too late

no-unit-to-send = There is no unit to send.
in-time-everywhere = Help comes in time everywhere.
too-late-everywhere = Help comes too late everywhere.
too-late-in = Help comes too late in { $count } of { $all } municipalities.
left-out-of = { $demand ->
    [inhabitants] Too late for { $percent } of the inhabitants ({ $count } of { $all }).
    [searches] Too late for { $percent } of the past searches ({ $count } of { $all }).
    [records] Too late for { $percent } of the recorded calls ({ $count } of { $all }).
   *[other] Too late for { $percent } of the demand in your table ({ $count } of { $all }).
}
municipality = Municipality
weight-heading = { $demand ->
    [inhabitants] Inhabitants
    [searches] Searches
    [records] Calls
   *[other] Demand
}
units-in-time = Units in time
nearest-unit = Help comes in
enough-units = In time
too-few-units = Too few units
no-unit-in-time = Too late
unit-today = Unit today
unit-proposed = Proposed place
no-unit-advice = Choose other units, or bring stations under Data.
units-counted = Units: { $list }.
town-too-late = too late: { $time }
town-too-few = { $time }, too few units
unit-leaves = Unit leaves
worked-out-at = Worked out: { $time }
work-out-again = Work out again
populations-guessed = Municipalities whose population the map lacks, and that is guessed: { $count }.
trips-by-straight-line = { $percent } of the trips have no known road, and are estimated from the straight line.
how-worked-out = How this was worked out

## Which unit to move where

units-to-place = Units to place
units-if-not-as-today = Units, if not as many as today
find-placement = Propose moves
farthest-minutes = Longest wait, min
most-left-out = Most people or calls reached too late
nearest-that-count = Nearest units that may be sent
own-chances = Or how often each goes, %
chances-hint = The nearest unit may be busy. Give 2 or 3, and the dispatch records tell how often the second or the third goes instead.
chances-in-part = { $part }: the nearest unit goes to { $nearest } of the calls, and the next ones to { $others }.
whole-region = The whole region
help-sooner = help comes { $time } sooner on average
help-later = help comes { $time } later on average
help-no-sooner = help comes no sooner on average
proposal-better = The proposal is better: { $effect }.
proposal-worse = The proposal is worse: { $effect }.
proposal-no-better = The proposal is no faster: { $effect }.
proposal-no-moves = Leave the units where they are: no better placement was found.
proposal-alone = With these units, help comes in { $time } on average.
proposal-leaves-more-out = It is worse at keeping the limit: help comes too late for { $proposed }, and today for { $today }.
move-unit = Move { $unit } from { $from } to { $to }
move-unit-within = Move { $unit } { $distance } within { $place }
add-unit-at = Add a unit in { $place }
withdraw-unit = Withdraw { $unit }
moves-add-up = Each gain comes on top of the steps before it.
units-that-stay = These stay where they are: { $list }.
today = Today
proposed = Proposed
unit-count = Units
expected-time = Average wait for help
longest-time = Longest wait
left-out = Reached too late
method-exact = It is proved that no placement is better.
method-solver = This is the best placement that was found in the time allowed.
method-exchange = This is the best placement that a quick search found. A better one may exist.
method-bound = None can average under { $time }.

## Why there is no answer

obstacle-no-demand = No municipality of this region has any inhabitants or calls in that source. Weigh them by another.
obstacle-no-units = This region has no such units. Choose other units, import stations, or say how many to place.
obstacle-no-records = This needs dispatch records from this region. Import them, or generate a sample.
obstacle-no-calls = In so short a time there was no call at all. Simulate more days.
obstacle-chances = The shares of the calls that each unit goes to must add up to 100 %.
obstacle-least = The table of sites asks for at least { $count } units, which is more than there are to place.
obstacle-most = The table of sites has room for too few units: { $count }.
obstacle-nearest = More of the nearest units may be sent than there are to place. Lower the one, or raise the other.
obstacle-unreachable = From no site does help reach { $name } within the longest wait, getting going included. Allow a longer one.
obstacle-farthest = So few units cannot reach every municipality within the longest wait. Add units, or allow a longer one.
obstacle-left-out = At least { $count } would be reached too late, which is more than you allow.
obstacle-undecided = No placement was found that keeps both the longest wait and the most reached too late, though one may exist. Loosen either.
obstacle-cancelled = It was cancelled.
refusal-run-stopped = the server has stopped meanwhile

## The simulation

days-a-run = Days to simulate
runs = Repetitions
near-minutes = Spare the physician if another crew is within, min
hospital-percent = Taken to hospital, %
physician-percent = Physician called, %
share-of-patients = Share of patients
shares-hint = Left empty, the shares come from the dispatch records.
compares-with-proposal = Today's units and the proposed ones meet the same calls.
place-to-compare = To compare today with a proposal, first ask for one under Placement.
simulate = Simulate
calls-in-time = Today, help comes in time to { $percent } of the calls.
busy-delay = Help comes in { $time } on average. Of that, { $delay } is waiting because the nearest unit is busy, which Now and Placement leave out.
busy-no-delay = Help comes in { $time } on average. Busy units add next to nothing to that.
if-always-free = If every unit were always free, { $percent } of the calls would be reached in time. That can differ from Now, since the simulation plays the calls of the records.
units-overloaded = { $count ->
    [one] One unit cannot keep up with { $calls } calls a day.
   *[other] { $count } units cannot keep up with { $calls } calls a day.
}
overload-advice = The calls pile up faster than they are answered. It takes more units, or shorter missions.
overloaded = Overloaded
proposal-not-enough = The proposal is not enough either.
proposal-overloads = The proposal is worse.
proposal-ends-overload = The proposal is better: its units keep up with the calls.
change-is-unsure = The proposal is neither clearly better nor worse: the difference could be chance.
simulates-first-unit = The simulation counts only the first unit to arrive, however many a call needs.
response-times = From the call to the first arrival
within-limit = Reached in time
of-which-waiting = Waiting for a free unit
ninetieth-response = Nine calls in ten within
found-nobody-free = Nobody was free
intervals-hint = ± is the 95 % confidence interval over the repetitions. It does not cover errors of the model or of the speeds.
no-hospital-accepts = Patients in the records whom no hospital accepts, and who are left at the scene: { $count }.
no-time-to-get-going = The records have no time of departure, so getting going counts only up to the dispatch.
records-have-a-gap = The records have no call for { $count } days in a row, which lowers the rates. Is a date mistyped?
reached-within = Calls reached within a time
chart-limit = Limit
units-load = Time on calls
from-the-records = From the records
records-hold = Calls: { $count }. Days: { $days }.
mean-durations = On average: { $list }.
records-shares = Taken to hospital: { $hospital }. Urgent cases in which a physician was called: { $physician }.
calls-by-hour = Calls by the hour of the day, up to { $most } an hour
activity-dispatching = dispatching
activity-turnout = from the dispatch to leaving
activity-on-scene = on scene
activity-handover = at the hospital

## The tables

data-stations = Stations
data-hospitals = Hospitals
data-records = Dispatch records
data-demand = Municipalities and their weights
data-sites = Candidate sites
columns-of-stations = Columns: Name, Coordinates, Crew. One row for each vehicle or team.
columns-of-hospitals = Columns: Name, Coordinates, Diagnoses
columns-of-records = Columns: Call, Arrival, Free, Coordinates; also Patient, Dispatch, Departure, Left scene, At hospital, Crew, Station, District, Priority, Diagnosis, Trip
columns-of-demand = Columns: Name, Coordinates, Population, District
columns-of-sites = Columns: Name, Coordinates, Least, Most. With no table, any municipality or station will do.
data-rows = { $count ->
    [one] 1 row
   *[other] { $count } rows
}
import-table = Import CSV…
data-remove = Remove “{ $name }”
data-remove-question = Remove the table “{ $name }” ({ $rows })? It cannot be brought back.
data-remove-answer = Remove the table
data-replace-question = Replace the table “{ $name }” ({ $rows }) with the file { $file }? It cannot be brought back.
data-replace-sample-question = Import the file { $file }? That removes the whole generated sample.
data-replace-answer = Replace
nothing-imported = Nothing was imported. Correct these rows:
sample-heading = No data yet? Try a sample
sample-ambulance = Generate a sample ambulance service
sample-dogs = Generate a sample dog unit
cell-problem = Row { $row }, { $column }: { $fault }
cell-missing = it is empty.
cell-not-a-number = “{ $value }” is not a number that fits here.
cell-not-a-time = “{ $value }” is not a date and time.
cell-not-a-priority = “{ $value }” is not 1 (critical), 2 (urgent), 3 or 4 (less urgent).
cell-out-of-order = “{ $value }” comes before what it should follow, or days after it.
cell-not-a-code = “{ $value }” is not a list of codes, such as I20-I25 S.
refusal-data-column = it needs the column "{ $english }" or "{ $czech }"
refusal-data-position = it needs the column Coordinates, or Lat and Lon
refusal-data-rows = it must have from 1 to { $limit } rows
refusal-sample-no-towns = a sample needs a region that has municipalities
refusal-sample-over-imported = a sample would replace the imported tables; remove them first
