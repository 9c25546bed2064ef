## The console

console-heading = The commander's console
setup-heading = Create the administrator's account. The password needs at least { $count } characters.
setup-action = Create the administrator
setup-needed = This server has no accounts yet. Open the one-time link that it printed when it started.
console-offline = No connection to the server: what you see may be out of date. Reconnecting…
figures-stale = Some figures have not been refreshed since { $time }, because the server fails to send them.
trails-stale = The trails are not being refreshed.
channel-late = { $channel }: messages have been waiting to go out for { $minutes } min. Phone those who do not answer.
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
