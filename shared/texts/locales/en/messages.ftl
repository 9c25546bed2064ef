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
photo-remove = Remove the photo
photo-coming = The photo has not arrived yet.
photo-unreadable = The photo cannot be read. Choose another, best a JPEG.
photo-retry = The photo has not come. Try again
mark = Mark
mark-what = What is here?
mark-clue = Clue
mark-alert = Dog's alert
mark-hazard = Hazard
mark-find = Person found
mark-sos = SOS
mark-other = Mark
mark-note = Note
mark-here = Mark here
mark-position = { $place } (position at { $time })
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

## The console's messages

thread = Conversation
write-to-search = Message to all in this search, guests included
write-to-unit = Notice to all members of the unit
write-to-person = Private message, read only by { $name }
message-sending = Sending…
message-sent = Sent
message-retrying = Not sent yet. Stopa keeps trying
message-not-sent = Not sent
photo-retrying = The text has gone, the photo not yet. Stopa keeps trying
photo-not-sent = The text has gone, the photo has not
photo-lost = The photo was lost when the page was reloaded.
send-again = Send again
discard-unsent = Discard…
discard-unsent-question = What has not gone out of this message will be deleted, and nobody will get it.
discard-unsent-confirm = Yes, discard

## The console's alerts and warnings

last-known-position = no position; the team was last at { $place } at { $time }
alert-of-search = another search: { $title }
console-offline = No connection to the server. Stopa is reconnecting.
figures-stale = Not being refreshed: { $what }.
figures-age = What you see dates from { $time }, { $age } ago.
figures-missing = Cannot be loaded: { $what }. Stopa keeps trying.
stale-coverage = searched ground
stale-candidates = the list of handlers
stale-arrivals = arrival times
stale-advice = suggested assignments
stale-casualties = the list of casualties
stale-log = the log
stale-other = other figures
trails-stale = The trails are not being refreshed.
channel-late = { $channel }: messages have been waiting to go out for { $minutes } min. Phone those who do not answer.
changes-lost = Your login ended before everything was saved. Changes not saved: { $count }. Make them again once you have logged in.
log-out-unsaved = logging out would lose your unsaved changes. Wait until they are saved, or give them up.

## Trackers

trackers = Vehicles and other trackers
no-trackers = Add a vehicle or a person that reports with another app.
tracker-name = Name on the map
tracker-kind = Carried by
add-tracker = Add a tracker
tracker-exists = there is a tracker "{ $name }" already. Add it to the search from the list, or choose another name.
tracker-join = Add to this search
tracker-leave = Take out of the search…
tracker-leave-question = { $name } will no longer be a team of this search, which will record no more of its positions.
tracker-leave-confirm = Yes, take it out
tracker-remove = Remove { $name }
tracker-remove-question = { $name } will leave all searches, and its secret will stop working. This cannot be undone.
tracker-remove-confirm = Remove the tracker
tracker-added = { $name }: set up one of these apps
tracker-secret = Secret
tracker-traccar = Traccar Client: this address, with the secret as the device identifier
tracker-owntracks = OwnTracks in HTTP mode: this address, with the secret as the password
tracker-osmand = OsmAnd's online tracking: this address
tracker-hide = Done, hide the secret…
tracker-hide-question = The secret of { $name } cannot be shown again.
tracker-hide-confirm = Yes, hide it
tracker-secret-lost = the tracker "{ $name }" was added, but its secret did not arrive. Remove it and add it again.

## Why the server refuses a message or a tracker

refusal-photo-too-large = the photo is too large
refusal-photo-not-awaited = no message waits for it
refusal-mark-needs-search = a mark or a status belongs to a search
refusal-unknown-status = the search has no status { $code }
