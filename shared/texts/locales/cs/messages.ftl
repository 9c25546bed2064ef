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
photo-remove = Odebrat fotku
photo-coming = Fotka ještě nedorazila.
photo-unreadable = Fotku nelze přečíst. Vyberte jinou, nejlépe JPEG.
photo-retry = Fotka nedorazila. Zkusit znovu
mark = Označit
mark-what = Co je tady?
mark-clue = Stopa, věc
mark-alert = Značení psa
mark-hazard = Nebezpečí
mark-find = Osoba nalezena
mark-sos = SOS
mark-other = Značka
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

## The console's messages

thread = Konverzace
write-to-search = Zpráva všem v této akci, včetně hostů
write-to-unit = Oznámení všem členům jednotky
write-to-person = Soukromá zpráva, přečte ji jen { $name }
message-sending = Odesílá se…
message-sent = Odesláno
message-retrying = Zatím neodesláno, Stopa to zkouší dál
message-not-sent = Neodesláno
photo-retrying = Text odešel, fotka zatím ne. Stopa to zkouší dál
photo-not-sent = Text odešel, fotka ne
photo-lost = Fotka se při načtení stránky ztratila.
send-again = Odeslat znovu
discard-unsent = Zahodit…
discard-unsent-question = Co z této zprávy neodešlo, se smaže a nikdo to nedostane.
discard-unsent-confirm = Ano, zahodit

## The console's alerts and warnings

last-known-position = bez polohy; tým byl naposledy v { $time } na { $place }
alert-of-search = jiná akce: { $title }
console-offline = Spojení se serverem je přerušeno, Stopa se připojuje znovu.
figures-stale = Neobnovuje se: { $what }.
figures-age = Vidíte stav z { $time }, starý { $age }.
figures-missing = Nedaří se načíst: { $what }. Stopa to zkouší dál.
stale-coverage = prohledaná plocha
stale-candidates = seznam psovodů
stale-arrivals = časy příjezdu
stale-advice = návrhy úkolů
stale-casualties = seznam raněných
stale-log = deník
stale-other = pomocné údaje
trails-stale = Trasy se neobnovují.
channel-late = { $channel }: zprávy čekají na odeslání už { $minutes } min. Kdo neodpovídá, tomu zavolejte.
changes-lost = Přihlášení skončilo dřív, než se vše uložilo. Neuložené změny: { $count }. Po přihlášení je zadejte znovu.
log-out-unsaved = odhlášením byste přišli o neuložené změny. Počkejte, až se uloží, nebo je vzdejte.

## Trackers

trackers = Vozidla a další sledovače
no-trackers = Přidejte vozidlo nebo člověka, který posílá polohu jinou aplikací.
tracker-name = Název v mapě
tracker-kind = Druh
add-tracker = Přidat sledovač
tracker-exists = sledovač „{ $name }“ už existuje. Zařaďte jej ze seznamu, nebo zvolte jiný název.
tracker-join = Zařadit do pátrání
tracker-leave = Vyřadit z pátrání…
tracker-leave-question = { $name } přestane být týmem této akce a jeho další polohy se do ní nezapíšou.
tracker-leave-confirm = Ano, vyřadit
tracker-remove = Odebrat { $name }
tracker-remove-question = { $name } odejde ze všech akcí a jeho klíč přestane platit. Nelze to vrátit.
tracker-remove-confirm = Odebrat sledovač
tracker-added = { $name }: nastavte jednu z těchto aplikací
tracker-secret = Klíč
tracker-traccar = Traccar Client: tato adresa a klíč jako identifikátor zařízení
tracker-owntracks = OwnTracks v režimu HTTP: tato adresa a klíč jako heslo
tracker-osmand = Online sledování v OsmAnd: tato adresa
tracker-hide = Nastaveno, skrýt klíč…
tracker-hide-question = Klíč sledovače { $name } už nepůjde znovu zobrazit.
tracker-hide-confirm = Ano, skrýt
tracker-secret-lost = sledovač „{ $name }“ vznikl, ale jeho klíč nedorazil. Odeberte jej a přidejte znovu.

## Why the server refuses a message or a tracker

refusal-photo-too-large = fotka je příliš velká
refusal-photo-not-awaited = na tuto fotku nečeká žádná zpráva
refusal-mark-needs-search = značku nebo status lze poslat jen do pátrací akce
refusal-unknown-status = tato akce nemá status { $code }
