## The map's tools

layers = Vrstvy
measure = Měřit
show = Zobrazit
utm-grid = Síť UTM
three-d = 3D
three-d-hint = Tažením pravým tlačítkem mapu otočíte a nakloníte.
base-map = Podklad
topographic = Turistická mapa
coordinates = Souřadnice
colour-sectors-by = Barva sektorů
view-state = Stav
view-cover = Povrch
view-advice = Doporučená jednotka
view-unit = Nasazená jednotka
view-none = Žádná
add-overlay = Přidat vlastní vrstvu…
overlay-hint = GPX, KML, GeoJSON, GeoTIFF, nebo obrázek spolu se souborem jgw, pgw či tfw.
click-sighting = Klikněte tam, kde byla osoba viděna.
click-meeting-point = Klikněte na místo soustředění.
click-line = Naklikejte body linie.
click-area = Naklikejte rohy plochy.
click-split = Naklikejte linii přes sektor.
click-way = Klikněte na dva či více bodů na cestě nebo potoce.
click-measure = Klikáním zjistíte souřadnice, vzdálenost a plochu.
remove-point = O bod zpět
finish = Hotovo

## Co mapa ukazuje

zone-percent = zóna { $percent } %
slopes = Strmé svahy
slope-over = Sklon nad { $degrees }°
zone-edges = Hranice zón
remove-overlay-question = Odebrat vrstvu { $name } z mapy všem? Vrátit ji půjde jen novým nahráním souboru.
remove-overlay = Odebrat vrstvu
legend-likeliest = Teď nejpravděpodobnější
legend-zone-edge = Zóna: tolik podobných osob se najde uvnitř
legend-silent = Tým se neozývá
legend-symbols = Čáry a značky
region-is-earlier = Nový import by doplnil značky
region-lacks-symbols = Mapa { $name } nemá rozcestníky, body záchrany ani čísla domů a u každé cesty ukazuje jen jednu turistickou značku. Správce ji může importovat znovu.
landmark-rescue-point = Bod záchrany
landmark-guidepost = Rozcestník
landmark-spring = Pramen
landmark-cave = Jeskyně
landmark-shelter = Přístřešek
landmark-hunting-stand = Posed
landmark-tower = Věž, rozhledna
landmark-chapel = Kaple, boží muka
remove-named-overlay = Odebrat { $name }
find-where = Místo nálezu
