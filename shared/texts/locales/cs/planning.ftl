## The console: plan

no-regions = Zatím tu není žádná mapa. Vytvořte ji na serveru příkazem „stopa region import“, objeví se zde sama.
where-last-seen = Kde byla osoba naposledy viděna?
undo = Zpět
undo-must-wait = Poslední změna se ještě ukládá. Vrátit ji půjde, až se uloží.
who-is-missing = Kdo se pohřešuje?
plan-hint = Stačí tyto dvě odpovědi a zóny i sektory se spočítají samy.
plan-needs-place = Ještě vyberte místo z nabídky, nebo na ně klikněte v mapě.
planning = Počítám zóny a sektory…
line-task-count = { $count ->
    [one] 1 liniový úkol
    [few] { $count } liniové úkoly
   *[other] { $count } liniových úkolů
}
plan-summary = { $count ->
    [one] 1 sektor
    [few] { $count } sektory
   *[other] { $count } sektorů
}, { $area }
zones-table = Zóny v číslech
zone = Zóna
zone-radius = Dosah
zone-area = Plocha
zones-hint = Tak daleko zóna sahá jen nejschůdnější cestou. Její procento proto berte jako horní odhad.
notice-start-moved = Z tohoto místa se nedá odejít, zóny proto začínají o { $distance } dál.
notice-unreachable = Tak daleko, kam má sahat zóna { $percent } %, se nedá dojít. Zóna proto zahrnuje vše, co je dostupné.
notice-leaves-region = Zóny od { $percent } % končí na okraji mapy. Osoba může být i za ním.
notice-elevation-gap = Pro část zón chybí výšková data, výšky jsou tam jen odhadnuté.
search-title = Název pátrání
search-kind = Druh pátrání
go-to-call-out = Dále: svolat psovody
where-last-seen-hint = Klikněte do mapy, nebo napište 50.736, 15.740
click-last-seen = Napište nebo klikněte, kde byla osoba naposledy viděna.

## Zones

tab-zones = Zóny
tab-resources = Síly
tab-print = Tisk
percent = Pátrat v okruhu, kde se najde { $percent } % podobných osob
bad-coordinates = Souřadnice nelze přečíst. Příklady: 50.736, 15.740 · 33U 552220 5620730 · 33UWS 52220 20730 · -641000 -984000
number-range = { $what }: zadejte číslo od { $least } do { $most }.
sighting = Spatření
sighting-place = Souřadnice (nebo bod přetáhněte v mapě)
sighting-left-out = nepočítá se
remove-sighting = Odebrat spatření { $number }
time-to-come = { $time } teprve bude. Zkontrolujte datum.
category-in-use = Kdo se pohřešuje: { $category }
add-sighting = Přidat spatření
point = Bod
line = Linie
weight = Váha
weight-range = Váha od 0 do 100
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
direction-all = Směr: na všechny strany
direction-one = Směr: jen ve výseči
use-wedge = Pátrat jen jedním směrem
bearing = Azimut (°)
bearing-hint = Bez azimutu určí směr poslední výskyt a spatření před ním, případně po něm.
wedge-width = Šířka (°)
wedge-warning = Mimo výseč se pátrat nebude. Pokud osoba změnila směr, minete ji.
use-current-tables = Přepočítat se současnými tabulkami
study-cases = Minulé případy
study-case-count = Počet případů: { $count }. Pokud jich je méně než asi 30, berte vzdálenosti jen orientačně.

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
choose-sector-to-change = Klikněte v mapě na sektor. Můžete mu změnit stav, rozdělit ho nebo sloučit s jiným.
select-several = Vybrat více (nebo držte Ctrl)
split-by-line = Rozdělit linií
split-along-way = Rozdělit po cestě
other-splits = Rozdělit na čtverce nebo po trase
split-along-track = Rozdělit po trase: { $name }
cell-size = Buňka (m)
split-by-grid = Rozdělit sítí { $size }
merge = Sloučit
new-sectors = Nové sektory a liniové úkoly
draw-sector = Nakreslit sektor
import-sectors = Importovat sektory…
line-task-along-way = Liniový úkol po cestě
line-task-free = Kreslený liniový úkol
remove-line-task = Odebrat liniový úkol

## Resources

unit = Síly a prostředky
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
total-hours = I s pauzami
needed-for = Kolik stačí na { $hours } h
deadline = Za kolik hodin čistého času chcete mít hotovo
hours-hint = Časy platí pro síly, které máte. Trvá-li pátrání přes čtyři hodiny, přesuny a odpočinek dobu zdvojnásobí. Dokončené a rizikové sektory se nepočítají.
hours-wait-for-saving = Časy se spočítají, až se vaše změny uloží.
overrun-warning = Osoba je ve vysokém ohrožení a s těmito silami prostor do 12 hodin nepropátráte. Povolejte posily, nebo prostor zmenšete.
high-risk = Osoba je ve vysokém ohrožení. Pátrací akce by měla skončit do 12 hodin, z toho 6 hodin čistého času.
not-high-risk = Podle těchto okolností osoba ve vysokém ohrožení není.
main-units = Síly a čas
other-units = Další síly a prostředky
own-speed = { $unit }: hektarů za hodinu
line-tasks-total = Liniové úkoly měří { $length }. Čas pro jeden tým: { $hours }
line-task-speed = Rychlost na liniových úkolech (km/h)
by-terrain = Časy podle terénu
by-sector = Časy podle sektorů
terrain = Terén
hours-for-one = Čas pro jednoho
what-works-where = Co se kde hodí
suitability-effective = Účinné
suitability-today = dnes { $grade }
suitability-limited = Omezené
suitability-not-effective = Neúčinné
parks-are-empty = V parcích nejsou lidé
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

remove-person-question = Odebrat osobu { $name } z pátrání i s popisem a fotografií?
remove-unnamed-person-question = Odebrat tuto osobu z pátrání i s popisem a fotografií?
remove-person-confirm = Ano, odebrat
meeting-point-far = Toto místo je { $distance } od místa, kde byla osoba naposledy viděna. Jsou souřadnice správně?
meet-there-anyway = Ano, sejdeme se tam
