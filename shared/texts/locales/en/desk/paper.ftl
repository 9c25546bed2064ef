## Paper

theme = Theme
theme-sectors = Sectors
theme-zones = Zones
scale = Scale
scale-fit = To fit
paper = Paper
whole-search = The whole search
print-extent = Pages
page-per-sector = A page for each sector
page-per-selected = A page for each selected ({ $count })
download-map = Map as PDF
download-report = Report as PDF
print-hint = Print at 100 %, or the scale is wrong. A team's briefing is in step 3, with that team.
exports = For receivers and other programs
gpx-for-all = GPX: all sectors
gpx-for-each = GPX: one each
making-file = Making the file…
briefing = Briefing (PDF)
sheet = sheet { $number } of { $count }
north = N
map-facts = Grid: UTM { $zone }, WGS 84, in metres · { $time } · { $credit } · Stopa
legend-track = Track
legend-path = Path
legend-waymarked = Waymarked trail
legend-stream = Stream
legend-forest = Forest
legend-contours = Contours, { $metres } m
paper-rescue-point = Rescue point
paper-guidepost = Guidepost
paper-spring = Spring
paper-cave = Cave
paper-shelter = Shelter
paper-hunting-stand = Hunting stand
paper-tower = Tower
paper-chapel = Chapel, shrine
paper-zones = Darker is more likely
paper-zone-edge = Zone edge, with its percent
text-cut-short = The description goes on in the app.
report-basis = { $category } · distances by { $study }, to { $percent } % · last seen at { $place }
guests-scan = Scan to join the search

## Why the server refuses a change of the unit's places

refusal-too-many-objects = a unit can have up to { $limit } objects
