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
search-near = Pátrání { $place }
last-seen = Poslední výskyt
meeting-point = Místo soustředění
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

## Saving, and the theme

saved = Uloženo
not-saved = Zatím neuloženo
save-refused = Neuloženo
automatic = Automaticky
theme-light = Světlý
theme-dark = Tmavý
appearance = Vzhled
menu = Nabídka
saving = Ukládá se
saved-on-leaving = Uloží se po opuštění pole
field-conflict = Zatímco jste psali, někdo jiný změnil pole „{ $what }“ na „{ $theirs }“. Vy jste napsali „{ $yours }“.
save-mine = Uložit moje
keep-theirs = Ponechat jejich
