## Readiness

readiness = Připravenost
readiness-now = Teď
placement = Rozmístění
simulation = Simulace
readiness-tables = Data
readiness-asks-now = Kam přijede pomoc pozdě?
readiness-asks-placement = Kterou jednotku kam přesunout?
readiness-asks-simulation = Co se změní, když jsou jednotky na výjezdu?
readiness-asks-tables = Z čeho se odpovědi počítají?
working = Počítám
sample-badge = Ukázková data
data-is-generated = Stanoviště, nemocnice a záznamy jsou ukázkové, ne skutečné.

## What counts as in time

readiness-region = Oblast
region-of-most-units = Ta, kde je nejvíc jednotek
todays-units = Jednotky
fleet-handlers = Dostupní psovodi
fleet-stations = Stanoviště
within-minutes = Limit dojezdu, min
readiness-more = Další nastavení
demand = Váha obcí podle
demand-inhabitants = Počtu obyvatel
demand-searches = Minulých pátrání
demand-records = Záznamů o výjezdech
demand-imported = Vlastní tabulky
units-needed = Počet jednotek na zásah
getting-going-minutes = Příprava k výjezdu, min
getting-going-hint = Necháte-li přípravu prázdnou, počítá se psovodům stejná jako při svolávání a posádkám ta ze záznamů o výjezdech.
time-of-call = Čas volání, pokud není teď
in-time-means = { $count ->
    [one] „Včas“ znamená do { $limit } od volání do příjezdu.
    [few] „Včas“ znamená { $count } jednotky do { $limit } od volání do příjezdu.
   *[other] „Včas“ znamená { $count } jednotek do { $limit } od volání do příjezdu.
}
includes-getting-going = V tom je i { $time } přípravy k výjezdu.
getting-going-unknown = Počítá se jen jízda, protože není známo, jak dlouho trvá příprava k výjezdu. Zadejte ji, nebo nahrajte záznamy o výjezdech.
getting-going-too-long = Už příprava k výjezdu trvá { $time }, limit { $limit } proto nesplní žádné rozmístění. Prodlužte limit, nebo zkraťte přípravu.
answer-for-region = Oblast: { $name }.
units-elsewhere = Nezapočtené jednotky v jiných oblastech: { $count }.
handlers-in-search = Nezapočtení psovodi nasazení v pátrací akci: { $count }.
handlers-unlocated = Nezapočtení psovodi s neznámou polohou: { $count }.
assumes-free-units = Předpokládá se, že každá jednotka je volná. S jednotkami na výjezdu počítá karta „Simulace“.
assumes-no-rush = Jízdy se počítají mimo dopravní špičku.

## Where help comes too late

no-unit-to-send = Není koho vyslat.
in-time-everywhere = Pomoc přijede všude včas.
too-late-everywhere = Pomoc přijede všude pozdě.
too-late-in = { $count ->
    [one] Pomoc přijede pozdě do 1 obce z { $all }.
   *[other] Pomoc přijede pozdě do { $count } obcí z { $all }.
}
left-out-of = { $demand ->
    [inhabitants] Týká se to { $percent } obyvatel ({ $count } z { $all }).
    [searches] Týká se to { $percent } minulých pátrání ({ $count } z { $all }).
    [records] Týká se to { $percent } zaznamenaných výjezdů ({ $count } z { $all }).
   *[other] Týká se to { $percent } potřeby z vaší tabulky ({ $count } z { $all }).
}
municipality = Obec
weight-heading = { $demand ->
    [inhabitants] Obyvatel
    [searches] Pátrání
    [records] Výjezdů
   *[other] Potřeba
}
units-in-time = Jednotek včas
nearest-unit = Dojezd
enough-units = Včas
too-few-units = Málo jednotek
no-unit-in-time = Pozdě
unit-today = Jednotka dnes
unit-proposed = Navržené místo
no-unit-advice = Zvolte jiné jednotky, nebo na kartě Data nahrajte stanoviště.
units-counted = Jednotky: { $list }.
town-too-late = pozdě: { $time }
town-too-few = { $time }, málo jednotek
unit-leaves = Odsud se přesouvá
worked-out-at = Spočítáno: { $time }
work-out-again = Přepočítat
populations-guessed = Obce, jejichž počet obyvatel v mapě chybí a je jen odhadnut: { $count }.
trips-by-straight-line = U { $percent } cest není známa silnice, a tak jsou odhadnuty vzdušnou čarou.
how-worked-out = Jak se to počítalo

## Which unit to move where

units-to-place = Kolik jednotek rozmístit
units-if-not-as-today = Počet jednotek, není-li jako dnes
find-placement = Navrhnout přesuny
farthest-minutes = Nejdelší dojezd, min
most-left-out = Nejvýše lidí či výjezdů bez včasné pomoci
nearest-that-count = Z kolika nejbližších jednotek se vybírá
own-chances = Nebo jak často která jede, %
chances-hint = Nejbližší jednotka může být na výjezdu. Zadejte 2 nebo 3 a ze záznamů se zjistí, jak často místo ní jede druhá či třetí.
chances-in-part = { $part }: nejbližší jednotka jede k { $nearest } volání, další v pořadí k { $others }.
whole-region = Celá oblast
help-sooner = pomoc přijede v průměru o { $time } dřív
help-later = pomoc přijede v průměru o { $time } později
help-no-sooner = průměrný dojezd se nezmění
proposal-better = Návrh je lepší: { $effect }.
proposal-worse = Návrh je horší: { $effect }.
proposal-no-better = Návrh není rychlejší: { $effect }.
proposal-no-moves = Nechte jednotky, kde jsou. Lepší rozmístění se nenašlo.
proposal-alone = S těmito jednotkami přijede pomoc v průměru za { $time }.
proposal-leaves-more-out = Limit návrh plní hůř: pozdě přijede pomoc v { $proposed } případů, dnes v { $today }.
move-unit = Přesuňte jednotku { $unit } z místa { $from } na místo { $to }
move-unit-within = Přesuňte jednotku { $unit } o { $distance } v rámci obce { $place }
add-unit-at = Přidejte jednotku na místo { $place }
withdraw-unit = Stáhněte jednotku { $unit }
moves-add-up = Přínos každého kroku se přičítá k předchozím.
units-that-stay = Na místě zůstávají: { $list }.
today = Dnes
proposed = Návrh
unit-count = Jednotek
expected-time = Průměrný dojezd
longest-time = Nejdelší dojezd
left-out = Bez včasné pomoci
method-exact = Je dokázáno, že lepší rozmístění neexistuje.
method-solver = Toto je nejlepší rozmístění, které se stihlo najít.
method-exchange = Toto je nejlepší rozmístění z rychlého hledání. Může existovat i lepší.
method-bound = Pod průměr { $time } se nedostane žádné.

## Why there is no answer

obstacle-no-demand = V tomto zdroji nemá žádná obec oblasti obyvatele ani výjezdy. Zvolte jinou váhu obcí.
obstacle-no-units = V této oblasti takové jednotky nejsou. Zvolte jiné, nahrajte stanoviště, nebo zadejte, kolik jich rozmístit.
obstacle-no-records = K tomu jsou potřeba záznamy o výjezdech z této oblasti. Nahrajte je, nebo si vytvořte ukázku.
obstacle-no-calls = Za tak krátkou dobu nepřišlo žádné volání. Simulujte více dní.
obstacle-chances = Podíly volání, ke kterým jednotky jedou, musí dát dohromady 100 %.
obstacle-least = Tabulka míst žádá víc jednotek ({ $count }), než kolik se jich rozmisťuje.
obstacle-most = Na místa z tabulky se vejde příliš málo jednotek: { $count }.
obstacle-nearest = Vybírá se z více nejbližších jednotek, než kolik se jich rozmisťuje. Upravte jeden z těchto počtů.
obstacle-unreachable = Do obce { $name } se v nejdelším dojezdu nestihne vyjet a dojet odnikud. Povolte delší.
obstacle-farthest = Tak málo jednotek nestihne všechny obce v nejdelším dojezdu. Přidejte jednotky, nebo povolte delší.
obstacle-left-out = Bez včasné pomoci by zůstalo nejméně { $count }, což je víc, než povolujete.
obstacle-undecided = Nenašlo se rozmístění, které dodrží nejdelší dojezd i počet lidí bez včasné pomoci, ač může existovat. Jedno z omezení uvolněte.
obstacle-cancelled = Výpočet byl zrušen.
refusal-run-stopped = server se mezitím zastavil

## The simulation

days-a-run = Kolik dní simulovat
runs = Počet opakování
near-minutes = Šetřit lékaře, je-li jiná posádka do, min
hospital-percent = Převezeno do nemocnice, %
physician-percent = Přivolán lékař, %
share-of-patients = Podíl pacientů
shares-hint = Necháte-li podíly prázdné, vezmou se ze záznamů o výjezdech.
compares-with-proposal = Dnešní i navržené rozmístění dostanou stejná volání.
place-to-compare = Chcete-li dnešek srovnat s návrhem, nechte si ho nejdřív spočítat v Rozmístění.
simulate = Simulovat
calls-in-time = Dnes přijede pomoc včas k { $percent } volání.
busy-delay = Pomoc přijede v průměru za { $time }. Z toho { $delay } se čeká, protože nejbližší jednotka je na výjezdu. Karty „Teď“ a „Rozmístění“ s tím nepočítají.
busy-no-delay = Pomoc přijede v průměru za { $time }. Na obsazenou jednotku se téměř nečeká.
if-always-free = Kdyby byly jednotky stále volné, stihly by včas { $percent } volání. Od karty Teď se to může lišit, protože simulace přehrává volání ze záznamů.
units-overloaded = { $count ->
    [one] Jedna jednotka nezvládne { $calls } volání denně.
    [few] { $count } jednotky nezvládnou { $calls } volání denně.
   *[other] { $count } jednotek nezvládne { $calls } volání denně.
}
overload-advice = Volání přibývají rychleji, než se stíhají vyřídit. Pomůže víc jednotek, nebo kratší zásahy.
overloaded = Přetíženo
proposal-not-enough = Nestačí ani návrh.
proposal-overloads = Návrh je horší.
proposal-ends-overload = Návrh je lepší: jeho jednotky volání zvládají.
change-is-unsure = Návrh není zřetelně lepší ani horší, rozdíl může být náhodný.
simulates-first-unit = Simulace sleduje jen příjezd první jednotky, i když jich zásah potřebuje víc.
response-times = Od volání do prvního příjezdu
within-limit = Pomoc včas
of-which-waiting = Čekání na volnou jednotku
ninetieth-response = Devět volání z deseti do
found-nobody-free = Nikdo nebyl volný
intervals-hint = ± udává 95% interval spolehlivosti z opakování. Chyby modelu ani rychlostí v něm nejsou.
no-hospital-accepts = Pacienti ze záznamů, které nepřijme žádná nemocnice, a zůstávají proto na místě: { $count }.
no-time-to-get-going = V záznamech chybí čas výjezdu, příprava se proto počítá jen do předání výzvy.
records-have-a-gap = V záznamech není { $count } dní po sobě žádné volání, což snižuje jejich četnost. Není v některém datu překlep?
reached-within = Kolik volání se stihne do daného času
chart-limit = Limit
units-load = Čas na výjezdech
from-the-records = Ze záznamů o výjezdech
records-hold = Počet volání: { $count }. Počet dní: { $days }.
mean-durations = V průměru: { $list }.
records-shares = Převezeno do nemocnice: { $hospital }. Naléhavé případy s přivoláním lékaře: { $physician }.
calls-by-hour = Volání během dne, nejvýše { $most } za hodinu
activity-dispatching = předání výzvy
activity-turnout = od výzvy do výjezdu
activity-on-scene = na místě
activity-handover = v nemocnici

## The tables

data-stations = Stanoviště
data-hospitals = Nemocnice
data-records = Záznamy o výjezdech
data-demand = Obce a jejich váhy
data-sites = Možná stanoviště
columns-of-stations = Sloupce: Název, Souřadnice, Posádka. Každé vozidlo či tým má svůj řádek.
columns-of-hospitals = Sloupce: Název, Souřadnice, Diagnózy
columns-of-records = Sloupce: Volání, Příjezd, Volný, Souřadnice; případně Pacient, Výzva, Výjezd, Odjezd, V nemocnici, Posádka, Stanoviště, Okres, Priorita, Diagnóza, Druh
columns-of-demand = Sloupce: Název, Souřadnice, Obyvatelé, Okres
columns-of-sites = Sloupce: Název, Souřadnice, Nejméně, Nejvíce. Bez tabulky připadá v úvahu každá obec i stanoviště.
data-rows = { $count ->
    [one] 1 řádek
    [few] { $count } řádky
   *[other] { $count } řádků
}
import-table = Nahrát CSV…
data-remove = Odebrat „{ $name }“
data-remove-question = Odebrat tabulku „{ $name }“ ({ $rows })? Vrátit to nepůjde.
data-remove-answer = Odebrat tabulku
data-replace-question = Nahradit tabulku „{ $name }“ ({ $rows }) souborem { $file }? Vrátit to nepůjde.
data-replace-sample-question = Nahrát soubor { $file }? Celá ukázka se tím odstraní.
data-replace-answer = Nahradit
nothing-imported = Nic se nenahrálo. Opravte tyto řádky:
sample-heading = Nemáte data? Zkuste ukázku
sample-ambulance = Vytvořit ukázku záchranné služby
sample-dogs = Vytvořit ukázku kynologické jednotky
cell-problem = Řádek { $row }, { $column }: { $fault }
cell-missing = buňka je prázdná.
cell-not-a-number = „{ $value }“ není číslo, které sem patří.
cell-not-a-time = „{ $value }“ není datum a čas.
cell-not-a-priority = „{ $value }“ není 1 (kritická), 2 (naléhavá), 3 ani 4 (méně naléhavá).
cell-out-of-order = „{ $value }“ předchází tomu, po čem má následovat, nebo je o celé dny později.
cell-not-a-code = „{ $value }“ není seznam kódů jako I20-I25 S.
refusal-data-column = chybí v něm sloupec „{ $czech }“ nebo „{ $english }“
refusal-data-position = chybí v něm sloupec Souřadnice, nebo Šířka a Délka
refusal-data-rows = musí mít 1 až { $limit } řádků
refusal-sample-no-towns = ukázku lze vytvořit jen pro oblast, ve které jsou obce
refusal-sample-over-imported = ukázka by nahradila nahrané tabulky, nejdřív je proto odeberte
