task-title = { $kind ->
    [sector] Sector { $name }
    [route] Route { $name }
    [place] Place to check { $name }
    [post] Post { $name }
    [trail] Scent trail { $name }
   *[other] Task { $name }
}
task-back-by-time = Back by { $time }
task-is-yours = Your task: { $name }
task-no-longer-yours = Taken back: { $name }
task-time-is-up = You were to be back by now. Tell the commander.
task-was-changed = The commander has changed the instruction or the time for { $name }
debrief = Debrief
debrief-open = Debrief…
debrief-taken-back = Debrief { $name }, which was taken back…
debrief-covered = How much was covered?
covered-all = All
covered-most = Most
covered-part = Part
debrief-noticed = Would the person have been noticed?
noticed-answer = { $word ->
    [almost-surely] Almost surely
    [probably] Probably
    [perhaps] Perhaps
   *[hardly] Hardly
} { $percent }
debrief-remarks = What is left or dangerous?
debrief-remarks-too-long = Shorten the text to { $limit } characters.
debrief-send = Finish the task
trail-question = Did the dog take up the trail?
trail-ends-here = Yes, it ends here
trail-ends-elsewhere = Yes, it ends elsewhere
trail-none = No
trail-end = End of trail { $name }
