## The console: direct and review

sector = Sektor { $name }
sector-in-zone = v zóně { $percent } %
sector-outside-zones = mimo současné zóny
sectors-by-likelihood = Sektory od vnitřní zóny k vnější
teams = Týmy
team = Tým
no-teams = Zatím tu není žádný tým. Přidejte ty, které máte na místě; psovody vyzvete v kroku 2.
guests-left = Hosté mimo pátrání
guest-out-since = od { $time }
opened-at = Zahájeno { $time }
closed-at = Ukončeno { $time }
sectors-assigned = Sektory
walked-in-action = Nachozeno v akci
close-search = Ukončit pátrání…
close-search-warning = Týmy budou uvolněny a poplachy utichnou.
keep-searching = Pátrat dál
live = Ve spojení
not-live = Neozývá se
participant-member = Psovod
participant-vehicle = Vozidlo
participant-walker = Pěší
tracker-silent = Sledovač se příliš dlouho neozval.
participant-guest = Host
marks = Značky
task-assigned = přiděleno
task-started = zahájeno
task-finished = dokončeno
show-guest-code = QR kód pro hosty
guest-code-hint = Kdo kód naskenuje, připojí se k pátrání v prohlížeči a uvidí popis i týmy. Kód je i na pokynech pro týmy.
renew-guest-code = Vytvořit nový kód a tento zrušit
qr-code = QR kód
link-is-local = Tato adresa funguje jen na tomto počítači. Otevřete konzoli na adrese, kterou používají telefony, nebo nastavte public_url.

## Coverage and the next task

view-probability = Pravděpodobnost
theme-tracks = Trasy
likelihood-0 = Přes 3 % na 10 ha
likelihood-1 = 1 až 3 %
likelihood-2 = 0,3 až 1 %
likelihood-3 = 0,1 až 0,3 %
likelihood-4 = Pod 0,1 %
legend-missed = Možná vynecháno
outside-sectors = Pravděpodobnost, že je osoba mimo sektory: { $percent }
sector-probability = Pravděpodobnost výskytu: { $percent }
sector-coverage = Účinnost prohledání (POD): { $pod } · možná vynecháno: { $area }
sector-untouched = Žádná trasa sem zatím nedosáhla.
sweep-width-assumed = Šířka záběru je publikována jen pro psa. U ostatních se předpokládá dvojnásobek dosahu.
hole = Mezera { $area }
hole-to-task = Udělat z ní úkol
hole-warning = V sektoru { $name } nepokrývá žádná trasa souvislých { $area }.
finish-anyway = Přesto dokončit
send-to = Poslat do { $name }
suggestion-reasons = Pravděpodobnost výskytu { $probability }, šance na nález { $rate } za hodinu. Přesun { $walk } min, prohledání { $hours }.
suggestion-again = Už byl prohledán s POD { $pod }.
suggestion-limited = Tým tu dnes bude méně účinný.
suggestion-rest = Tým si bude muset odpočinout.
no-suggestion = Žádný volný sektor dnes tomuto týmu nevyhovuje v 6 hodinách, které smí být venku.
shift-due-rest = Má si odpočinout, pracuje { $worked }.
shift-resting = Odpočívá do { $time }.
shift-overdue = Je venku příliš dlouho: { $out }.
shift-spent = Zpět po { $out } venku. Dnes už bez dalších úkolů.
shift-fit = Pracuje { $worked }, venku { $out }.
legend-searched-pod = Prohledáno, s POD
legend-wind = Prohledaná plocha počítá s větrem (odhad)
team-sent = { $team }: přidělen sektor { $sectors }.
click-sector-for = { $team }: kliknutím na sektor v mapě jej týmu přidělíte.
teams-out = { $count ->
    [one] tým v akci
    [few] týmy v akci
   *[other] týmů v akci
}
teams-need-you = { $count ->
    [one] vyžaduje pozornost
    [few] vyžadují pozornost
   *[other] vyžaduje pozornost
}
column-task = Úkol
column-progress = Hotovo
column-contact = Spojení
column-battery = Baterie
column-attention = Stav
contact-now = teď
attention-report = Hlášení
attention-silent = Neozývá se
attention-overdue = Má být zpět
attention-long-shift = Dlouho venku
attention-risky = Riziko
attention-battery = Vybíjí se
attention-rest = Vystřídat
attention-idle = Bez úkolu
team-resting = odpočívá
team-spent = dnes skončil
team-arrives = přijede { $time }
write-to-team = Napsat týmu
more-for-team = Další návrhy a zdroje polohy
take-back = Odebrat…
take-back-question = { $team }: odebrat úkol { $sector }? Tým se to hned dozví.
take-back-confirm = Ano, odebrat
sectors-finished = Hotové sektory
chance-covered = Dosavadní úspěšnost
chance-outside = Může být i dál
success-meaning = S touto pravděpodobností by dosavadní pátrání vedlo k nálezu.
outside-meaning = Pravděpodobnost, že je osoba za hranicí naplánovaných sektorů. Roste, jak se prohledávají bez nálezu. Další sektory přidá větší zóna v kroku 1.
likeliest-sectors = Kde je osoba nejspíš
likeliest-meaning = Pět s největší šancí na hektar. I po prohledání část šance zbývá.
more-sectors = Zobrazit další (zbývá { $count })
selection = Výběr
clear-selection = Zrušit výběr
click-team-to-assign = Kliknutím na tým v tabulce mu sektor přidělíte.
choose-team = Vybrat tým
open-in-messages = Otevřít ve zprávách
units-differ = Různé
risky-question = { $team }: sektor { $sectors } je označen jako rizikový. Má tam tým opravdu jít?
send-anyway = Přesto poslat
holes-unknown = Zatím není spočítáno, co trasy pokryly.
