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
error-internal = The server failed. Try again; if it goes on, tell the administrator.
error-unreachable = The server does not answer. Check the connection and the address, and try again.
error-unknown = That did not work: { $cause }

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
legend-assigned = Assigned sector
legend-trail = Trail in action
legend-guess = Way not known

## The console: plan

no-regions = There is no map yet. On the server, build one with “stopa region import”; it appears here by itself.
click-last-seen = Click where the person was last seen.
where-last-seen = Where was the person last seen?
where-last-seen-hint = Click the map, or type 50.736, 15.740
bad-coordinates = Type the latitude and the longitude in degrees, such as 50.736, 15.740.
move-on-map = Move on the map
undo = Undo
who-is-missing = Who is missing?
plan-hint = With these two answers, the zones and sectors appear.
planning = Computing zones and sectors…
percent = Out to where this many % of such people were found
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
meeting-at-last-seen = Where the person was last seen
set-on-map = Set on the map
click-meeting-point = Click where the handlers are to meet.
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
browser-limits = In a browser, keep this page open and the volume up: it can neither ring nor track you from the background.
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
start-searching = Start searching
no-map = The server has no map yet.
waiting-for-fix = Waiting for a position…
own-fix = Last position: { $age }
standby-again-in = Back on standby in
unavailable-until = Back on standby at { $time }.
reconnect = Connect and send now
records-rejected = Records that the server refused: { $count }. It has kept them; tell the administrator.
log-out-warning = After logging out you get no calls, and you leave any search.
log-out-backlog = Not sent yet: { $count }. Your trail stays on the phone, and goes out when you log in again; unsent answers do not.
