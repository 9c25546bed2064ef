## The map's tools

layers = Layers
measure = Measure
show = Show
utm-grid = UTM grid
three-d = 3D
three-d-hint = Drag with the right button to turn and tilt.
base-map = Base map
topographic = Hiking map
coordinates = Coordinates
colour-sectors-by = Colour sectors by
view-state = State
view-cover = Cover
view-advice = Advised unit
view-unit = Unit used
view-none = Nothing
add-overlay = Add an overlay…
overlay-hint = GPX, KML, GeoJSON, a GeoTIFF, or a picture together with its world file.
click-sighting = Click where the person was seen.
click-meeting-point = Click the meeting point.
click-line = Click the points of the line.
click-area = Click the corners of the area.
click-split = Click a line across the sector.
click-way = Click two or more points on a path or stream.
click-measure = Click for coordinates, a distance and an area.
remove-point = Back a point
finish = Finish

## What the map shows

zone-percent = { $percent } % zone
slopes = Steep slopes
slope-over = Slope over { $degrees }°
zone-edges = Zone edges
remove-overlay-question = Remove the overlay { $name } from everyone's map? To get it back, you will need its file.
remove-overlay = Remove the overlay
legend-likeliest = Most likely now
legend-zone-edge = Zone: that share of such people is found inside
legend-silent = Team not heard from
legend-symbols = Lines and symbols
region-is-earlier = A new import would add symbols
region-lacks-symbols = The map of { $name } has no guideposts, rescue points or house numbers, and one waymark colour for each path. The administrator can import it again.
landmark-rescue-point = Rescue point
landmark-guidepost = Guidepost
landmark-spring = Spring
landmark-cave = Cave
landmark-shelter = Shelter
landmark-hunting-stand = Hunting stand
landmark-tower = Tower
landmark-chapel = Chapel or shrine
remove-named-overlay = Remove { $name }
find-where = Place of the find
