## The table of attendance

attendance = Účast
attendance-name = Jméno
attendance-organisation = Organizace
attendance-heads = Osob
attendance-called = Výzva
attendance-left = Výjezd
attendance-arrived = Příjezd
attendance-field = V terénu (h)
attendance-released = Uvolnění
attendance-hours = Hodin
attendance-driven = Ujeto (km)
attendance-walked = Pěšky (km)
attendance-part-of = { $name } (v týmu { $team })
attendance-totals = { $count ->
    [one] 1 osoba
    [few] { $count } osoby
   *[other] { $count } osob
} · osobohodin { $hours } · ujeto { $driven } km · pěšky { $walked } km
attendance-time = { $day }. { $month }. { $time }
attendance-note = Poznámka
attendance-corrected = opraveno
attendance-struck = vyškrtnuto
attendance-restored = znovu se počítá
attendance-of = Účast: { $search }
attendance-open = Hodiny a kilometry
attendance-empty = K pátrání se zatím nikdo nepřipojil. Každý tým tu dostane řádek, jakmile se připojí.
attendance-hint = Vyplněno z výzev, úkolů a tras. Ujeté kilometry jsou vzdušnou čarou mezi polohami, včetně cesty domů, takže pro vyúčtování je případně opravte podle tachometru. Řádek opravíte kliknutím na jméno.
attendance-mark = * zadal velitel
attendance-csv = Stáhnout CSV
log-attendance = Účast, { $name }: { $changes }

## Correcting a row

attendance-add = Přidat člena
attendance-member = Člen
attendance-choose = Vyberte člena
attendance-is-absent = Bez účasti: řádek nikam nepočítat
attendance-reset = Vrátit zaznamenané údaje
attendance-bad-number = { $what }: „{ $text }“ není nezáporné číslo.
attendance-bad-count = { $what }: „{ $text }“ není celé číslo.
refusal-attendance-range = { $what }: údaj musí být od { $least } do { $most }.
refusal-attendance-future = { $what }: čas { $time } teprve nastane.
refusal-attendance-far = { $what }: čas { $time } je od tohoto pátrání dál než den. Zkontrolujte datum.
refusal-attendance-order = { $first } ({ $first_time }) nemůže být později než { $second } ({ $second_time }).
refusal-attendance-no-start = Zadejte čas výjezdu nebo příjezdu.
refusal-attendance-field = Doba v terénu nemůže být delší než celá účast, tedy { $hours } h.
refusal-attendance-overlap = { $name } má další řádek od { $time } a hodiny by se počítaly dvakrát.

## The season

season = Sezóna
season-year = Rok
season-searches = Akcí
season-exercises = Počítat i cvičení
season-empty = V tomto roce nikdo z členů nevyjel.
season-hint = Součty z účasti každého člena. Zůstávají i po výmazu pátrání.
refusal-bad-year = Takový rok neexistuje.
