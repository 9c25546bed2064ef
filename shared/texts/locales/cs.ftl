## Both UIs

online = Online
offline = Bez spojení
connecting = Připojuji…
loading = Načítám…
close = Zavřít
cancel = Zrušit
save = Uložit
remove = Odebrat
name = Jméno
phone = Telefon
contact = Kontakt
login = Přihlašovací jméno
password = Heslo
log-in = Přihlásit se
log-in-to-demo = Vstoupit do ukázky
logging-in = Přihlašuji…
log-out = Odhlásit se
search-of = Pátrání { $time }
last-seen = Poslední výskyt
meeting-point = Místo srazu
zoom-in = Přiblížit
zoom-out = Oddálit
fictional-region = Smyšlená cvičná oblast
map-failed = Mapu nelze vykreslit. Zapněte WebGL (hardwarovou akceleraci), nebo zkuste jiný prohlížeč.
ago-moment = právě teď
ago-minutes = před { $count } min
ago-hours = před { $count } h
ago-days = před { $count } dny
ago-unknown = není

## Statuses

status-standby = Pohotovost
status-on-duty = Služba
status-in-action = Akce
status-unavailable = Nedostupný
status-meaning-standby = Mohu vyjet do 60 minut. Poloha jednou za hodinu.
status-meaning-on-duty = Mám přijatou výzvu. Poloha každých 15 minut.
status-meaning-in-action = Pátrám. Poloha po 10 až 20 m, vezměte si powerbanku.
status-meaning-unavailable = Nemohu vyjet do 60 minut. Žádné výzvy, žádná poloha.

## States of a page

page-sent = Odesláno
page-delivered = Doručeno
page-seen = Zobrazeno
page-accepted = Přijato
page-declined = Odmítnuto
page-arrived = Na místě
page-cancelled = Odvoláno
page-expired = Vypršelo
page-thanked = Týmů je dost
page-undelivered = Nedoručeno

## Kinds of search, person, ground, role and certificate

kind-real = Ostré
kind-training = Cvičení
kind-test = Test
category-child-1-3 = Dítě 1–3 roky
category-child-4-6 = Dítě 4–6 let
category-child-7-12 = Dítě 7–12 let
category-youth-13-15 = Mládež 13–15 let
category-despondent = Deprese, sebevražda
category-mental-illness = Duševní nemoc
category-intellectual-disability = Mentální postižení
category-alzheimer = Alzheimer
category-hiker = Turista, zbloudilý
category-dementia = Demence
terrain-open-easy = volný schůdný terén
terrain-open-crop = volný terén s porostem
terrain-open-difficult = volný obtížný terén
terrain-cover-easy = schůdný porost
terrain-cover-difficult = obtížný porost
terrain-built-up = zástavba
terrain-park = park s lidmi
terrain-empty-park = prázdný park
terrain-water = vodní plocha
terrain-other = ostatní plochy
role-handler = Psovod
role-commander = Velitel
role-administrator = Správce
certificate-area = Plocha
certificate-rubble = Sutiny
certificate-trailing = Stopa
certificate-avalanche = Laviny
certificate-water = Voda

## Errors

error-bad-request = { $cause }
error-wrong-password = Jméno nebo heslo nesouhlasí. Nové heslo vám může nastavit správce.
error-logged-out = Vaše přihlášení skončilo. Přihlaste se znovu.
error-forbidden = To vaše role nedovoluje. Psovodi používají aplikaci na adrese /app/.
error-not-found = Tato položka už neexistuje. Načtěte stránku znovu.
error-setup-link-used = Tento odkaz už neplatí. Použijte ten z posledního spuštění serveru.
error-login-taken = Toto přihlašovací jméno už někdo má. Zvolte jiné.
error-bad-login = Přihlašovací jméno je jedno slovo bez mezer.
error-short-password = Heslo musí mít alespoň 10 znaků.
error-name-missing = Osoba i každý pes musí mít jméno.
error-text-too-long = Text je příliš dlouhý a neuložil se. Popis smí mít 4 000 znaků, ostatní pole 200.
error-last-administrator = Toto je poslední správce. Nejprve jmenujte dalšího.
error-outside-regions = Toto místo leží mimo všechny oblasti. Vyberte místo na vykreslené mapě.
error-no-such-distance = Studie nemá pro tuto osobu a procento žádnou vzdálenost. Zvolte jiné.
error-region-unreadable = Soubory oblasti nelze přečíst, je třeba ji znovu importovat: { $cause }
error-search-closed = Pátrání je ukončeno a nelze je měnit.
error-not-in-search = Tento psovod v pátrání není. Nejprve mu pošlete výzvu.
error-bad-sightings = Alespoň jedno spatření se musí počítat a smí jich být nejvýše 20. Směr potřebuje azimut, nebo dvě spatření na různých místech.
error-bad-table = Tabulka není v pořádku: { $cause }
error-bad-file = Soubor nelze použít: { $cause }
error-plan-changed = Jiný velitel právě změnil plán, vaše změna se proto neprovedla. Prohlédněte si ji a svou zopakujte.
error-sector-changed = Tento sektor právě někdo změnil, vaše změna se proto neprovedla. Prohlédněte si jej a zkuste to znovu.
error-sector-assigned = Tento sektor má přidělený tým. Nejprve mu jej v kroku 3 odeberte.
error-ground-worked = Celá tato plocha leží v sektorech, které probíhají, jsou dokončené nebo rizikové, a ty se nemění.
error-not-divided = Tím se vybraný sektor nerozdělí. Veďte linii přes něj.
error-not-neighbours = Sloučit lze jen sektory se společnou hranicí.
error-states-differ = Tyto sektory mají různý stav. Nejprve jim nastavte stejný.
error-bad-shape = Tvar je příliš malý, nebo nevymezuje žádnou plochu.
error-no-way = Tyto body nespojuje žádná cesta ani potok. Klikněte blíž, nebo linii nakreslete ručně.
error-too-many = To je najednou příliš mnoho: { $cause }
error-internal = Server selhal. Zkuste to znovu; pokud to nepomůže, řekněte to správci.
error-unreachable = Server neodpovídá. Zkontrolujte připojení a adresu a zkuste to znovu.
error-unknown = Nepodařilo se: { $cause }
error-bad-invitation = Tento kód už neplatí. Požádejte o nový.

## The console

console-heading = Konzole velitele
setup-heading = Vytvořte účet správce. Heslo musí mít alespoň { $count } znaků.
setup-action = Vytvořit správce
setup-needed = Server zatím nemá žádný účet. Otevřete jednorázový odkaz, který vypsal při spuštění.
console-offline = Spojení se serverem je přerušeno a údaje mohou být zastaralé. Připojuji znovu…
search = Pátrání
new-search = Nové pátrání
closed-search = { $title } (ukončeno)
search-is-closed = Toto pátrání je ukončeno.
someone = Někdo
step-plan = Plán
step-call-out = Svolání
step-direct = Řízení
step-review = Přehled
legend = Legenda
legend-zone = Od nejpravděpodobnějšího
legend-border = Hranice sektoru
legend-cut = Hranice bez vodicí linie
legend-trail = Trasa v akci
legend-guess = Cesta není známa

## The console: plan

no-regions = Zatím tu není žádná mapa. Vytvořte ji na serveru příkazem „stopa region import“, objeví se zde sama.
click-last-seen = Klikněte tam, kde byla osoba naposledy viděna.
where-last-seen = Kde byla osoba naposledy viděna?
where-last-seen-hint = Klikněte do mapy, nebo zadejte 50.736, 15.740
undo = Zpět
who-is-missing = Kdo se pohřešuje?
plan-hint = Po těchto dvou odpovědích se zobrazí zóny a sektory.
planning = Počítám zóny a sektory…
plan-summary = { $count ->
    [one] 1 sektor
    [few] { $count } sektory
   *[other] { $count } sektorů
}, { $area }
zones-table = Zóny v číslech
zone = Zóna
zone-radius = Dosah
zone-area = Plocha
zones-hint = Zóna dosahuje své vzdálenosti jen po nejsnazší trase, její procento je tedy horní odhad.
notice-start-moved = Místo je neprůchodné nebo uzavřené, výpočet proto začíná { $distance } od něj.
notice-unreachable = Do vzdálenosti pro { $percent } % nevede žádná trasa. Zóna zahrnuje vše, kam lze dojít.
notice-leaves-region = Od { $percent } % jsou zóny oříznuty okrajem mapy. Osoba může být i za ním.
notice-elevation-gap = Výškový model má uvnitř zón mezeru. Výšky jsou tam odhadnuté.
search-title = Název pátrání
search-kind = Druh pátrání
go-to-call-out = Dále: svolat psovody

## The console: call out

description = Pohřešovaná osoba
description-hint = Jméno, věk, oblečení, zdravotní stav. Uvidí to psovodi.
set-on-map = Určit v mapě
available-within = Dostupní psovodi, vzdušnou čarou
any-distance = Všichni
no-candidates = V této vzdálenosti není nikdo další k dispozici. Psovod potřebuje aplikaci, jiný status než Nedostupný a psa s platným atestem na plochu.
no-position = bez polohy
in-another-search = V jiném pátrání
contact-ages = Spojení { $contact } · poloha { $fix }
silent-too-long = Telefon se příliš dlouho neozval.
page-ticked = { $count ->
    [0] Zaškrtněte psovody k vyzvání
    [one] Vyzvat 1 psovoda
    [few] Vyzvat { $count } psovody
   *[other] Vyzvat { $count } psovodů
}
not-paged = Výzva neodešla, protože už nejsou k dispozici: { $names }
board = Přijato: { $coming } z { $paged }
phone-them = Bez odpovědi. Zavolejte:
page-again = Vyzvat znovu
cancel-page = Zrušit výzvu
stand-down = Odvolat tým
go-to-direct = Dále: přidělit sektory
sort-by = Řadit podle
sort-by-distance = Vzdálenosti
sort-by-time = Příjezdu
arrival = Příjezd v { $time }, za { $count } min
arrival-due = Příjezd čekán v { $time }
by-road = po silnici
by-straight-line = hrubě: vzdušnou čarou
no-push = Bez push
no-push-meaning = Tento telefon nelze probudit push zprávou. Zazvoní, jen když je aplikace připojena.
certificate-ends = Atest končí { $date }
paged-times = Voláno { $count }×, poprvé v { $time }
thank-the-rest = Týmů je dost: poděkovat ostatním ({ $count })
channels-missing = Na tomto serveru není nastaveno: { $names }. Svolávání funguje i tak; komu se výzva nedoručí, tomu zavolejte.
channel-live = Živé spojení
channel-fcm = Push do aplikace
channel-web-push = Push do prohlížeče
channel-sms = SMS
channel-email = E-mail
delivery-waiting = čeká
delivery-handed-over = odesláno
delivery-retrying = selhalo, zkouší se znovu
delivery-failed = selhalo
delivery-gone = telefon už není registrován
delivery-not-set-up = není nastaveno
delivery-unneeded = už není třeba
list-mailed-to = Seznam pro { $address }

## The console: direct and review

choose-sector = Klikněte na sektor v mapě nebo níže a přidělte jej.
sector = Sektor { $name }
sector-in-zone = v zóně { $percent } %
sector-outside-zones = mimo současné zóny
sectors-by-likelihood = Sektory od vnitřní zóny k vnější
assign-to = Přidělit: { $name }
take-back-from = Odebrat: { $name }
teams = Týmy
team = Tým
no-teams = Výzvu nikdo nepřijal. Psovody vyzvete v kroku 2.
no-sector-yet = Zatím bez sektoru
opened-at = Zahájeno { $time }
closed-at = Ukončeno { $time }
sectors-assigned = Sektory
walked-in-action = Ujito v akci
close-search = Ukončit pátrání…
close-search-warning = Týmy budou uvolněny a poplachy utichnou. Ukončené pátrání nelze znovu otevřít.
close-search-confirm = Ano, ukončit
keep-searching = Pátrat dál
live = Ve spojení
not-live = Neozývá se
participant-member = Psovod
participant-vehicle = Vozidlo
participant-walker = Pěší
trackers = Vozidla a další sledovače
tracker-silent = Sledovač se příliš dlouho neozval.
tracker-name = Název v mapě
tracker-kind = Druh
add-tracker = Přidat sledovač
tracker-join = Zařadit do pátrání
tracker-leave = Vyřadit z pátrání
tracker-added = Nastavte { $name } hned: klíč se znovu nezobrazí.
tracker-secret = Klíč
tracker-traccar = Traccar Client: tato adresa a klíč jako identifikátor zařízení
tracker-owntracks = OwnTracks v režimu HTTP: tato adresa a klíč jako heslo
tracker-osmand = Online sledování v OsmAnd: tato adresa
participant-guest = Host
marks = Značky
task-assigned = nezahájeno
task-started = zahájeno
task-finished = dokončeno
show-guest-code = QR kód pro hosty
guest-code-hint = Kdo kód naskenuje, připojí se k pátrání v prohlížeči a uvidí popis i týmy. Kód je i na brífincích.
renew-guest-code = Vytvořit nový kód a tento zrušit
qr-code = QR kód
link-is-local = Tato adresa funguje jen na tomto počítači. Otevřete konzoli na adrese, kterou používají telefony, nebo nastavte public_url.

## The console: people

people = Lidé
add-person = Přidat osobu
only-administrators-edit = Změny může dělat jen správce.
back-to-map = Zpět na mapu
role = Role
dogs = Psi a atesty
membership = Členství
active = Aktivní
retired = Ukončeno
no-phone-logged-in = Aplikace nepřihlášena
certificate = Atest
certificate-until = { $kind } do { $date }
certificate-number = Číslo
valid-until = Platí do
no-valid-certificate = Bez platného atestu na plochu
password-unchanged = Prázdné = beze změny
password-length = Alespoň { $count } znaků
add-dog = Přidat psa
remove-dog = Odebrat psa
dog-name = Jméno psa
breed = Plemeno
add-certificate = Přidat atest
phone-since = Telefon přihlášen od { $time }
console-since = Konzole přihlášena od { $time }
revoke = Ukončit přihlášení
expires-soon = Brzy vyprší
import-roster = Importovat z CSV…
export-roster = Exportovat do CSV
roster-preview = Náhled: zatím nic není uloženo
roster-imported = Importováno
roster-counts = Noví: { $new } · změnění: { $changed } · beze změny: { $same }
roster-new = Nový
roster-changed = Změna
roster-faulty = Opravte tyto řádky, soubor uložte a importujte znovu.
columns-ignored = Sloupce, které se nenačítají: { $names }
passwords-once = Nová hesla předejte hned: znovu se nezobrazí.
apply-roster = Uložit tyto osoby
in-row = Řádek { $row }: { $cause }
fault-no-name = chybí jméno.
fault-no-dog = { $value } má atest nebo plemeno, ale chybí jméno psa.
fault-no-date = u atestu „{ $value }“ chybí konec platnosti.
fault-bad-date = „{ $value }“ není datum jako 31. 12. 2027.
fault-ambiguous-date = v „{ $value }“ nelze rozlišit den a měsíc. Pište jako 31. 12. 2027.
fault-bad-phone = „{ $value }“ není celé telefonní číslo. V Excelu nastavte sloupci formát Text.
fault-bad-login = přihlašovací jméno „{ $value }“ musí být jedno slovo.
fault-bad-role = „{ $value }“ není Psovod, Velitel ani Správce.
fault-bad-certificate = „{ $value }“ není známý druh atestu, například Plocha.
fault-too-long = „{ $value }…“ má víc než 200 znaků.
fault-extra-cell = „{ $value }“ je za posledním sloupcem s nadpisem.
fault-conflict = „{ $value }“ odporuje dřívějšímu řádku téže osoby.
fault-ambiguous-name = jméno { $value } má více osob. Přidejte sloupec Login.
fault-last-administrator = { $value } je poslední správce a musí jím zůstat.
invite = Pozvat telefon QR kódem
invite-hint = Do týdne přihlásí jeden telefon jako tuto osobu. Nikomu jinému ho neukazujte.

## The app

app-heading = Aplikace psovoda
server = Adresa serveru
cannot-start = Aplikaci nelze spustit: { $cause }
open-in-another-tab = Stopa už je otevřená na jiné kartě. Použijte ji, nebo ji zavřete a pokračujte zde.
tab-calls = Výzvy
tab-status = Status
tab-map = Mapa
menu = Nabídka
backlog = { $count ->
    [0] Vše odesláno
   *[other] K odeslání: { $count }
}
storage-failed = Telefon nemůže ukládat. Uvolněte místo a nezavírejte aplikaci, dokud není vše odesláno. ({ $cause })
no-receiver = Poloha není dostupná. Zapněte určování polohy a povolte je Stopě.
tap-to-allow-sound = Klepněte kamkoli, jinak prohlížeč nedovolí poplachu zaznít.
demo-position = V ukázce je vaše poloha simulovaná: ve službě jedete na místo srazu a v akci procházíte svůj sektor.
alarm = Výzva!
accept = Řeším
decline = Nemohu
silence = Ztišit (není to odpověď)
no-calls = Žádné výzvy. Až nějaká přijde, rozezní se poplach.
no-calls-unavailable = Žádné výzvy. Dokud jste nedostupní, žádná nepřijde; změníte to na kartě Status.
call-unanswered = Čeká na vaši odpověď
call-closed = Pátrání skončilo
paged-at = Výzva v { $time }
away = { $distance } od vás
show-on-map = Na mapě
navigate = Navigovat
arrive = Jsem na místě
leave = Musím odstoupit…
leave-confirm = Ano, opustit pátrání
your-sector = Váš sektor: { $name }
my-sector = Můj sektor
follow-me = Sledovat polohu
me = Já
no-map = Server zatím nemá žádnou mapu.
waiting-for-fix = Čekám na polohu…
own-fix = Poslední poloha: { $age }
standby-again-in = Zpět do pohotovosti za
unavailable-until = Zpět do pohotovosti { $time }.
reconnect = Připojit a odeslat hned
records-rejected = Záznamy odmítnuté serverem: { $count }. Server je uchoval, řekněte to správci.
log-out-warning = Po odhlášení vám nepřijde žádná výzva a opustíte probíhající pátrání.
call-is-coming = Jste voláni k pátrání. Podrobnosti dorazí, jakmile bude spojení; odpovědět můžete hned.
change-server = Změnit adresu serveru
change-server-heading = Přihlaste se na nové adrese. Nic se z telefonu neztratí.
browser-limits = V prohlížeči nechte tuto stránku otevřenou a zvuk zapnutý. Na pozadí nezaznamená polohu a výzva přijde jen jako oznámení, které tichý režim ztlumí.
back = Zpět
stop = Zastavit
scan-invitation = Vyfotit QR kód pozvánky
no-code-found = Na fotce není pozvánka. Zkuste to zblízka, nebo vložte její odkaz místo adresy serveru.
invitation-heading = Máte pozvánku na { $server }.
guest-heading = Připojte se k pátrání jako host.
guest-privacy = Do konce pátrání uvidí velitelé a týmy vaše jméno, telefon a polohu. Nechte tuto stránku otevřenou.
join-search = Připojit se k pátrání
guest-is-done = Nejste v žádném pátrání a vaše poloha se nesbírá. Děkujeme za pomoc.
start-sector = Zahájit
start-searching = Přepnout na Akci a zaznamenat trasu
finish-sector = Dokončit…
finish-sector-confirm = Ano, je celý prohledán
back-on-duty = Přepnout na Službu a šetřit baterii
left-sector = Jste mimo svůj sektor.
automatic = Automaticky
style-basic = Základní
style-tourist = Turistická
style-winter = Zimní
style-aerial = Letecká
search-grid = Pátrací síť (UTM)
trails = Trasy ostatních týmů
all-trails = Všechny trasy
show-trail = Trasa
trail-length = Trasy za posledních
trails-offline = Trasy ostatních týmů vyžadují spojení.
export-track = Exportovat moji trasu
export-track-hint = Z posledního pátrání, jako soubor GPX
settings = Nastavení a diagnostika
appearance = Vzhled
theme-light = Světlý
theme-dark = Tmavý
diagnostics = Diagnostika
diagnosis-position = Poslední poloha
diagnosis-backlog = Záznamy čekající na odeslání
diagnosis-clock = Hodiny telefonu oproti serveru
version = Verze
log-out-confirm = Ano, odhlásit
log-out-backlog = Dosud neodesláno: { $count }. Trasa, odpovědi a zprávy zůstanou v telefonu a odešlou se po vašem dalším přihlášení.

## Zones

tab-zones = Zóny
tab-resources = Síly
tab-print = Tisk
percent = Do vzdálenosti, kde se našlo { $percent } % takových osob
last-seen-draggable = Poslední výskyt: zadejte, nebo přetáhněte v mapě
bad-coordinates = Souřadnice nelze přečíst. Příklady: 50.736, 15.740 · 33U 552220 5620730 · 33UWS 52220 20730 · -641000 -984000
number-range = { $what }: zadejte číslo od { $least } do { $most }.
sighting = Spatření
add-sighting = Přidat spatření:
point = Bod
line = Linie
weight = Váha
least-weight = Vynechat spatření s váhou menší než
when = Kdy?
from = Od
until = Do
study = Vzdálenosti podle
study-lsom = LSOM
study-hill = Hill
study-uk = UK
study-own = Vlastní
study-lacks-row = Studie { $study } nemá vzdálenosti pro kategorii „{ $category }“, plán se proto nezměnil.
use-lsom = Použít LSOM
own-distances = Metry pro 10 %, 20 % a tak dále
direction = Směr
use-wedge = Pátrat jen jedním směrem
bearing = Azimut (°)
bearing-hint = Bez azimutu určí směr poslední dvě spatření.
wedge-width = Šířka (°)
wedge-warning = Vše mimo výseč je vynecháno. Pokud osoba změnila směr, pátrání ji mine.
use-current-tables = Přepočítat se současnými tabulkami

## The map's tools

layers = Vrstvy
measure = Měřit
show = Zobrazit
utm-grid = Síť UTM
three-d = 3D
three-d-hint = Tažením pravým tlačítkem mapu otočíte a nakloníte.
base-map = Podklad
topographic = Topografický
coordinates = Souřadnice
colour-sectors-by = Barva sektorů
view-state = Stav
view-cover = Povrch
view-advice = Doporučená jednotka
view-unit = Nasazená jednotka
view-none = Žádná
add-overlay = Přidat vlastní vrstvu…
overlay-hint = GPX, KML, GeoJSON, GeoTIFF, nebo obrázek spolu se souborem jgw, pgw či tfw.
uploading = Nahrávám…
click-sighting = Klikněte tam, kde byla osoba viděna.
click-meeting-point = Klikněte na místo srazu.
click-line = Naklikejte body linie.
click-area = Naklikejte rohy plochy.
click-split = Naklikejte linii přes sektor.
click-way = Klikněte na dva či více bodů na cestě nebo potoce.
click-measure = Klikáním zjistíte souřadnice, vzdálenost a plochu.
remove-point = O bod zpět
finish = Hotovo

## Sectors

sector-not-started = Nezahájeno
sector-in-progress = Probíhá
sector-finished = Dokončeno
sector-risky = Rizikové, nelze projít
advice-aircraft = Dron nebo vrtulník
advice-line = Rojnice
advice-dog = Pes
advice-water = Člun nebo potápěč
advice-other = Jiná
choose-sector-to-change = Klikněte na sektor a označte jej, rozdělte nebo slučte.
select-several = Vybrat více (nebo držte Ctrl)
changing-sectors = Upravuji sektory…
split-by-line = Rozdělit linií
split-along-way = Rozdělit po cestě
split-along-track = Rozdělit po trase: { $name }
cell-size = Buňka (m)
split-by-grid = Rozdělit sítí { $size }
merge = Sloučit
new-sectors = Přidat
draw-sector = Nakreslit sektor
import-sectors = Importovat sektory…
line-task-along-way = Liniový úkol po cestě
line-task-free = Kreslený liniový úkol
remove-line-task = Odebrat liniový úkol

## Resources

unit = Jednotka
unit-none = Žádná
unit-dog = Psovod se psem
unit-line = Člen rojnice
unit-rider = Jezdec
unit-quad = Čtyřkolka
unit-drone = Dron
unit-helicopter = Vrtulník
unit-boat = Člun
unit-diver = Potápěč
means-dog = Pes
means-line = Rojnice
means-rider = Jezdec
means-quad = Čtyřkolka
means-aircraft = Letecký průzkum
means-thermal-camera = Termokamera
means-boat = Člun
means-diver = Potápěč
at-hand = Máme
net-hours = Čistý čas
total-hours = Celkem
needed-for = Třeba na { $hours } h
deadline = Lhůta v čistých hodinách
hours-hint = Hodiny platí pro jednotky, které máte. Nad čtyři čisté hodiny čas zdvojnásobí přesuny a odpočinek. Dokončené a rizikové sektory se nepočítají.
overrun-warning = Tento vysoce rizikový případ s jednotkami, které máte, neskončí do 12 hodin. Povolejte další, nebo zmenšete prostor.
high-risk = Jde o vysoce rizikový případ: měl by skončit do 12 hodin, tedy 6 čistých.
not-high-risk = Podle těchto faktorů nejde o vysoce rizikový případ.
main-units = Síly a čas
other-units = Jednotky, které mohou část převzít
own-speed = { $unit }: ha za hodinu
line-tasks-total = Liniové úkoly: { $length }; pro jeden tým { $hours }
line-task-speed = Liniové úkoly: km za hodinu
by-terrain = Podle terénu
by-sector = Podle sektorů
terrain = Terén
hours-for-one = Čas pro jednoho
today = Dnes
what-works-where = Co se kde hodí
suitability-effective = Účinné
suitability-limited = Omezené
suitability-not-effective = Neúčinné
parks = Parky
parks-are-empty = Parky jsou bez lidí
conditions = Dnešní podmínky
condition-open-ground = Volný terén
condition-crops = Plodiny
condition-tall-trees = Vzrostlý les
condition-thicket = Houština
condition-steep-slope = Prudký svah
condition-rocks = Skály a rokle
condition-road = Silnice
condition-roadside = Okolí silnice
condition-water = Voda
condition-shore = Břeh
condition-wind = Velmi silný vítr
condition-heat = Horko
condition-snow = Husté sněžení
condition-rain = Silný déšť
condition-bystanders = Mnoho přihlížejících
condition-dark = Tma
condition-fog = Mlha
condition-chemicals = Chemický postřik
urgency = Co zvyšuje naléhavost
factor-age = Věk
factor-health = Nemoc či zranění
factor-mind = Duševní stav
factor-number = Počet osob
factor-time-gone = Uplynulý čas
factor-weather = Počasí
factor-equipment = Vybavení
factor-experience = Zkušenosti
factor-ground = Nebezpečný terén
factor-reason = Důvod zmizení

## The search's details

more-details = Osoba, fotografie, název a druh pátrání
forces-meeting-point = Sraz ostatních složek
add-missing-person = Přidat pohřešovanou osobu
remove-missing-person = Odebrat osobu
sex = Pohlaví
sex-female = Žena
sex-male = Muž
years-old = { $count ->
    [one] 1 rok
    [few] { $count } roky
   *[other] { $count } let
}
height = Výška (cm)
clothing = Oblečení
build = Postava
hair = Vlasy
health = Zdraví
fitness = Kondice
missing-since = Pohřešuje se od
reported-at = Oznámeno
photo = Fotografie
choose-photo = Vybrat fotografii…

## Paper

theme = Téma
theme-sectors = Sektory
theme-zones = Zóny
scale = Měřítko
scale-fit = Na jeden list
paper = Papír
whole-search = Celé pátrání
page-per-sector = List pro každý sektor
page-per-selected = List pro každý vybraný ({ $count })
download-map = Mapa do PDF
download-report = Zpráva do PDF
print-hint = Tiskněte ve 100 %, jinak měřítko nesedí. Pokyny pro tým najdete v kroku 3 u jeho sektoru.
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
text-cut-short = Popis pokračuje v aplikaci.
report-basis = { $category } · vzdálenosti podle { $study }, do { $percent } % · poslední výskyt { $place }
guests-scan = Naskenujte a přidejte se

## Tables

tables = Tabulky
tables-hint = Podle nich se plánují nová pátrání. Pátrání si ponechá hodnoty, se kterými bylo zahájeno.
back-without-saving = Zpět bez uložení
saved = Uloženo
not-saved = Zatím neuloženo
reset-tables = Obnovit výchozí…
reset-tables-confirm = Ano, vrátit všechny tabulky podle metodiky
distances-of = Vzdálenosti: { $study }
friction = Odpor terénu
speeds = Rychlosti
coverage = Pokrytí
distances-rule = Celé metry pro 10, 20, 30, 40, 50, 60, 70, 80 a 95 %: nejvýše devět čísel, která neklesají a nepřesáhnou 25000.
friction-rule = Kolik metr přidá k námaze chůze, od 0 do 1000. Prázdné pole znamená neprůchodné.
speeds-rule = Hektary za hodinu pro jednu jednotku, od 0,01 do 10000. Prázdné tam, kde nepátrá.
coverage-rule = Metry od trasy, do kterých jednotka terén prohledá, od 0,5 do 1000.
ground-unmapped = Nezmapováno
ground-road = Silnice a ulice
ground-track = Cesta
ground-bridge = Most
ground-yard = Areály a dvory
ground-footpath = Pěšina
ground-tree-row = Stromořadí
ground-dam = Hráz
ground-cemetery = Hřbitov
ground-grass = Travní porost
ground-orchard = Sad
ground-park = Park
ground-vineyard = Vinice
ground-ford = Brod
ground-forest = Les
ground-hop-field = Chmelnice
ground-railway-yard = Kolejiště
ground-arable = Orná půda
ground-railway = Železnice
ground-stream = Potok či příkop
ground-forest-ride = Lesní průsek
ground-landfill = Skládka
ground-ravine = Rokle
ground-bog = Rašeliniště
ground-rock = Suť, skála, halda
ground-scrub = Křoví, kosodřevina
ground-water = Vodní plocha, řeka
ground-marsh = Bažina
ground-wall = Zeď, oplocenka
ground-quarry = Lom
ground-airfield = Letiště
ground-building = Budova
ground-cliff = Sráz

## Pushes, SMS and e-mail

push-page = Výzva k pátrání
push-page-body = Otevřete aplikaci a odpovězte.
push-thanked = Týmů je dost, děkujeme
push-cancelled = Vaše výzva je zrušena
push-closed = Pátrání skončilo
push-withdrawn-body = Není třeba jezdit.
sms-contact = Nebo volejte { $phone }.
mail-subject = Povolaní psovodi: { $search }
mail-list = Stav k { $time } (jméno; telefon; psi; čas výzvy; stav):

## Messages, marks and SOS

tab-messages = Zprávy
thread-search = Toto pátrání
thread-unit = Oznámení jednotce
message = Zpráva
send = Odeslat
new-message = Nová zpráva
no-messages = Zatím žádné zprávy.
no-group = Jakmile přijmete výzvu, objeví se zde její skupina.
no-contacts = Nikdo nenalezen.
contacts-offline = Bez spojení jsou v seznamu jen týmy vašeho pátrání.
message-waiting = Čeká na odeslání
message-refused = Server tuto zprávu odmítl. Předejte ji jinak.
message-too-long = Zpráva smí mít nejvýše 4 000 znaků.
photo-add = Přidat fotku
photo-remove = ✓ Fotka (odebrat)
photo-coming = Fotka se odesílá.
photo-unreadable = Fotku nelze načíst. Zkuste jinou.
photo-retry = Fotka nedorazila. Zkusit znovu
mark = Označit
mark-what = Co je tady?
mark-clue = Stopa, věc
mark-alert = Značení psa
mark-hazard = Nebezpečí
mark-find = Osoba nalezena
mark-sos = SOS
mark-note = Poznámka
mark-here = Označit zde
mark-position = { $place } (poloha z { $time })
mark-without-position = Poloha zatím není známa. Napište do poznámky, kde jste.
acknowledge = Potvrdit
acknowledged-by = Potvrdil(a) { $name } v { $time }
sos-meaning = SOS spustí poplach u velitelů a sdělí jim i ostatním týmům, kde jste.
sos-send = Odeslat SOS
sos-or-phone = Potřebuje datový signál. Hovor může projít i tam, kde data ne:
sos-not-sent = SOS ZATÍM NEODESLÁNO. Telefon to zkouší dál. Použijte vysílačku nebo volejte 112.
sos-delivered = SOS dorazilo na server. Žádný velitel ho zatím nepotvrdil.
sos-acknowledged = Vaše SOS potvrdil(a) { $name } v { $time }.
sos-of-other = SOS: { $name }, { $time }. Ukázat na mapě

## The app: offline maps

offline-maps = Offline mapy
maps-hint = Stáhněte si své hory předem, přes Wi-Fi. Oblast pátrání, které přijmete, se stáhne sama.
search-area = Oblast pátrání
pack-installed = ✓ Funguje bez signálu
pack-outdated = ✓ Funguje bez signálu. Je k dispozici novější.
pack-progress = Staženo: { $size }
download = Stáhnout
update = Aktualizovat
delete = Smazat
maps-unreachable = Server není dostupný. Stahování bude samo pokračovat, jakmile to půjde.
maps-damaged = Část mapy dorazila poškozená a stahuje se znovu.
maps-no-room = Na mapu není dost místa. Uvolněte ho a stáhněte ji znovu. Ostatní mapy i neodeslané záznamy jsou v pořádku. ({ $cause })

## The app: will it ring?

will-it-ring = Zazvoní?
may-not-ring = Nastavení, která mohou bránit poplachu nebo poloze: { $count }. Zkontrolovat
check-right = ✓ V pořádku
check-wrong = ✕ Ne
check-connection = Spojení se serverem
check-push = Push registrován
check-push-advice = Bez push přijde výzva, jen když je aplikace připojena. Vyžaduje oznámení a na Androidu služby Google.
mend = Nastavit
send-test-page = Poslat mi zkušební výzvu
test-page-hint = Zazní za 10 sekund. Mezitím telefon zamkněte.
test-page = Zkušební výzva
test-page-body = Zvoní. Je to jen zkouška.
test-result = Zkouška z { $time }. Spojením: { $live }. Přes push: { $push }.
test-came = dorazila
test-not-come = nedorazila
setting-notifications = Oznámení
setting-advice-notifications = Poplach je oznámení. Pokud se dotaz neobjeví, povolte je v nastavení.
setting-alarm-sound = Hlasitost a zvuk poplachu
setting-advice-alarm-sound = Poplach je příliš tichý, nebo má vypnutý zvuk.
setting-full-screen = Poplach přes celý displej
setting-advice-full-screen = Bez něj se displej zamčeného telefonu nerozsvítí.
setting-do-not-disturb = Projde režimem Nerušit
setting-advice-do-not-disturb = V režimu Nerušit povolte budíky a poplachy.
setting-critical-alerts = Kritická upozornění
setting-advice-critical-alerts = Jen ta zazní i na ztlumeném telefonu.
setting-battery = Bez úspory baterie
setting-advice-battery = Úspora baterie aplikaci zastaví, když telefon spí.
setting-hibernation = Nepozastaví se při nečinnosti
setting-advice-hibernation = Vypněte pro Stopu pozastavení nepoužívaných aplikací.
setting-location = Přesná poloha
setting-advice-location = Bez ní jste v seznamu poslední a nezaznamená se trasa.
setting-background-location = Poloha vždy
setting-advice-background-location = Zvolte „vždy“, aby se poloha odesílala i z kapsy a po restartu.
setting-location-service = Určování polohy je zapnuto
setting-advice-location-service = Zapněte v telefonu určování polohy.

## The app: privacy

privacy = Soukromí
privacy-unavailable = Ve stavu Nedostupný telefon polohu nesbírá a server tu poslední smaže.
privacy-standby = V Pohotovosti se uchovává jen poslední poloha a vidí ji pouze velitelé.
privacy-search = Při pátrání se uchovává vaše trasa. Velitelé ji vidí celou. Ostatní týmy vidí vaše jméno, telefon, poslední polohu a trasu v Akci.
privacy-messages = Zprávy se ukládají na serveru. Přímé se zobrazí jen vám dvěma. Fotky přijdou o metadata ještě v telefonu.
privacy-pushes = Push zprávy a SMS procházejí přes cizí firmy, a proto o pohřešované osobě nic neříkají. Poskytovatel letecké mapy vidí, kterou oblast si prohlížíte.
privacy-leaving = Odhlášením výzvy končí a pátrání i zprávy se z telefonu odstraní. Server patří vaší jednotce: na to, co je o vás uloženo, se zeptejte jejího správce.
