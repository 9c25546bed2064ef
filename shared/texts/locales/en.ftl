## Both UIs

online = Online
offline = No connection
connecting = Connecting…
loading = Loading…
close = Close
cancel = Cancel
save = Save
remove = Remove
name = Name
phone = Phone
contact = Contact
login = Login
password = Password
log-in = Log in
log-in-to-demo = Enter the demo
logging-in = Logging in…
log-out = Log out
search-of = Search of { $time }
last-seen = Last seen
meeting-point = Meeting point
zoom-in = Zoom in
zoom-out = Zoom out
fictional-region = Fictional practice region
map-failed = The map cannot be drawn. Turn on WebGL (hardware acceleration), or try another browser.
ago-moment = just now
ago-minutes = { $count } min ago
ago-hours = { $count } h ago
ago-days = { $count } days ago
ago-unknown = none

## Statuses

status-standby = Standby
status-on-duty = On duty
status-in-action = In action
status-unavailable = Unavailable
status-meaning-standby = I can leave within 60 minutes. Position once an hour.
status-meaning-on-duty = I have accepted a call. Position every 15 minutes.
status-meaning-in-action = I am searching. Position every 10 to 20 m; take a power bank.
status-meaning-unavailable = I cannot leave within 60 minutes. No calls, no position.

## States of a page

page-sent = Sent
page-delivered = Delivered
page-seen = Seen
page-accepted = Accepted
page-declined = Declined
page-arrived = Arrived
page-cancelled = Cancelled
page-expired = Expired
page-thanked = Enough teams
page-undelivered = Not delivered

## Kinds of search, person, ground, role and certificate

kind-real = Real
kind-training = Training
kind-test = Test
category-child-1-3 = Child 1–3
category-child-4-6 = Child 4–6
category-child-7-12 = Child 7–12
category-youth-13-15 = Youth 13–15
category-despondent = Despondent, suicidal
category-mental-illness = Mental illness
category-intellectual-disability = Intellectual disability
category-alzheimer = Alzheimer's
category-hiker = Hiker, simply lost
category-dementia = Dementia
terrain-open-easy = open, easy ground
terrain-open-crop = open ground with crops
terrain-open-difficult = open, difficult ground
terrain-cover-easy = easy cover
terrain-cover-difficult = difficult cover
terrain-built-up = built-up
terrain-park = park with people
terrain-empty-park = empty park
terrain-water = water
terrain-other = other ground
role-handler = Handler
role-commander = Commander
role-administrator = Administrator
certificate-area = Area
certificate-rubble = Rubble
certificate-trailing = Trailing
certificate-avalanche = Avalanche
certificate-water = Water

## Errors

error-bad-request = { $cause }
error-wrong-password = The login or the password is wrong. An administrator can set you a new password.
error-logged-out = You have been logged out. Log in again.
error-forbidden = Your role does not allow this. Handlers use the app, at /app/.
error-not-found = That no longer exists. Reload the page.
error-setup-link-used = This link is no longer valid. Use the one from the server's latest start.
error-login-taken = Someone else has this login. Choose another.
error-bad-login = A login is one word with no spaces.
error-short-password = A password needs at least 10 characters.
error-name-missing = The person and each dog need a name.
error-text-too-long = The text is too long and was not saved. A description may have 4,000 characters, other fields 200.
error-last-administrator = This is the last administrator. Appoint another first.
error-outside-regions = This place is outside every region. Choose one on the drawn map.
error-no-such-distance = The study has no distance for this person and percent. Choose another.
error-region-unreadable = The region's files cannot be read, and it must be imported again: { $cause }
error-search-closed = The search is closed and cannot be changed.
error-not-in-search = This handler is not in the search. Page them first.
error-bad-sightings = At least one sighting must count, and there may be up to 20. A direction needs a bearing, or two sightings at different places.
error-bad-table = A table is not sound: { $cause }
error-bad-file = The file cannot be used: { $cause }
error-plan-changed = Another commander has just changed the plan, so your change was not made. Look at theirs, and make yours again.
error-sector-changed = This sector has just been changed by someone else, so your change was not made. Look at it, and try again.
error-sector-assigned = A team has this sector. Take it back in step 3 first.
error-ground-worked = All of this ground is in sectors that are in progress, finished or risky, and those are left as they are.
error-not-divided = This does not divide the selected sector. Draw the line across it.
error-not-neighbours = Only sectors that share a border can be merged.
error-states-differ = These sectors are in different states. Give them the same one first.
error-bad-shape = The shape is too small, or encloses no ground.
error-no-way = No path or stream joins these points. Click closer to one, or draw the line by hand.
error-too-many = That is too much at once: { $cause }
error-internal = The server failed. Try again; if it goes on, tell the administrator.
error-unreachable = The server does not answer. Check the connection and the address, and try again.
error-unknown = That did not work: { $cause }
error-bad-invitation = This code is no longer valid. Ask for a new one.

## The console

console-heading = The commander's console
setup-heading = Create the administrator's account. The password needs at least { $count } characters.
setup-action = Create the administrator
setup-needed = This server has no accounts yet. Open the one-time link that it printed when it started.
console-offline = No connection to the server: what you see may be out of date. Reconnecting…
search = Search
new-search = New search
closed-search = { $title } (closed)
search-is-closed = This search is closed.
someone = Someone
step-plan = Plan
step-call-out = Call out
step-direct = Direct
step-review = Review
legend = Legend
legend-zone = More to less likely
legend-border = Sector border
legend-cut = Border with nothing to follow
legend-trail = Trail in action
legend-guess = Way not known

## The console: plan

no-regions = There is no map yet. On the server, build one with “stopa region import”; it appears here by itself.
click-last-seen = Click where the person was last seen.
where-last-seen = Where was the person last seen?
where-last-seen-hint = Click the map, or type 50.736, 15.740
undo = Undo
who-is-missing = Who is missing?
plan-hint = With these two answers, the zones and sectors appear.
planning = Computing zones and sectors…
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

## The console: call out

description = The missing person
description-hint = Name, age, clothing, health. The handlers see this.
set-on-map = Set on the map
available-within = Available handlers, in a straight line
any-distance = All
no-candidates = Nobody else is available at this distance. A handler needs the app, a status other than Unavailable, and a dog with a valid area certificate.
no-position = no position
in-another-search = In another search
contact-ages = Contact { $contact } · position { $fix }
silent-too-long = The phone has been silent for too long.
page-ticked = { $count ->
    [0] Tick the handlers to page
    [one] Page 1 handler
   *[other] Page { $count } handlers
}
not-paged = Not paged, because no longer available: { $names }
board = Accepted: { $coming } of { $paged }
phone-them = No answer. Phone them:
page-again = Page again
cancel-page = Cancel the page
stand-down = Stand down
go-to-direct = Next: assign sectors
sort-by = Sort by
sort-by-distance = Distance
sort-by-time = Arrival
arrival = Arrives at { $time }, in { $count } min
arrival-due = Was due at { $time }
by-road = by road
by-straight-line = rough: straight line
no-push = No push
no-push-meaning = No push can wake this phone. It rings only while its app is connected.
certificate-ends = Certificate ends { $date }
paged-times = Paged { $count } times, first at { $time }
thank-the-rest = Enough teams: thank the rest ({ $count })
channels-missing = Not set up on this server: { $names }. Paging works without them; phone whoever shows as not delivered.
channel-live = Live connection
channel-fcm = App push
channel-web-push = Browser push
channel-sms = SMS
channel-email = E-mail
delivery-waiting = waiting
delivery-handed-over = sent
delivery-retrying = failed, trying again
delivery-failed = failed
delivery-gone = the phone is no longer registered
delivery-not-set-up = not set up
delivery-unneeded = no longer needed
list-mailed-to = List for { $address }

## The console: direct and review

choose-sector = Click a sector, on the map or below, to assign it.
sector = Sector { $name }
sector-in-zone = in the { $percent } % zone
sector-outside-zones = outside the present zones
sectors-by-likelihood = Sectors, from the innermost zone out
assign-to = Assign: { $name }
take-back-from = Take back: { $name }
teams = Teams
team = Team
no-teams = Nobody has accepted a call. Page handlers in step 2.
no-sector-yet = No sector yet
opened-at = Opened { $time }
closed-at = Closed { $time }
sectors-assigned = Sectors
walked-in-action = Walked in action
close-search = Close the search…
close-search-warning = The teams are released and the alarms stop. A closed search cannot be opened again.
close-search-confirm = Yes, close it
keep-searching = Keep searching
live = Live
not-live = Not heard
participant-member = Handler
participant-vehicle = Vehicle
participant-walker = On foot
trackers = Vehicles and other trackers
tracker-silent = The tracker has been silent for too long.
tracker-name = Name on the map
tracker-kind = Carried by
add-tracker = Add a tracker
tracker-join = Add to this search
tracker-leave = Take out of the search
tracker-added = Set up { $name } now: its secret is not shown again.
tracker-secret = Secret
tracker-traccar = Traccar Client: this address, with the secret as the device identifier
tracker-owntracks = OwnTracks in HTTP mode: this address, with the secret as the password
tracker-osmand = OsmAnd's online tracking: this address
participant-guest = Guest
marks = Marks
task-assigned = not started
task-started = started
task-finished = finished
show-guest-code = QR code for guests
guest-code-hint = Whoever scans this joins the search in their browser, and sees the description and the teams. The briefings carry it too.
renew-guest-code = Make a new code, and end this one
qr-code = QR code
link-is-local = This address works only on this computer. Open the console at the address that phones use, or set public_url.

## The console: people

people = People
add-person = Add a person
only-administrators-edit = Only an administrator can make changes.
back-to-map = Back to the map
role = Role
dogs = Dogs and certificates
membership = Membership
active = Active
retired = Has left
no-phone-logged-in = App not logged in
certificate = Certificate
certificate-until = { $kind } until { $date }
certificate-number = Number
valid-until = Valid until
no-valid-certificate = No valid area certificate
password-unchanged = Leave empty to keep it
password-length = At least { $count } characters
add-dog = Add a dog
remove-dog = Remove the dog
dog-name = Dog's name
breed = Breed
add-certificate = Add a certificate
phone-since = Phone logged in since { $time }
console-since = Console logged in since { $time }
revoke = End this login
expires-soon = Expires soon
import-roster = Import from CSV…
export-roster = Export as CSV
roster-preview = Preview: nothing is saved yet
roster-imported = Imported
roster-counts = New: { $new } · changed: { $changed } · unchanged: { $same }
roster-new = New
roster-changed = Changed
roster-faulty = Correct these rows, save the file and import it again.
columns-ignored = Columns that are not read: { $names }
passwords-once = Pass the new passwords on now: they are not shown again.
apply-roster = Save these people
in-row = Row { $row }: { $cause }
fault-no-name = the name is missing.
fault-no-dog = { $value } has a certificate or a breed, but no dog's name.
fault-no-date = the certificate “{ $value }” has no last day.
fault-bad-date = “{ $value }” is not a date such as 31. 12. 2027.
fault-ambiguous-date = in “{ $value }”, day and month could be either way round. Write it as 31. 12. 2027.
fault-bad-phone = “{ $value }” is not a whole phone number. In Excel, format the column as text.
fault-bad-login = the login “{ $value }” must be one word.
fault-bad-role = “{ $value }” is not Handler, Commander or Administrator.
fault-bad-certificate = “{ $value }” is not Area, Rubble, Trailing, Avalanche or Water.
fault-too-long = “{ $value }…” is longer than 200 characters.
fault-extra-cell = “{ $value }” stands beyond the last heading.
fault-conflict = “{ $value }” contradicts an earlier row of the same person.
fault-ambiguous-name = several people are called { $value }. Add a Login column.
fault-last-administrator = { $value } is the last administrator, and must stay one.
invite = Invite a phone by QR code
invite-hint = It logs one phone in as this person, within a week. Show it to nobody else.

## The app

app-heading = The handler's app
server = Server address
cannot-start = The app cannot start: { $cause }
open-in-another-tab = Stopa is already open in another tab. Use that one, or close it to go on here.
tab-calls = Calls
tab-status = Status
tab-map = Map
menu = Menu
backlog = { $count ->
    [0] All sent
   *[other] { $count } to send
}
storage-failed = The phone cannot save. Free some space, and do not close the app until all is sent. ({ $cause })
no-receiver = No position. Turn location on, and allow Stopa to use it.
tap-to-allow-sound = Tap anywhere, or the browser will not let the alarm sound.
demo-position = In the demo your position is simulated: on duty you drive to the meeting point, and in action you walk your sector.
alarm = Call-out!
accept = I'm on it
decline = I can't
silence = Silence (not an answer)
no-calls = No calls. When one comes, the alarm sounds.
no-calls-unavailable = No calls. You get none while you are unavailable; change that under Status.
call-unanswered = Waiting for your answer
call-closed = The search has ended
paged-at = Paged at { $time }
away = { $distance } away
show-on-map = On the map
navigate = Navigate
arrive = I have arrived
leave = I have to drop out…
leave-confirm = Yes, leave the search
your-sector = Your sector: { $name }
my-sector = My sector
follow-me = Follow me
me = Me
no-map = The server has no map yet.
waiting-for-fix = Waiting for a position…
own-fix = Last position: { $age }
standby-again-in = Back on standby in
unavailable-until = Back on standby at { $time }.
reconnect = Connect and send now
records-rejected = Records that the server refused: { $count }. It has kept them; tell the administrator.
log-out-warning = After logging out you get no calls, and you leave any search.
call-is-coming = You are called to a search. The details come as soon as there is a connection; you can answer now.
change-server = Change the server's address
change-server-heading = Log in at the new address. Nothing on this phone is lost.
browser-limits = In a browser, keep this page open and the volume up. From the background it cannot track you, and a call is only a notification, which silent mode mutes.
back = Back
stop = Stop
scan-invitation = Take a photo of your invitation
no-code-found = No invitation was found in the photo. Try closer, or paste its link as the server's address.
invitation-heading = You are invited to { $server }.
guest-heading = Join the search as a guest.
guest-privacy = Until the search ends, its commanders and teams see your name, phone and position. Keep this page open.
join-search = Join the search
guest-is-done = You are not in a search, and your position is not collected. Thank you for your help.
start-sector = Start
start-searching = Switch to In action, to record your trail
finish-sector = Finish…
finish-sector-confirm = Yes, all of it is searched
back-on-duty = Switch to On duty, to save the battery
left-sector = You have left your sector.
automatic = Automatic
style-basic = Basic
style-tourist = Tourist
style-winter = Winter
style-aerial = Aerial
search-grid = Search grid (UTM)
trails = Other teams' trails
all-trails = All trails
show-trail = Trail
trail-length = Trails of the last
trails-offline = The other teams' trails need a connection.
export-track = Export my track
export-track-hint = Of your latest search, as a GPX file
settings = Settings and diagnostics
appearance = Appearance
theme-light = Light
theme-dark = Dark
diagnostics = Diagnostics
diagnosis-position = Last position
diagnosis-backlog = Records waiting to be sent
diagnosis-clock = The phone's clock against the server's
version = Version
log-out-confirm = Yes, log out
log-out-backlog = Not sent yet: { $count }. Your trail, answers and messages stay on the phone, and go out when you log in again.

## Zones

tab-zones = Zones
tab-resources = Resources
tab-print = Print
percent = Out to where { $percent } % of such people were found
last-seen-draggable = Last seen: type it, or drag it on the map
bad-coordinates = These coordinates cannot be read. Examples: 50.736, 15.740 · 33U 552220 5620730 · 33UWS 52220 20730 · -641000 -984000
number-range = { $what }: type a number from { $least } to { $most }.
sighting = Sighting
add-sighting = Add a sighting:
point = Point
line = Line
weight = Weight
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
direction = Direction
use-wedge = Search only one way
bearing = Bearing (°)
bearing-hint = With no bearing, the last two sightings give the direction.
wedge-width = Width (°)
wedge-warning = All ground outside the wedge is left out. If the person turned, the search will miss them.
use-current-tables = Plan again with the present tables

## The map's tools

layers = Layers
measure = Measure
show = Show
utm-grid = UTM grid
three-d = 3D
three-d-hint = Drag with the right button to turn and tilt.
base-map = Base map
topographic = Topographic
coordinates = Coordinates
colour-sectors-by = Colour sectors by
view-state = State
view-cover = Cover
view-advice = Advised unit
view-unit = Unit used
view-none = Nothing
add-overlay = Add an overlay…
overlay-hint = GPX, KML, GeoJSON, a GeoTIFF, or a picture together with its world file.
uploading = Uploading…
click-sighting = Click where the person was seen.
click-meeting-point = Click the meeting point.
click-line = Click the points of the line.
click-area = Click the corners of the area.
click-split = Click a line across the sector.
click-way = Click two or more points on a path or stream.
click-measure = Click for coordinates, a distance and an area.
remove-point = Back a point
finish = Finish

## Sectors

sector-not-started = Not started
sector-in-progress = In progress
sector-finished = Finished
sector-risky = Risky, not searchable
advice-aircraft = Drone or helicopter
advice-line = Line of people
advice-dog = Dog
advice-water = Boat or diver
advice-other = Other
choose-sector-to-change = Click a sector to mark, split or merge it.
select-several = Select several (or hold Ctrl)
changing-sectors = Changing sectors…
split-by-line = Split by a line
split-along-way = Split along a way
split-along-track = Split along the track: { $name }
cell-size = Cell (m)
split-by-grid = Split by a { $size } grid
merge = Merge
new-sectors = Add
draw-sector = Draw a sector
import-sectors = Import sectors…
line-task-along-way = Line task along a way
line-task-free = Drawn line task
remove-line-task = Remove the line task

## Resources

unit = Unit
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
means-line = Line of people
means-rider = Rider
means-quad = Quad
means-aircraft = Aircraft
means-thermal-camera = Thermal camera
means-boat = Boat
means-diver = Diver
at-hand = At hand
net-hours = Net
total-hours = In all
needed-for = Need for { $hours } h
deadline = Deadline, in net hours
hours-hint = Hours are for the units at hand. Beyond four net hours, travel and rest double the time. Finished and risky sectors are not counted.
overrun-warning = This high-risk case will not end within 12 hours with the units at hand. Call more, or search less.
high-risk = This is a high-risk case: it should end within 12 hours, 6 net.
not-high-risk = By these factors this is not a high-risk case.
main-units = Units and hours
other-units = Units that can take over a part
own-speed = { $unit }: ha an hour
line-tasks-total = Line tasks: { $length }; for one team { $hours }
line-task-speed = Line tasks: km an hour
by-terrain = By terrain
by-sector = By sector
terrain = Terrain
hours-for-one = Time for one
today = Today
what-works-where = What works where
suitability-effective = Effective
suitability-limited = Limited
suitability-not-effective = Not effective
parks = Parks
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

more-details = Person, photo, name and kind of search
forces-meeting-point = Meeting point for other forces
add-missing-person = Add a missing person
remove-missing-person = Remove the person
sex = Sex
sex-female = Female
sex-male = Male
years-old = { $count ->
    [one] 1 year
   *[other] { $count } years
}
height = Height (cm)
clothing = Clothing
build = Build
hair = Hair
health = Health
fitness = Fitness
missing-since = Missing since
reported-at = Reported at
photo = Photo
choose-photo = Choose a photo…

## Paper

theme = Theme
theme-sectors = Sectors
theme-zones = Zones
scale = Scale
scale-fit = To fit
paper = Paper
whole-search = The whole search
page-per-sector = A page for each sector
page-per-selected = A page for each selected ({ $count })
download-map = Map as PDF
download-report = Report as PDF
print-hint = Print at 100 %, or the scale is wrong. A team's briefing is in step 3, beside its sector.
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
text-cut-short = The description goes on in the app.
report-basis = { $category } · distances by { $study }, to { $percent } % · last seen at { $place }
guests-scan = Scan to join the search

## Tables

tables = Tables
tables-hint = New searches are planned with these. A search keeps the values that it was opened with.
back-without-saving = Back without saving
saved = Saved
not-saved = Not saved yet
reset-tables = Reset…
reset-tables-confirm = Yes, reset all tables to the method's
distances-of = Distances: { $study }
friction = Friction
speeds = Speeds
coverage = Coverage
distances-rule = Whole metres for 10, 20, 30, 40, 50, 60, 70, 80 and 95 %: up to nine numbers that never fall, and none over 25000.
friction-rule = What a metre adds to the walking cost, from 0 to 1000. Empty is impassable.
speeds-rule = Hectares an hour for one unit, from 0.01 to 10000. Empty where it does not search.
coverage-rule = Metres from its track within which a unit has searched, from 0.5 to 1000.
ground-unmapped = Unmapped
ground-road = Road
ground-track = Track
ground-bridge = Bridge
ground-yard = Yards and grounds
ground-footpath = Footpath
ground-tree-row = Tree row
ground-dam = Dam
ground-cemetery = Cemetery
ground-grass = Grass
ground-orchard = Orchard
ground-park = Park
ground-vineyard = Vineyard
ground-ford = Ford
ground-forest = Forest
ground-hop-field = Hop field
ground-railway-yard = Railway yard
ground-arable = Arable
ground-railway = Railway
ground-stream = Stream or ditch
ground-forest-ride = Forest ride
ground-landfill = Landfill
ground-ravine = Ravine
ground-bog = Peat bog
ground-rock = Scree, rock, spoil heap
ground-scrub = Scrub, dwarf pine
ground-water = Water body, river
ground-marsh = Marsh
ground-wall = Wall, enclosure
ground-quarry = Quarry
ground-airfield = Airfield
ground-building = Building
ground-cliff = Cliff

## Pushes, SMS and e-mail

push-page = Call-out to a search
push-page-body = Open the app and answer.
push-thanked = Enough teams, thank you
push-cancelled = Your call is cancelled
push-closed = The search is over
push-withdrawn-body = There is no need to come.
sms-contact = Or phone { $phone }.
mail-subject = Dog handlers called: { $search }
mail-list = As of { $time } (name; phone; dogs; called at; state):

## Messages, marks and SOS

tab-messages = Messages
thread-search = This search
thread-unit = Notices to the unit
message = Message
send = Send
new-message = New message
no-messages = No messages yet.
no-group = When you accept a call, its group appears here.
no-contacts = Nobody found.
contacts-offline = With no connection, only the teams of your search are listed.
message-waiting = Waiting to be sent
message-refused = The server refused this message. Pass it on another way.
message-too-long = A message may have 4,000 characters.
photo-add = Add a photo
photo-remove = ✓ Photo (remove)
photo-coming = The photo is on its way.
photo-unreadable = The photo cannot be read. Try another.
photo-retry = The photo has not come. Try again
mark = Mark
mark-what = What is here?
mark-clue = Clue
mark-alert = Dog's alert
mark-hazard = Hazard
mark-find = Person found
mark-sos = SOS
mark-note = Note
mark-here = Mark here
mark-position = { $place } (position of { $time })
mark-without-position = There is no position yet. Say in the note where you are.
acknowledge = Acknowledge
acknowledged-by = Acknowledged by { $name } at { $time }
sos-meaning = An SOS sounds an alarm for the commanders, and tells them and the other teams where you are.
sos-send = Send SOS
sos-or-phone = It needs a data signal. A phone call may get through where data does not:
sos-not-sent = SOS NOT SENT YET. The phone keeps trying. Use the radio or call 112.
sos-delivered = SOS has reached the server. No commander has acknowledged it yet.
sos-acknowledged = { $name } acknowledged your SOS at { $time }.
sos-of-other = SOS from { $name } at { $time }. Show on the map

## The app: offline maps

offline-maps = Offline maps
maps-hint = Download your mountains on Wi-Fi, before you need them. The area of a search that you accept downloads by itself.
search-area = The search's area
pack-installed = ✓ Works with no signal
pack-outdated = ✓ Works with no signal. A newer one is ready.
pack-progress = Downloaded: { $size }
download = Download
update = Update
delete = Delete
maps-unreachable = The server cannot be reached. A download goes on by itself when it can.
maps-damaged = A part of the map arrived damaged, and is being downloaded again.
maps-no-room = There is no room for this map. Free some space and download it again. Your other maps and unsent records are safe. ({ $cause })

## The app: will it ring?

will-it-ring = Will it ring?
may-not-ring = Settings that could stop an alarm or your position: { $count }. Check them
check-right = ✓ Fine
check-wrong = ✕ No
check-connection = Connection to the server
check-push = Push registered
check-push-advice = Without push, a call comes only while the app is connected. It needs notifications and, on Android, Google's services.
mend = Set it
send-test-page = Send me a test page
test-page-hint = It sounds after 10 seconds. Lock the phone meanwhile.
test-page = Test page
test-page-body = It rings. This is only a test.
test-result = Test of { $time }. Over the connection: { $live }. By push: { $push }.
test-came = came
test-not-come = has not come
setting-notifications = Notifications
setting-advice-notifications = The alarm is a notification. If nothing asks you, allow them in the settings.
setting-alarm-sound = Alarm volume and sound
setting-advice-alarm-sound = The alarm is too quiet, or its sound is turned off.
setting-full-screen = Full-screen alarm
setting-advice-full-screen = Without it, a locked phone's screen stays dark.
setting-do-not-disturb = Passes Do Not Disturb
setting-advice-do-not-disturb = Let alarms through in Do Not Disturb.
setting-critical-alerts = Critical alerts
setting-advice-critical-alerts = Only these sound when the phone is muted.
setting-battery = No battery saving
setting-advice-battery = Battery saving stops the app while the phone sleeps.
setting-hibernation = Not paused when unused
setting-advice-hibernation = Turn off the pausing of unused apps for Stopa.
setting-location = Precise location
setting-advice-location = Without it you are listed last, and leave no trail.
setting-background-location = Location at all times
setting-advice-background-location = Choose “all the time” or “always”, so that your position is sent from your pocket, also after a restart.
setting-location-service = Location is turned on
setting-advice-location-service = Turn location on for the whole phone.

## The app: privacy

privacy = Privacy
privacy-unavailable = While you are Unavailable, the phone collects no position, and the server erases your latest one.
privacy-standby = On Standby, only your latest position is kept, and only commanders see it.
privacy-search = In a search, your trail is kept. Commanders see all of it. Its other teams see your name, phone, latest position and your trail in action.
privacy-messages = Messages are kept on the server. Direct ones are shown only to the two of you. Photos lose their metadata before they leave the phone.
privacy-pushes = Pushes and SMS pass through other companies, so they say nothing about the missing person. The aerial map's provider sees which area you look at.
privacy-leaving = Logging out ends your calls and removes searches and messages from this phone. The server is your unit's: ask its administrator what is stored about you.
