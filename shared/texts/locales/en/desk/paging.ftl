## Skills

skills = Skills
skill-drone-pilot = Drone pilot
skill-medic = Medic
skill-commander = Commander
skill-flanker = Flanker
other-skills = The unit’s own skills, with commas between them
other-skills-example = climber, diver
dogs-and-skills = Dogs and skills

## Choosing whom to page, and for when

wanted = Who
wanted-everyone = Everyone
wanted-certificate = Dog: { $kind }
tick = Tick
tick-nearest = Nearest { $count }
tick-all = All
tick-none = Nobody
needed = When
needed-now = Now
needed-later = Later
needed-at = At the meeting point at
needed-later-hint = No alarm sounds. Phones show a notification that asks for an answer.
needed-at-missing = Say when they are to be at the meeting point.
page-ticked-people = { $count ->
    [one] Page 1 person
   *[other] Page { $count } people
}
page-ticked-later = { $count ->
    [0] Tick whom to ask
    [one] Ask 1 person to come at { $time }
   *[other] Ask { $count } people to come at { $time }
}
paged-for = Asked to come at { $time }, with no alarm
not-paged-again = Not paged, because already on the way or at work: { $names }
page-with-alarm = Page now, with the alarm
page-with-alarm-question = { $name }: page now? The alarm sounds on their phone.
page-with-alarm-confirm = Yes, sound the alarm
thank-later = Enough teams for later: thank the rest ({ $count })
thank-later-question = Take back the pages for later that have no answer yet?
thank-later-confirm = Yes, take them back
not-promised = Has not confirmed it yet
promised = Says: there at { $time }
promised-late = Said { $time }, and is not here yet
log-paged-for-later = Asked to come at { $hour }, with no alarm: { $count }
refusal-hour-past = The time { $time } has passed. Choose a later one, or page now.
refusal-hour-far = The time { $time } is more than { $days } days away. Check the date.
refusal-many-skills = A member can have at most { $limit } skills.

## A page for a later hour, as a push and an SMS

push-later-body = You are not needed before then. Open the app and answer.
notice-again-later = You are needed again at { $time }. If you cannot come, leave the search in the app.
notice-for-later = You are needed at { $time }, not now. Please answer, even if the app says that the call has expired.
meeting-point-is-near = The meeting point is near the last sighting. People and exhaust may spoil a trailing dog's start.
