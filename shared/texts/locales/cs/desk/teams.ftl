## Kinds of team

team-kind-area-dog = Plošný pes
team-kind-trailing-dog = Stopař se psem
team-kind-line = Rojnice
team-kind-hasty = Rychlá pěší skupina
team-kind-rider = Jezdec
team-kind-quad = Čtyřkolka
team-kind-patrol = Autohlídka
team-kind-drone = Dron
team-kind-thermal-drone = Dron s termovizí
team-kind-helicopter = Vrtulník
team-kind-boat = Člun
team-kind-diver = Potápěč

## A team's profile

team-name = Název týmu
kind-of-team = Druh
team-heads = Počet osob
team-leader = Vedoucí
team-phone = Telefon na vedoucího
team-organisation = Složka
team-channel = Vlastní rádiový kanál
team-check-in-min = Hlásí se po (min)

## The log

log-team-added = přidán jako { $kind }, { $count ->
    [one] 1 osoba
    [few] { $count } osoby
   *[other] { $count } osob
}
log-team-source-added = nový zdroj polohy { $name }
log-team-source-removed = odebrán zdroj polohy { $name }
log-team-checked-in = ohlásil se
log-team-is-at = hlásí polohu { $place }
log-team-back-in = návrat do { $minutes } min
log-team-back = je zpět
log-team-rejoined = znovu se účastní pátrání

## The server's refusals

refusal-team-name = tým musí mít název
refusal-team-heads = tým má od 1 do { $most } osob
refusal-team-check-in = tým se hlásí po { $least } až { $most } minutách
refusal-team-exists = tým s názvem { $team } už v akci je
refusal-team-has-left = tým { $team } už v akci není
refusal-team-cannot-rejoin = tým { $team } se vrátí jen novou výzvou nebo kódem pro hosty
refusal-team-far = toto místo je { $distance } od posledního výskytu, zkontrolujte souřadnice
refusal-team-back-by = čas návratu musí být v příštích { $hours } hodinách
refusal-source-not-joined = telefon se musí k akci nejdřív připojit, teprve pak jej lze přidat k týmu
refusal-source-is-team = { $team } je celý tým, ne jeden telefon nebo sledovač
refusal-source-has-task = tým { $team } má úkol, nejdřív mu jej odeberte
refusal-source-has-worked = tým { $team } už pátral samostatně a tak zůstane v záznamu
refusal-last-source = je to poslední telefon týmu { $team }, odvolejte raději celý tým
refusal-founder-stays = týmu { $team } nelze odebrat zdroj, se kterým vznikl
refusal-too-many-sources = tým může mít nejvýše { $count } telefonů a sledovačů

## Adding and editing

add-team = Přidat tým
new-team = Nový tým
add-team-confirm = Zařadit do akce
edit-team = Upravit tým
save-team = Uložit tým
team-device = Telefon nebo sledovač
team-no-device = Žádný, jen vysílačka
team-number-range = { $what }: zadejte celé číslo od { $least } do { $most }.
team-people = { $count ->
    [one] 1 osoba
    [few] { $count } osoby
   *[other] { $count } osob
}
team-on-channel = kanál { $channel }
stand-down-by-radio-question = { $name }: odvolat tým? Přijde o své úkoly. Nemá telefon s aplikací, takže mu to musíte říct sami.
former-teams = Odvolané týmy
rejoin-team = Vrátit do akce
at-hand-hint = Počty vycházejí z týmů v akci. Můžete je přepsat; po smazání se spočítají znovu.

## Sources

team-sources = Zdroje polohy
give-device = Přidat týmu telefon nebo sledovač
choose-device = Vyberte…
no-free-device = Žádný telefon ani sledovač není volný. Ať někdo z týmu načte kód pro hosty, jeho telefon pak vyberete tady.
add-team-track = Nahrát trasu z přijímače
detach-source = Odpojit: { $name }
detach-source-question = { $name }: odpojit od týmu? Stane se samostatným týmem a vezme si s sebou celou svou trasu. Území, které je na této trase i v hlášení týmu, se pak započítá dvakrát.
detach-source-confirm = Ano, odpojit

## Check-ins and the time to be back

team-checked-in = Ohlásil se
team-is-here = Je tady…
click-team-position = { $team }: klikněte, kde tým je, nebo do hledání napište souřadnice či místo.
check-in-due = Příště do { $time }
check-in-was-due = Měl do { $time }
team-back-by = Návrat do
team-back-by-form = h:mm
team-back-at = zpět do { $time }
team-is-back = Je zpět
back-by-unreadable = „{ $time }“ není čas. Zapište jej jako 1:30.
back-by-has-passed = Čas { $time } už minul. Zadejte pozdější čas návratu.
attention-check-in = Nehlásí se
overdue-check-in = { $team }: tým se měl ohlásit do { $time }
overdue-return = { $team }: tým měl být zpět do { $time }
overdue-last-contact = Poslední spojení { $age }
overdue-no-contact = Zatím bez spojení
extend-back-by = Ještě 30 min
mute-overdue = Ztišit na 10 minut
