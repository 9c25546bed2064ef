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
error-search-open = Close the search first.

error-in-use = It cannot be removed, because casualties' cards refer to it.
error-too-fast = There have been too many tries. Wait half a minute, and try again.
error-update-needed = This app is too old for the server, and may miss call-outs. Update it now; nothing that it holds is lost.
error-unavailable = The server cannot use its database, or its disk is full. Try again, and tell the administrator.
error-conflict = Someone else has changed this meanwhile, so your change was not saved. { $cause }
error-implausible = { $cause }
error-already-done = This has already been done.

## Why the server refuses a request

refusal-too-large = this request may carry up to { $size }
