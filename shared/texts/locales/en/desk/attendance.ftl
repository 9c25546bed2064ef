## The table of attendance

attendance = Attendance
attendance-name = Name
attendance-organisation = Organisation
attendance-heads = People
attendance-called = Called
attendance-left = Set out
attendance-arrived = Arrived
attendance-field = In the field (h)
attendance-released = Released
attendance-hours = Hours
attendance-driven = Driven (km)
attendance-walked = Walked (km)
attendance-part-of = { $name } (with { $team })
attendance-totals = { $count ->
    [one] 1 person
   *[other] { $count } people
} · { $hours } person-hours · { $driven } km driven · { $walked } km walked
attendance-time = { $day }/{ $month } { $time }
attendance-note = Note
attendance-corrected = corrected
attendance-struck = struck out
attendance-restored = counts again
attendance-of = Attendance: { $search }
attendance-open = Hours and kilometres
attendance-empty = Nobody has joined this search yet. Each team gets a row here as soon as it does.
attendance-hint = Filled in from pages, tasks and trails. Kilometres driven are straight lines between positions, with the way home, so a claim may need the odometer’s figure. Choose a name to correct its row.
attendance-mark = * entered by a commander
attendance-csv = Download CSV
log-attendance = Attendance of { $name }: { $changes }

## Correcting a row

attendance-add = Add a member
attendance-member = Member
attendance-choose = Choose a member
attendance-is-absent = Did not take part: count this row nowhere
attendance-reset = Back to the recorded figures
attendance-bad-number = { $what }: “{ $text }” is not a number of zero or more.
attendance-bad-count = { $what }: “{ $text }” is not a whole number.
refusal-attendance-range = { $what }: the figure must be from { $least } to { $most }.
refusal-attendance-future = { $what }: { $time } is still to come.
refusal-attendance-far = { $what }: { $time } is more than a day from this search. Check the date.
refusal-attendance-order = { $first } ({ $first_time }) cannot be later than { $second } ({ $second_time }).
refusal-attendance-no-start = Enter when they set out, or when they arrived.
refusal-attendance-field = The time in the field cannot be more than the row’s { $hours } h.
refusal-attendance-overlap = { $name } has another row from { $time }, and the hours would count twice.

## The season

season = Season
season-year = Year
season-searches = Searches
season-exercises = Count exercises too
season-empty = No member has turned out in this year.
season-hint = The sums of each member’s rows of attendance. They stay when a search is erased.
refusal-bad-year = There is no such year.
