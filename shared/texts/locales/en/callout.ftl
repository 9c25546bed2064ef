## The console: call out

description = The missing person
description-hint = Name, age, clothing, health. The handlers see this.
set-on-map = Set on the map
available-within = Within
any-distance = All
no-candidates = Nobody else of this kind is available at this distance. To be paged, a member needs the app and a status other than Unavailable.
no-position = no position
in-another-search = In another search
contact-ages = Contact { $contact } · position { $fix }
silent-too-long = The phone has been silent for too long.
page-ticked = { $count ->
    [0] Tick whom to page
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
unsent-no-answer = the service did not answer in { $seconds } s
unsent-bad-number = “{ $number }” is not a phone number
unsent-server-failed = the server failed; its log says why
unsent-wrong-channel = this channel does not reach such an address
unsent-other-firebase = the phone’s app belongs to another Firebase project than the server’s key
unsent-unknown-service = the browser’s push service is unknown and not in extra_origins
unsent-bad-subscription = the browser’s registration for notifications is not valid
list-mailed-to = List for { $address }

## The search's details

more-details = Person, photo, contact and meeting points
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

## Pushes, SMS and e-mail

push-page = Call-out to a search
push-later = Call-out for { $time }
push-page-body = Open the app and answer.
push-thanked = Enough teams, thank you
push-cancelled = Your call is cancelled
push-closed = The search is over
push-withdrawn-body = There is no need to come.
push-warning-body = Open the app to see who and where.
sms-contact = Or phone { $phone }.
mail-subject = Dog handlers called: { $search }
mail-list = As of { $time } (name; phone; dogs; called at; state):
stand-down-question = { $name }: stand the team down? It loses its sectors, and its phone tells it to come back.
cancel-page-question = { $name }: cancel the page? The phone stops ringing.
stand-down-confirm = Yes, call off
