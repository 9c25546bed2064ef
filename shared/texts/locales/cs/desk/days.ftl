## Daylight

daylight-and-command = Denní světlo a velení
light-left = Světlo ještě { $time }
dark-left = Tma ještě { $time }
polar-day = Slunce nezapadá
polar-night = Slunce nevychází
sunset-at = západ slunce { $time }
sunrise-at = východ slunce { $time }
log-sunset = Slunce zapadlo. Doporučení nyní počítají s tmou.
log-sunrise = Slunce vyšlo. Doporučení už s tmou nepočítají.

## Urgency

urgency-proposed = Naléhavost zřejmě zvyšuje: { $factors }
urgency-proposed-hint = Návrh vychází z věku, zdraví, uplynulé doby a ročního období. Platí, až jej potvrdíte.
urgency-confirm = Potvrdit návrh
urgency-reject = Zamítnout návrh

## Periods and the command

commanded-by = velí { $name }
periods = Etapy
period-running = od { $time }
period-reopened = ukončení vzato zpět
suspend-search = Přerušit pátrání…
suspend-heading = Přerušení pátrání
suspend-hint = Týmy dostanou pokyn k návratu. Úkoly se jim odeberou, hlášení k nim lze zapsat i potom, a trasy se přestanou zaznamenávat. Zprávy a SOS fungují dál.
suspend-until = Kdy se bude pokračovat (nepovinné)
suspend-confirm = Ano, přerušit
suspend-change-time = Změnit čas pokračování…
suspend-save-time = Oznámit týmům
suspended-badge = Přerušeno
suspended-since = Pátrání je přerušeno od { $time }.
suspended-not-back = Návrat dosud neohlásili:
suspended-is-back = { $name }: zapsat návrat
resume-search = Obnovit pátrání…
resume-heading = Zahájení { $number }. etapy
resume-hint = Týmy dostanou zprávu. Sledovače začnou zaznamenávat hned, telefony až poté, co jejich majitel nastoupí do služby.
resume-confirm = Ano, obnovit
hand-command-over = Předat velení…
hand-command-heading = Předání velení
hand-command-hint = Týmy dostanou zprávu a nový velitel bude kontaktem v jejich telefonech i na nově vytištěných pokynech.
hand-command-confirm = Ano, předat velení
commander-name = Velitel
commander-phone = Telefon, na který mají týmy volat
tell-suspended = Pátrání je přerušeno. Vraťte se na místo soustředění a ohlaste se. Telefon přestává zaznamenávat trasu, SOS funguje dál.
tell-resumed = Pátrání je obnoveno. Pokud se účastníte, přepněte si stav na Služba nebo Akce.
tell-new-commander = Pátrání nyní velí { $name }, telefon { $phone }.
tell-reopened = Ukončení je odvoláno, pátrání pokračuje. Zkontrolujte svůj úkol, a až budete pátrat, přepněte si stav na Akce.
log-suspended = Pátrání přerušeno
log-suspended-until = Pátrání přerušeno do { $time }
log-resumed = Pátrání obnoveno: { $number }. etapa, velí { $name }
log-handed-over = Velení předáno
refusal-resumes-in-past = čas pokračování už minul. Máte správně den?
refusal-resumes-too-late = čas pokračování je za více než { $count } dní
refusal-commander-name = chybí jméno velitele
refusal-commander-phone = týmy potřebují telefonní číslo velitele
refusal-other-commander = Nyní velí { $name }.
refusal-too-many-periods = pátrání může mít nejvýše { $count } etap

## Correcting a closing

correct-closing = Opravit výsledek…
correct-closing-confirm = Uložit opravu
correct-closing-hint = V deníku zůstane původní výsledek vedle nového.
unlikely-correction-answer = Je to správně, uložit
reopen-search = Vzít ukončení zpět…
reopen-with-teams = Otevřít pátrání znovu? Jeho výsledek se zruší. Práce skončila před méně než { $count } minutami, týmy proto dostanou pokyn pokračovat.
reopen-without-teams = Otevřít pátrání znovu? Jeho výsledek se zruší. Týmy už mohou být doma, proto budou odvolány a ty potřebné vyzvete znovu.
reopen-confirm = Ano, znovu otevřít
log-closing-corrected = Výsledek opraven
log-reopened = Ukončení vzato zpět. Původní výsledek: { $outcome }
refusal-not-closed = Pátrání znovu běží, a výsledek tedy nemá.
refusal-other-outcome = Výsledek už je opravený. Zrušte svou opravu a nejprve si jej prohlédněte.
case-number = Číslo jednací
case-narrative = Průběh pátrání pro závěrečnou zprávu
case-narrative-hint = Co bylo oznámeno, jak a proč jste rozhodli a jak pátrání skončilo

## The log

log-filter-topic = Zobrazit
log-filter-words = Hledat v deníku
log-no-match = Žádný zápis neodpovídá. Zkuste méně slov nebo zobrazte vše.
log-topic-all = Všechny zápisy
log-topic-command = Velení a poznámky
log-topic-plan = Plán
log-topic-teams = Týmy a výzvy
log-topic-tasks = Úkoly a záznamy tras
log-topic-messages = Značky a zprávy
log-topic-casualties = Ranění
changed-yes = ano
changed-no = ne
changed-category = Kategorie
changed-percent = Nejširší zóna
changed-weights = Váhy spatření
changed-sighting-times = Časy spatření
changed-wedge = Výseč
changed-deadline = Lhůta v hodinách
changed-setting = Typ události
changed-group = Skupina
