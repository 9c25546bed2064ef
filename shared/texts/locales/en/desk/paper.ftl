## Paper

theme = Theme
theme-sectors = Sectors
theme-zones = Zones
scale = Scale
scale-fit = To fit
paper = Paper
whole-search = The whole search
print-extent = Pages
page-per-sector = A page for each sector
page-per-selected = A page for each selected ({ $count })
download-map = Map as PDF
download-report = Resources report
print-hint = Print at 100 %, or the scale is wrong. One team's briefing is in step 3, with its task.
exports = For receivers and other programs
gpx-for-all = GPX: all sectors
gpx-for-each = GPX: one each
making-file = Making the file…
briefing = Briefing (PDF)
sheet = sheet { $number } of { $count }
north = N
map-facts = Grid: UTM { $zone }, WGS 84, in metres · { $time } · { $credit } · Stopa
legend-track = Track
legend-path = Path
legend-waymarked = Waymarked trail
legend-stream = Stream
legend-forest = Forest
legend-contours = Contours, { $metres } m
paper-rescue-point = Rescue point
paper-guidepost = Guidepost
paper-spring = Spring
paper-cave = Cave
paper-shelter = Shelter
paper-hunting-stand = Hunting stand
paper-tower = Tower
paper-chapel = Chapel, shrine
paper-zones = Darker is more likely
paper-zone-edge = Zone edge, with its percent
text-cut-short = The description is cut short. The app and the commander have all of it.
report-basis = { $category } · distances by { $study }, to { $percent } % · last seen at { $place }
guests-scan = Scan to join the search

## Why the server refuses a change of the unit's places

refusal-too-many-objects = a unit can have up to { $limit } objects

## Printing a frame, and the papers for the field

print-frame = A frame
orientation = Orientation
portrait = Portrait
landscape = Landscape
frame-to-centre = To the map's middle
frame-hint = To move the frame, drag the dashed ring in its middle.
all-briefings = All briefings
situation-report = Situation report
more-papers = Maps and the flyer…
file-map = Map
file-resources = Resources
file-briefing = Briefing
file-flyer = Flyer
refusal-frame-centre = the frame's centre "{ $text }" is not a latitude and a longitude, such as 50.736,15.740
refusal-frame-off-map = the frame's centre lies off the search's map; move it closer
refusal-no-briefings = no team has an unfinished task, so there is no briefing to print
refusal-flyer-part = a flyer has no part "{ $word }"

## On maps and in several documents

legend-partly-searched = Partly searched, not known where
paper-estimate = Estimated from a debrief
paper-team-position = A team's last position
paper-scent-trail = Scent trail
paper-your-task = Your task
paper-wind-from = Wind from { $direction }
paper-looks = Looks
paper-sector = Sector
paper-heads = { $count ->
    [one] 1 person
   *[other] { $count } people
}

## The briefing

briefing-heading = Team briefing
briefing-order = { $kind ->
    [sector] Search sector { $name }
    [route] Search along route { $name }
    [place] Check place { $name }
    [post] Hold post { $name }
    [trail] Follow scent trail { $name }
   *[other] Task { $name }
}
briefing-risky = ⚠ This ground is marked as risky. Ask the commander before you enter it.
briefing-heights = { $low } to { $high } m above sea level
briefing-where = Where
briefing-start = Start
briefing-end = End
briefing-middle = Its middle
briefing-bounds = Bounds
briefing-corners = NW { $northwest } · SE { $southeast } · { $width } × { $height }
briefing-checks = To check
briefing-spacing = Spacing
briefing-dog-lanes = Passes at most { $gap } apart, across the wind where the ground allows.
briefing-lanes = Passes at most { $gap } apart.
briefing-abreast = At most { $gap } apart, so the line is up to { $width } wide. Always keep your neighbours in sight.
briefing-earlier = Searched before
briefing-marks = Hazards and marks
briefing-no-hazards = No hazard has been reported on this map.
briefing-off-map = off the map
briefing-more-marks = No room for { $count } more; ask the commander: { $names }
briefing-on-find = On a find
briefing-find-on-ground = The person: mind your own safety, give first aid and keep them warm. If life is at risk, call 112.
    Tell the commander at once where you are and how the person is. Stay with them.
    A thing or a footprint: do not touch it. Mark the place and report it.
    A body: move nothing, step back, and report by phone.
briefing-find-from-air = Stay over the place and keep it in view. Save a picture.
    Tell the commander at once its coordinates and what you see. Report a doubtful sign too.
    Guide the team on the ground to it, and say in time if you must land.
    Pass pictures to the commander only.
briefing-contacts = Contacts
briefing-channel = Channel
briefing-call-sign = Call sign
briefing-command = Commander
briefing-check-in = Check in
briefing-check-in-every = every { $minutes } min
briefing-neighbours = Neighbours
briefing-on-ground = Below you
briefing-in-air = Other aircraft
briefing-debrief = Debrief
briefing-times = Started ______:______      Ended ______:______      People back ______
briefing-drawn = Drawn on the map
briefing-trail-taken = Yes. Direction __________  Ends at ______________________________

## The situation report

situation-gone = missing for { $span }
situation-high-risk = high risk
situation-searched = Searched
situation-left = Left
situation-chance = Chance
situation-more = … and { $count } more, in the console
situation-clues = Clues and hazards
situation-no-clues = No clue is open.
situation-teams = Teams · { $out } of { $all } out, { $heads }
situation-heard = Last contact
situation-advice = Advised next
situation-call = Overdue, call now
situation-check = Have checked
situation-debrief = Get a debrief
situation-send = Send free teams
situation-likeliest = Likeliest with no team

## The flyer

flyer = Flyer for the public
flyer-parts = What to make public
flyer-hint = The flyer has only what you tick, and the emergency number. Agree on it with the police and the family.
download-flyer = Flyer as PDF
flyer-part-photo = Photo
flyer-part-name = Name
flyer-part-age = Age
flyer-part-looks = Looks
flyer-part-clothing = Clothing
flyer-part-since = Missing since
flyer-part-place = Approximate place
flyer-part-health = Health
flyer-part-description = Description
flyer-part-appeal = Appeal to neighbours
flyer-part-contact = Our contact
flyer-heading = MISSING PERSON
flyer-not-real = { $kind }: nobody is really missing
flyer-near = Last seen near
flyer-appeal = Please check your gardens, sheds, cellars and garages, and your cameras' recordings. Do not search the countryside on your own: it makes the dogs' work harder.
flyer-question = Have you seen this person, or do you know anything?
flyer-call = Call 112 now
flyer-or-call = or { $contact }

## The final report

final-opened = Opened
final-closed = Closed
final-still-open = The search has not been closed, so this report is provisional.
final-find = When and where
final-command = Periods and command
final-basis = { $category }, distances by { $study }, to { $percent } %: { $extent }
final-narrative = Narrative
final-heads = Size
final-led-by = Organisation, leader
final-tasks = Tasks
final-no-debrief = no debrief
final-unfinished = Unfinished
final-reported = Reported
final-sectors = Searched sectors
final-probability = Remaining chance
final-grazed = Only passed through, with their POD: { $sectors }.
final-pod-note = POD is the chance that the person would have been noticed if they were in the sector. An estimate (≈) rests on a team's debrief, where there is no track.
final-signature = Written by ____________________________      Date ______________      Signature ____________________
