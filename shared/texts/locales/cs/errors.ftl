## Errors

error-bad-request = To nelze provést: { $cause }
error-wrong-password = Jméno nebo heslo nesouhlasí. Nové heslo vám může nastavit správce.
error-logged-out = Vaše přihlášení skončilo. Přihlaste se znovu.
error-forbidden = K tomu nemáte oprávnění, obraťte se na správce. Psovodi používají aplikaci na adrese /app/.
error-not-found = Tato položka už neexistuje, někdo ji zřejmě odebral. Načtěte stránku znovu.
error-setup-link-used = Tento odkaz už neplatí. Použijte ten z posledního spuštění serveru.
error-login-taken = Toto přihlašovací jméno už někdo má. Zvolte jiné.
error-bad-login = Přihlašovací jméno napište jako jedno slovo bez mezer.
error-short-password = Zvolte heslo, které má alespoň 10 znaků.
error-name-missing = Chybí jméno nebo název. Doplňte je.
error-text-too-long = Text je příliš dlouhý a neuložil se. Zkraťte jej: popis smí mít 4 000 znaků, ostatní pole 200.
error-last-administrator = Toto je poslední správce. Nejprve jmenujte dalšího.
error-outside-regions = Toto místo leží mimo všechny oblasti. Vyberte místo na vykreslené mapě.
error-no-such-distance = Studie nemá pro tuto osobu a procento žádnou vzdálenost. Zvolte jiné.
error-region-unreadable = Mapu oblasti nelze přečíst. Požádejte správce, aby ji znovu importoval. ({ $cause })
error-search-closed = Pátrání je ukončeno a nelze je měnit. Chcete-li pátrat dál, založte nové.
error-not-in-search = Tento psovod v pátrání není. Nejprve mu pošlete výzvu.
error-bad-sightings = Opravte spatření nebo směr: { $cause }.
error-bad-table = Opravte tabulku: { $cause }
error-bad-file = Soubor nelze použít: { $cause }
error-plan-changed = Jiný velitel právě změnil plán, vaše změna se proto neprovedla. Prohlédněte si ji a svou zopakujte.
error-sector-changed = Tento sektor právě někdo změnil, vaše změna se proto neprovedla. Prohlédněte si jej a zkuste to znovu.
error-sector-assigned = Tento sektor má přidělený tým. Nejprve mu jej v kroku 3 odeberte.
error-ground-worked = Celá plocha leží v sektorech, které se prohledávají, jsou dokončené nebo rizikové. Zvolte jinou, nebo jim nejprve změňte stav.
error-not-divided = Tím se vybraný sektor nerozdělí. Veďte linii přes něj.
error-not-neighbours = Sloučit lze jen sektory se společnou hranicí. Vyberte sousední.
error-states-differ = Tyto sektory mají různý stav. Nejprve jim nastavte stejný.
error-bad-shape = Tvar je příliš malý, nebo nevymezuje žádnou plochu. Nakreslete větší.
error-no-way = Tyto body nespojuje žádná cesta ani potok. Klikněte blíž, nebo linii nakreslete ručně.
error-too-many = To je najednou příliš mnoho, zkuste menší množství: { $cause }
error-internal = Server selhal. Zkuste to znovu; pokud to nepomůže, řekněte to správci.
error-unreachable = Server neodpovídá. Zkontrolujte připojení a adresu a zkuste to znovu.
error-unknown = Nepodařilo se. Načtěte stránku znovu nebo aktualizujte aplikaci a zkuste to ještě jednou. ({ $cause })
error-bad-invitation = Tento kód už neplatí. Požádejte o nový.
error-search-open = Pátrání nejdřív ukončete.

error-in-use = Nelze odebrat, dokud se na to odkazují karty raněných. Nejprve upravte tyto karty.
error-too-fast = Příliš mnoho pokusů. Počkejte půl minuty a zkuste to znovu.
error-update-needed = Aplikace je pro server příliš stará a může zmeškat výzvu. Hned ji aktualizujte; o uložené údaje nepřijdete.
error-unavailable = Server nemůže použít databázi, nebo má plný disk. Zkuste to znovu a dejte vědět správci.
error-conflict = Někdo jiný to mezitím změnil, vaše změna se proto neuložila. { $cause }
error-implausible = { $cause }
error-already-done = Toto už se provedlo. Než to zopakujete, zkontrolujte výsledek.

## Why the server refuses a request

refusal-too-large = najednou lze odeslat nejvýše { $size }
refusal-cut-short = požadavek nedorazil celý, odešlete jej znovu
refusal-bad-action-key = hlavička Idempotency-Key musí obsahovat UUID
refusal-action-key-taken = tento Idempotency-Key patří jinému požadavku, každá akce potřebuje nový
refusal-already-done = tato akce už proběhla
refusal-not-found = tato položka neexistuje
refusal-too-fast = pokusů bylo příliš mnoho, počkejte { $seconds } s
refusal-outage = databáze serveru není dostupná, nebo má plný disk
refusal-internal = server selhal, příčina je v jeho protokolu
refusal-too-long = text je delší než { $limit } znaků
refusal-other-site = požadavek přišel z jiného webu; za proxy je třeba nastavit public_url
refusal-bad-change = zadaná hodnota do tohoto pole nepatří nebo je mimo rozsah, opravte ji
refusal-many-pages = vyšlo by { $count } stran; zvolte menší měřítko nebo větší papír
refusal-malformed = server zadání nerozumí; zkontrolujte hodnoty, případně načtěte stránku znovu

## What is wrong with a file. A $detail is in English.

cause-empty = je prázdný, vyberte jiný
cause-damaged = tento soubor { $format } je poškozený nebo neúplný, exportujte jej znovu
cause-workbook = je to sešit, ne CSV; v Excelu zvolte Uložit jako a typ CSV
cause-no-headings = chybějí názvy sloupců, napište je do prvního řádku
cause-open-quote = na řádku { $row } nejsou uzavřené uvozovky, doplňte je nebo smažte
cause-case-columns = musí mít sloupec Kategorie a k němu buď Vzdálenost (m), nebo Spatřen lat, Spatřen lon, Nález lat a Nález lon
cause-object-columns = musí mít sloupec Název a k němu buď Souřadnice, nebo Lat a Lon
cause-unpacks-too-large = po rozbalení má přes { $megabytes } MB, rozdělte jej
cause-damaged-zip = archiv ZIP je poškozený nebo neúplný, vytvořte jej znovu
cause-unsupported-system = souřadnicový systém { $system } Stopa nezná, uložte soubor ve WGS 84 nebo UTM
cause-no-kml = v archivu není soubor KML; rozbalte jej a vyberte přímo soubor
cause-no-drawing = není to GeoJSON, GPX, KML ani KMZ; exportujte jej v jednom z těchto formátů
cause-unknown-system = souřadnice nejsou ve WGS 84 ani v S-JTSK a jiný systém soubor neuvádí; uložte jej ve WGS 84
cause-no-geometry = neobsahuje žádné body, linie ani plochy, vyberte jiný
cause-no-picture = není to obrázek JPEG, PNG ani TIFF, nebo je poškozený; uložte jej jako JPEG
cause-many-pixels = obrázek má příliš velké rozlišení, zmenšete jej
cause-not-placed = obrázek neuvádí svou polohu; použijte GeoTIFF, nebo s ním vyberte i soubor .jgw, .pgw či .tfw
cause-world-file = soubor s polohou obrázku musí obsahovat šest čísel, exportujte jej znovu
cause-off-the-map = jeho souřadnice leží mimo mapu, zkontrolujte souřadnicový systém
cause-too-large = má přes { $megabytes } MB, exportujte kratší období
cause-no-track-in-zip = v archivu není soubor GPX, KML, FIT, PLT ani NMEA, vyberte jiný
cause-xml-entities = obsahuje entity XML, které žádný přijímač nezapisuje; exportujte jej z přijímače znovu
cause-no-track = není to GPX, KML, KMZ, FIT, PLT ani NMEA; exportujte trasu jako GPX
cause-unreadable-track = tento soubor { $format } nelze přečíst: { $cause }
cause-no-positions = žádný bod v tomto souboru { $format } nemá čitelnou polohu, exportujte jej znovu
cause-capacity = má přes { $points } bodů nebo { $tracks } tras, exportujte kratší období
cause-no-nmea-position = neobsahuje věty RMC, GGA ani GLL; nastavte v přijímači jejich záznam
cause-no-fix = přijímač po celou dobu neznal polohu; zeptejte se týmu, kudy šel
cause-wrong-datum = je v systému „{ $datum }“, uložte jej ve WGS 84
cause-damaged-track = je poškozený nebo neúplný, zkopírujte jej z přijímače znovu
cause-file-missing = soubor chybí
cause-file-folder = je to složka, ne soubor
cause-file-empty = soubor je prázdný
cause-file-damaged = soubor je poškozený nebo neúplný
cause-file-other = soubor nelze přečíst, podrobnosti vypíše příkaz stopa doctor

## What is wrong with a plan, a change of sectors or a table

cause-long-line = linie smí mít nejvýše 20 000 bodů
cause-line-task = liniový úkol nelze dělit ani slučovat
cause-grid-cell = buňka mřížky musí mít 20 až 100 celých metrů
cause-many-parts = vzniklo by příliš mnoho sektorů, zvolte menší plochu nebo větší buňky
cause-many-sightings = pátrání smí mít nejvýše 20 spatření
cause-bad-sighting = spatření smí mít váhu nejvýše 100, linie 2 až 500 bodů a plocha 3 až 500
cause-wedge-width = výseč musí být široká 5° až 355°
cause-no-weight = alespoň jedno spatření musí mít takovou váhu, aby se počítalo
cause-no-bearing = výseč potřebuje azimut, nebo dvě spatření na různých místech
cause-table-distances = vzdálenosti kategorie „{ $category }“ ve studii „{ $study }“ nesmějí klesat ani být neúměrně velké a smí jich být nejvýše 9
cause-table-friction = odpor povrchu „{ $ground }“ musí být od 0 do 1000
cause-table-speed = rychlost pro „{ $unit }“ v terénu „{ $terrain }“ musí být od 0,01 do 10 000 ha za hodinu
cause-table-coverage = prohledaná vzdálenost pro „{ $unit }“ musí být od 0,5 do 1000 m
