## Paper

theme = Téma
theme-sectors = Sektory
theme-zones = Zóny
scale = Měřítko
scale-fit = Na jeden list
paper = Papír
whole-search = Celé pátrání
print-extent = Rozsah
page-per-sector = List pro každý sektor
page-per-selected = List pro každý vybraný ({ $count })
download-map = Mapa do PDF
download-report = Zpráva do PDF
print-hint = Tiskněte ve 100 %, jinak měřítko nesedí. Pokyny pro tým vytisknete v kroku 3 u daného týmu.
exports = Pro navigace a jiné programy
gpx-for-all = GPX: všechny sektory
gpx-for-each = GPX: každý zvlášť
making-file = Připravuji soubor…
briefing = Pokyny (PDF)
sheet = list { $number } z { $count }
north = S
map-facts = Síť: UTM { $zone }, WGS 84, v metrech · { $time } · { $credit } · Stopa
legend-track = Cesta
legend-path = Pěšina
legend-waymarked = Značená trasa
legend-stream = Potok
legend-forest = Les
legend-contours = Vrstevnice po { $metres } m
paper-rescue-point = Bod záchrany
paper-guidepost = Rozcestník
paper-spring = Pramen
paper-cave = Jeskyně
paper-shelter = Přístřešek
paper-hunting-stand = Posed
paper-tower = Věž, rozhledna
paper-chapel = Kaple, boží muka
paper-zones = Tmavší je pravděpodobnější
paper-zone-edge = Hranice zóny s procentem
text-cut-short = Popis pokračuje v aplikaci.
report-basis = { $category } · vzdálenosti podle { $study }, do { $percent } % · poslední výskyt { $place }
guests-scan = Naskenujte a přidejte se

## Proč server odmítl změnu vlastních míst

refusal-too-many-objects = jednotka může mít nejvýše { $limit } vlastních objektů
