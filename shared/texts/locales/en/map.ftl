## The map's tools

layers = Layers
measure = Measure
show = Show
utm-grid = UTM grid
three-d = 3D
three-d-hint = Drag with the right button to turn and tilt.
base-map = Base map
topographic = Topographic
coordinates = Coordinates
colour-sectors-by = Colour sectors by
view-state = State
view-cover = Cover
view-advice = Advised unit
view-unit = Unit used
view-none = Nothing
add-overlay = Add an overlay…
overlay-hint = GPX, KML, GeoJSON, a GeoTIFF, or a picture together with its world file.
uploading = Uploading…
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

zone-percent = { $percent } %
slopes = Steep slopes
slope-over = Slope over { $degrees }°
