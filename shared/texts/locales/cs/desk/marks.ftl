## Marks in the log

log-mark-reporter = hlásí { $name }
log-mark-earlier = čas opraven na dřívější o { $span }
log-mark-later = čas opraven na pozdější o { $span }
log-mark-shared = nově ji vidí i týmy

## Marks: the list and the banner

no-marks = Zatím žádné značky. Týmy je dělají v telefonu. Co nahlásí vysílačkou, přidejte zde.
mark-add = Přidat značku
marks-export = Export značek
marks-export-hint = GPX je pro navigace týmů, a proto neobsahuje vyloučené značky ani ty jen pro velitele.
legend-mark-shapes = Fialový vějíř: odkud k psovi přichází pach. Modrý tečkovaný obrys: kde byl telefon.
mark-look = Podívat se
marks-more-waiting = { $count ->
    [one] čeká ještě 1 další
    [few] čekají ještě { $count } další
   *[other] čeká ještě { $count } dalších
}

## The form of a mark

mark-new-title = Nová značka
mark-correct-title = Oprava značky { $mark }
mark-place = Místo
mark-pick = Z mapy
click-mark = Klikněte na místo značky, nebo do formuláře napište souřadnice.
mark-unsaved = Zatím neuloženo
mark-from-last-seen = { $distance } od posledního výskytu
mark-text = Popis
mark-bearing = Kam pes táhne (°)
mark-wind = Odkud fouká (°)
mark-directions-hint = Stačí i světová strana, třeba SZ. Bez větru se u nové značky použije vítr zadaný pro akci.
mark-team = Hlásí tým
mark-no-team = Někdo jiný
mark-reporter = Kdo to nahlásil
mark-at-team = Na poloze týmu z { $time }
mark-time = Kdy
mark-needs-time = zadejte celé datum i čas.
mark-private = Jen pro velitele
mark-save = Uložit značku
mark-is-far = Toto místo je { $distance } od posledního výskytu. Zkontrolujte souřadnice.
mark-far-confirm = Místo souhlasí
mark-weight = Váha od 1 do 100
phone-given-as = Operátor udává
phone-circle = Bod a okruh
phone-mast = Vysílač a výseč
phone-mast-place = Poloha vysílače
phone-radius = Poloměr (m)
phone-width = Šířka výseče (°)
phone-nearest = Vzdálenost od (m)
phone-farthest = Vzdálenost do (m)
phone-time = Kdy tam telefon byl

## The card of a mark

mark-judgement = Stav značky
mark-correct = Opravit
mark-send-to-check = Poslat prověřit
mark-send-another = Poslat jiný tým
mark-checked-by = Prověřuje
mark-team-free = bez úkolu
mark-team-busy = má úkol
mark-check-instruction = Prověřte: { $mark }

## Marks as sightings

mark-sighting-time = Osoba tu byla nejpozději
mark-into-plan = Přidat do plánu
mark-into-plan-hint = Zóny se přepočítají i z tohoto místa. Poslední výskyt se nezmění.
mark-in-plan = Je v plánu jako spatření s váhou { $weight }.
mark-out-of-plan = Vyřadit z plánu
mark-is-last-hint = Jiný poslední výskyt zvolíte v kroku Plán.
make-last = Určit jako poslední výskyt
make-last-question = Přesunout poslední výskyt o { $distance }? Týmy uvidí nové místo a ve spisu se budou vzdálenosti měřit od něj.
make-last-confirm = Přesunout poslední výskyt
sighting-from-mark = Ze značky { $mark }
sighting-mark-withdrawn = Značka { $mark } už není potvrzená, ale zóny z ní stále vycházejí.

## Why a mark is refused

refusal-mark-kind = SOS ani hlášení mnoha raněných nelze zadat jako číslovanou značku.
refusal-mark-needs-place = značka potřebuje místo. Klikněte do mapy, nebo napište souřadnice.
refusal-mark-direction = směr se zadává od 0 do 360°, ne { $degrees }°.
refusal-mark-weight = váha se zadává od 1 do 100.
refusal-mark-in-future = čas značky teprve nastane. Zkontrolujte datum.
refusal-mark-too-old = čas značky je zhruba rok či více před začátkem akce. Zkontrolujte datum.
refusal-mark-already-shared = týmy už tuto značku dostaly, nelze ji tedy před nimi skrýt.
refusal-mark-state = takový stav značka mít nemůže.
refusal-phone-radius = poloha telefonu musí sahat { $least } až { $most } daleko.
refusal-beam-width = šířka výseče se zadává od 1 do 360°.
refusal-beam-range = bližší vzdálenost od vysílače musí být menší než vzdálenější, a ne záporná.
conflict-mark = Zrušte opravu, podívejte se na značku { $mark } a opravte ji znovu.
refusal-last-sighting-lost = poslední výskyt se musí počítat. Chcete-li jej odebrat nebo snížit jeho váhu, určete nejdřív jako poslední jiný výskyt.
