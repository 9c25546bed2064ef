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
search-near = Search near { $place }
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

## Saving, and the theme

saved = Saved
not-saved = Not saved yet
save-refused = Not saved
automatic = Automatic
theme-light = Light
theme-dark = Dark
appearance = Appearance
menu = Menu
saving = Saving
saved-on-leaving = Saves when you leave the field
field-conflict = While you were typing, someone else changed “{ $what }” to “{ $theirs }”. You typed “{ $yours }”.
save-mine = Save mine
keep-theirs = Keep theirs
