## The console

console-heading = The commander's console
setup-heading = Create the administrator's account. The password needs at least { $count } characters.
setup-action = Create the administrator
setup-needed = This server has no accounts yet. Open the one-time link that it printed when it started.
new-search = New search
closed-search = { $title } (closed)
search-is-closed = This search is closed.
someone = Someone
step-plan = Plan
step-call-out = Call out
step-direct = Operations
step-review = Review
legend = Legend
legend-border = Sector border
legend-cut = Border with nothing to follow
legend-trail = Trail in action
legend-guess = Way not known
changes-unsaved = { $count ->
    [one] One change is not saved.
   *[other] { $count } changes are not saved.
} Trying again.
retry-now = Try now
give-up = Give up…
give-up-question = The changes that are not saved will no longer be sent. If only the answer was lost, the server has already made them.
give-up-confirm = Stop sending
changes-given-up = The change is no longer being sent. Check what the server now has.
take-it-back = Take it back
switch-search = Switch search
all-searches = All searches
missing-for = missing for { $time }
searching-for = searching for { $time }
number-whole = { $what }: enter a whole number.
gallery = Controls and tokens
gallery-tokens = Colours and type
gallery-buttons = Buttons
gallery-choices = Choices
gallery-fields = Fields and their saving
gallery-notices = Badges and notices
gallery-sample = The handler has searched 12.5 ha of thicket.
gallery-type = Type something and leave the field
gallery-question = Whatever cannot be undone asks like this.
gallery-answer = I see
panel-smaller = Make the panel smaller
panel-larger = Make the panel larger
