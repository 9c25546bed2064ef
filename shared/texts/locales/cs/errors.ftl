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
error-search-open = Pátrání nejdřív ukončete.

error-in-use = Nelze odebrat, protože se na to odkazují karty raněných.
error-too-fast = Příliš mnoho pokusů. Počkejte půl minuty a zkuste to znovu.
error-update-needed = Aplikace je pro server příliš stará a může zmeškat výzvu. Hned ji aktualizujte; o uložené údaje nepřijdete.
error-unavailable = Server nemůže použít databázi, nebo má plný disk. Zkuste to znovu a dejte vědět správci.
error-conflict = Někdo jiný to mezitím změnil, vaše změna se proto neuložila. { $cause }
error-implausible = { $cause }
error-already-done = Toto už se provedlo.

## Why the server refuses a request

refusal-too-large = najednou lze odeslat nejvýše { $size }
