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
error-internal = Server selhal. Zkuste to znovu; pokud to nepomůže, řekněte to správci.
error-unreachable = Server neodpovídá. Zkontrolujte připojení a adresu a zkuste to znovu.
error-unknown = Nepodařilo se: { $cause }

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
legend-assigned = Přidělený sektor
legend-trail = Trasa v akci
legend-guess = Cesta není známa

## The console: plan

no-regions = Zatím tu není žádná mapa. Vytvořte ji na serveru příkazem „stopa region import“, objeví se zde sama.
click-last-seen = Klikněte tam, kde byla osoba naposledy viděna.
where-last-seen = Kde byla osoba naposledy viděna?
where-last-seen-hint = Klikněte do mapy, nebo zadejte 50.736, 15.740
bad-coordinates = Zadejte zeměpisnou šířku a délku ve stupních, například 50.736, 15.740.
move-on-map = Přesunout v mapě
undo = Zpět
who-is-missing = Kdo se pohřešuje?
plan-hint = Po těchto dvou odpovědích se zobrazí zóny a sektory.
planning = Počítám zóny a sektory…
percent = Do vzdálenosti, kde se našlo tolik % takových osob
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
meeting-at-last-seen = V místě posledního výskytu
set-on-map = Určit v mapě
click-meeting-point = Klikněte tam, kde se mají psovodi sejít.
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
browser-limits = V prohlížeči nechte tuto stránku otevřenou a zvuk zapnutý: na pozadí nezazvoní ani nezaznamená polohu.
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
start-searching = Zahájit akci
no-map = Server zatím nemá žádnou mapu.
waiting-for-fix = Čekám na polohu…
own-fix = Poslední poloha: { $age }
standby-again-in = Zpět do pohotovosti za
unavailable-until = Zpět do pohotovosti { $time }.
reconnect = Připojit a odeslat hned
records-rejected = Záznamy odmítnuté serverem: { $count }. Server je uchoval, řekněte to správci.
log-out-warning = Po odhlášení vám nepřijde žádná výzva a opustíte probíhající pátrání.
log-out-backlog = Dosud neodesláno: { $count }. Trasa zůstane v telefonu a odešle se po vašem dalším přihlášení, neodeslané odpovědi nikoli.
