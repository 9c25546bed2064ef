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
download-report = Zpráva o silách
print-hint = Tiskněte ve 100 %, jinak měřítko nesedí. Pokyny pro jeden tým najdete v kroku 3 u jeho úkolu.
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
text-cut-short = Popis je zkrácen. Celý je v aplikaci a u velitele.
report-basis = { $category } · vzdálenosti podle { $study }, do { $percent } % · poslední výskyt { $place }
guests-scan = Naskenujte a přidejte se

## Proč server odmítl změnu vlastních míst

refusal-too-many-objects = jednotka může mít nejvýše { $limit } vlastních objektů

## Tisk výřezu a tiskoviny do terénu

print-frame = Výřez
orientation = Orientace
portrait = Na výšku
landscape = Na šířku
frame-to-centre = Do středu mapy
frame-hint = Výřez posunete tažením za čárkovaný kroužek v jeho středu.
all-briefings = Pokyny všem týmům
situation-report = Situační zpráva
more-papers = Mapy a leták…
file-map = Mapa
file-resources = Síly a prostředky
file-briefing = Pokyny
file-flyer = Leták
refusal-frame-centre = střed výřezu „{ $text }“ není zeměpisná šířka a délka, např. 50.736,15.740
refusal-frame-off-map = střed výřezu leží mimo mapu pátrání; posuňte jej blíž
refusal-no-briefings = žádný tým nemá nedokončený úkol, není tedy co tisknout
refusal-flyer-part = leták nemá část „{ $word }“

## V mapách a ve více dokumentech

legend-partly-searched = Prohledáno zčásti, neví se kde
paper-estimate = Odhad podle hlášení týmu
paper-team-position = Poslední poloha týmu
paper-scent-trail = Pachová stopa
paper-your-task = Váš úkol
paper-wind-from = Vítr od { $direction }
paper-looks = Vzhled
paper-sector = Sektor
paper-heads = { $count ->
    [one] 1 osoba
    [few] { $count } osoby
   *[other] { $count } osob
}

## Pokyny pro tým

briefing-heading = Pokyny pro tým
briefing-order = { $kind ->
    [sector] Prohledejte sektor { $name }
    [route] Prohledejte linii { $name }
    [place] Prověřte místo { $name }
    [post] Obsaďte stanoviště { $name }
    [trail] Sledujte pachovou stopu { $name }
   *[other] Úkol { $name }
}
briefing-risky = ⚠ Úsek je označen jako rizikový. Před vstupem se poraďte s velitelem.
briefing-heights = { $low } až { $high } m n. m.
briefing-where = Kde
briefing-start = Začátek
briefing-end = Konec
briefing-middle = Střed sektoru
briefing-bounds = Ohraničení
briefing-corners = SZ { $northwest } · JV { $southeast } · { $width } × { $height }
briefing-checks = Prověřujete
briefing-spacing = Rozestupy
briefing-dog-lanes = Průchody nejvýše { $gap } od sebe, pokud možno napříč větrem.
briefing-lanes = Pásy nejvýše { $gap } od sebe.
briefing-abreast = Nejvýše { $gap } od sebe, celý záběr tedy do { $width }. Vždy musíte vidět na oba sousedy.
briefing-earlier = Před vámi
briefing-marks = Nebezpečí a značky
briefing-no-hazards = V této mapě zatím nikdo nenahlásil žádné nebezpečí.
briefing-off-map = mimo mapu
briefing-more-marks = Nevešlo se ({ $count }), ptejte se velitele: { $names }
briefing-on-find = Při nálezu
briefing-find-on-ground = Osoba: dbejte na svou bezpečnost, dejte první pomoc, chraňte ji před chladem. V ohrožení života volejte 155 nebo 112.
    Ihned hlaste veliteli polohu a stav osoby. Zůstaňte u ní.
    Věc nebo stopa: nedotýkejte se jí, místo označte a nahlaste.
    Tělo: s ničím nehýbejte, ustupte a hlaste raději telefonem.
briefing-find-from-air = Zůstaňte nad místem a držte je v záběru. Uložte snímek.
    Ihned hlaste veliteli souřadnice a co vidíte. Hlaste i nejistý nález.
    Naveďte k místu pozemní tým. Musíte-li přistát, řekněte to včas.
    Snímky předávejte jen veliteli.
briefing-contacts = Spojení
briefing-channel = Kanál
briefing-call-sign = Volací znak
briefing-command = Velitel
briefing-check-in = Hlaste se
briefing-check-in-every = každých { $minutes } min
briefing-neighbours = Sousedé
briefing-on-ground = Pod vámi
briefing-in-air = Létá také
briefing-debrief = Hlášení po návratu
briefing-times = Začátek ______:______      Konec ______:______      Vrátilo se osob ______
briefing-drawn = Zákres v mapě
briefing-trail-taken = Ano. Směr __________  Končí u ______________________________

## Situační zpráva

situation-gone = pohřešuje se { $span }
situation-high-risk = vysoké ohrožení
situation-searched = Prohledáno
situation-left = Zbývá
situation-chance = Výskyt
situation-more = … a další ({ $count }) v konzoli
situation-clues = Stopy a nebezpečí
situation-no-clues = Žádná stopa není otevřena.
situation-teams = Týmy · v terénu { $out } z { $all }, { $heads }
situation-heard = Ozval se
situation-advice = Doporučený postup
situation-call = Po termínu, ihned volat
situation-check = Dát prověřit
situation-debrief = Vyžádat hlášení
situation-send = Poslat volné týmy
situation-likeliest = Nejnadějnější bez týmu

## Leták

flyer = Leták pro veřejnost
flyer-parts = Co zveřejnit
flyer-hint = Na letáku bude jen to, co zaškrtnete, a tísňové číslo. Zveřejnění domluvte s policií a rodinou.
download-flyer = Leták do PDF
flyer-part-photo = Fotografie
flyer-part-name = Jméno
flyer-part-age = Věk
flyer-part-looks = Vzhled
flyer-part-clothing = Oblečení
flyer-part-since = Od kdy
flyer-part-place = Přibližné místo
flyer-part-health = Zdravotní stav
flyer-part-description = Volný popis
flyer-part-appeal = Prosba sousedům
flyer-part-contact = Náš kontakt
flyer-heading = POHŘEŠOVANÁ OSOBA
flyer-not-real = { $kind }: nikdo se ve skutečnosti nepohřešuje
flyer-near = Naposledy v okolí
flyer-appeal = Prohlédněte prosím své zahrady, kůlny, sklepy a garáže i záznamy z kamer. Do terénu sami nevyrážejte, ztížili byste práci psům.
flyer-question = Viděli jste tuto osobu, nebo o ní něco víte?
flyer-call = Volejte ihned 158
flyer-or-call = nebo { $contact }

## Závěrečná zpráva

final-opened = Zahájeno
final-closed = Ukončeno
final-still-open = Pátrání dosud není ukončeno, zpráva je proto předběžná.
final-find = Kdy a kde
final-command = Etapy a velení
final-basis = { $category }, vzdálenosti podle { $study }, do { $percent } %: { $extent }
final-narrative = Průběh pátrání
final-heads = Osob
final-led-by = Složka, vedoucí
final-tasks = Úkoly
final-no-debrief = bez hlášení
final-unfinished = Nedokončeno
final-reported = Nahlášeno
final-sectors = Prohledané sektory
final-probability = Zbylá šance výskytu
final-grazed = Trasy jen okrajově zasáhly (s POD): { $sectors }.
final-pod-note = POD je pravděpodobnost, že by si tým osoby všiml, kdyby v sektoru byla. Odhad (≈) vychází z hlášení týmu tam, kde chybí trasa.
final-signature = Zpracoval(a) __________________________      Dne ______________      Podpis ____________________
