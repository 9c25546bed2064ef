## Errors

error-bad-request = That cannot be done: { $cause }
error-wrong-password = The login or the password is wrong. An administrator can set you a new password.
error-logged-out = You have been logged out. Log in again.
error-forbidden = Your role does not allow this. Ask an administrator. Handlers use the app, at /app/.
error-not-found = That no longer exists; someone may have removed it. Reload the page.
error-setup-link-used = This link is no longer valid. Use the one from the server's latest start.
error-login-taken = Someone else has this login. Choose another.
error-bad-login = Write the login as one word, with no spaces.
error-short-password = Choose a password of at least 10 characters.
error-name-missing = A name is missing. Fill it in.
error-text-too-long = The text is too long and was not saved. Shorten it: a description may have 4,000 characters, other fields 200.
error-last-administrator = This is the last administrator. Appoint another first.
error-outside-regions = This place is outside every region. Choose one on the drawn map.
error-no-such-distance = The study has no distance for this person and percent. Choose another.
error-region-unreadable = The region's map cannot be read. Ask the administrator to import it again. ({ $cause })
error-search-closed = The search is closed and cannot be changed. To go on searching, open a new one.
error-not-in-search = This handler is not in the search. Page them first.
error-bad-sightings = Correct the sightings or the direction: { $cause }.
error-bad-table = Correct the table: { $cause }
error-bad-file = The file cannot be used: { $cause }
error-plan-changed = Another commander has just changed the plan, so your change was not made. Look at theirs, and make yours again.
error-sector-changed = This sector has just been changed by someone else, so your change was not made. Look at it, and try again.
error-sector-assigned = A team has this sector. Take it back in step 3 first.
error-ground-worked = All of this ground is in sectors that are in progress, finished or risky. Choose other ground, or change their state first.
error-not-divided = This does not divide the selected sector. Draw the line across it.
error-not-neighbours = Only sectors that share a border can be merged. Select neighbours.
error-states-differ = These sectors are in different states. Give them the same one first.
error-bad-shape = The shape is too small, or encloses no ground. Draw a larger one.
error-no-way = No path or stream joins these points. Click closer to one, or draw the line by hand.
error-too-many = That is too much at once, so try it with less: { $cause }
error-internal = The server failed. Try again; if it goes on, tell the administrator.
error-unreachable = The server does not answer. Check the connection and the address, and try again.
error-unknown = That did not work. Reload the page or update the app, and try again. ({ $cause })
error-bad-invitation = This code is no longer valid. Ask for a new one.
error-search-open = Close the search first.

error-in-use = It cannot be removed while casualties' cards refer to it. Change those cards first.
error-too-fast = There have been too many tries. Wait half a minute, and try again.
error-update-needed = This app is too old for the server, and may miss call-outs. Update it now; nothing that it holds is lost.
error-unavailable = The server cannot use its database, or its disk is full. Try again, and tell the administrator.
error-conflict = Someone else has changed this meanwhile, so your change was not saved. { $cause }
error-implausible = { $cause }
error-already-done = This has already been done. Check the result before you do it again.

## Why the server refuses a request

refusal-too-large = this request may carry up to { $size }
refusal-cut-short = the request did not arrive whole; send it again
refusal-bad-action-key = the header Idempotency-Key must be a UUID
refusal-action-key-taken = this Idempotency-Key belongs to another request; give each action a new one
refusal-already-done = this action has already been carried out
refusal-not-found = there is no such { $what }
refusal-too-fast = there have been too many tries; wait { $seconds } s
refusal-outage = the server's database is out of reach, or its disk is full
refusal-internal = the server failed; its log says why
refusal-too-long = the { $what } is longer than { $limit } characters
refusal-other-site = this request is from another site; behind a proxy, set public_url
refusal-bad-change = the change cannot be made: { $detail }
refusal-many-pages = { $detail }
refusal-malformed = { $detail }

## What is wrong with a file. A $detail is in English.

cause-empty = the file is empty; choose another
cause-damaged = this { $format } file is damaged or cut short ({ $detail }); export it again
cause-workbook = this is a workbook, not CSV; in Excel, choose Save As and CSV
cause-no-headings = no row holds the column headings; put them in the first row
cause-open-quote = a quotation mark in row { $row } is never closed; close it or delete it
cause-case-columns = it needs the column Category, and either Distance (m) or IPP Lat, IPP Lon, Find Lat and Find Lon
cause-object-columns = it needs the column Name, and either Coordinates or Lat and Lon
cause-unpacks-too-large = it unpacks to more than { $megabytes } MB; divide it
cause-damaged-zip = this zip is damaged or cut short ({ $detail }); pack it again
cause-unsupported-system = the coordinate system { $system } is not supported; save it in WGS 84 or UTM
cause-no-kml = this zip holds no KML file; unpack it, and choose the file itself
cause-no-drawing = this is not GeoJSON, GPX, KML or KMZ; export it as one of these
cause-unknown-system = its coordinates are neither WGS 84 degrees nor S-JTSK, and it names no other system; save it in WGS 84
cause-no-geometry = it holds no points, lines or areas; choose another
cause-no-picture = this is not a JPEG, PNG or TIFF picture, or it is damaged ({ $detail }); save it as JPEG
cause-many-pixels = the picture has too many pixels; make it smaller
cause-not-placed = the picture does not say where it lies; use a GeoTIFF, or choose its world file (.jgw, .pgw, .tfw) with it
cause-world-file = a world file must hold six numbers; export it again
cause-off-the-map = its coordinates lie off the map; check its coordinate system
cause-too-large = it is larger than { $megabytes } MB; export a shorter time
cause-no-track-in-zip = this zip holds no GPX, KML, FIT, PLT or NMEA file; choose another
cause-xml-entities = it defines XML entities, which no receiver does; export it from the receiver again
cause-no-track = this is not GPX, KML, KMZ, FIT, PLT or NMEA; export the track as GPX
cause-unreadable-track = this { $format } file cannot be read: { $cause }
cause-no-positions = no point of this { $format } file has a readable position; export it again
cause-capacity = it has more than { $points } points or { $tracks } tracks; export a shorter time
cause-no-nmea-position = it has no RMC, GGA or GLL sentence; set the receiver to record one of these
cause-no-fix = the receiver never had a fix; ask the team where it went
cause-wrong-datum = its datum is "{ $datum }"; save it in WGS 84
cause-damaged-track = { $detail }; copy it from the receiver again
cause-file-missing = there is no such file
cause-file-folder = this is a folder, not a file
cause-file-empty = the file is empty
cause-file-damaged = { $detail }
cause-file-other = { $detail }

## What is wrong with a plan, a change of sectors or a table

cause-long-line = a line may have up to 20,000 points
cause-line-task = a line task cannot be split or merged
cause-grid-cell = a grid's cells are 20 to 100 whole metres wide
cause-many-parts = { $detail }; choose a smaller area or larger cells
cause-many-sightings = a search can have up to 20 sightings
cause-bad-sighting = a sighting has a weight of up to 100, a line 2 to 500 points, and an area 3 to 500
cause-wedge-width = the wedge must be 5° to 355° wide
cause-no-weight = at least one sighting must have enough weight to count
cause-no-bearing = a wedge needs a bearing, or two sightings at different places
cause-table-distances = { $detail }
cause-table-friction = { $detail }
cause-table-speed = { $detail }
cause-table-coverage = { $detail }
