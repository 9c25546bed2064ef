task-give = Zadat úkol…
task-give-to = Nový úkol: { $team }
task-give-send = Zadat úkol
task-kind-label = Druh úkolu
task-kind-name = { $kind ->
    [sector] Sektor
    [route] Linie
    [place] Místo
    [post] Stanoviště
   *[trail] Stopa
}
task-pick = { $kind ->
    [sector] Klikněte v mapě na sektor.
    [route] Klikněte v mapě na liniový úkol, nebo nakreslete nový.
    [place] Klikněte v mapě na místo k prověření, nebo je napište.
    [post] Klikněte v mapě na stanoviště, nebo je napište.
   *[trail] Klikněte v mapě na začátek stopy, nebo jej napište.
}
task-coordinates = Souřadnice
task-risky = Označeno jako rizikové: { $names }
task-give-risky = Zadat i přes riziko
task-instruction = Pokyn
task-back-by = Návrat do
task-in-hours = Za { $count } h
task-later = O 30 min později
task-progress = Stav
task-note-start = Tým začal
task-late = po termínu
task-taken-back = odebráno
task-handed-on = předáno: { $team }
task-hand-on-to = Předat týmu
task-hand-on = Předat
task-hand-on-risky = Předat i přes riziko
task-choose-team = Vyberte tým
task-given-at = zadáno { $time }
task-started-at = zahájeno { $time }
task-ended-at = ukončeno { $time }
task-show-mark = Ukázat značku
tasks-all = Všechny úkoly ({ $count })
tasks-without-debrief = Bez hlášení ({ $count })
tasks-remarks = Co zbývá a kde hrozí nebezpečí
debrief-correct = Opravit hlášení…
debrief-save = Uložit hlášení
debrief-not-drawn = nejprve zakreslete prohledanou plochu do mapy
click-covered = Naklikejte rohy plochy, kterou tým prohledal.
debrief-unanswered = nejprve odpovězte na otázky nad poznámkou
debrief-meanwhile = Mezitím přišlo jiné hlášení ({ $name }): { $answers }
debrief-replace = Nahradit je mým
covered-drawn = Zákres
debrief-draw = Zakreslit plochu
debrief-drop-drawing = Smazat zákres
debrief-outlines = { $count ->
    [one] Je zakreslena jedna plocha.
    [few] Jsou zakresleny { $count } plochy.
   *[other] Je zakresleno { $count } ploch.
}
debrief-of-ground = { $covered ->
    [all] prohledáno vše
    [most] prohledána většina
    [part] prohledána část
    [drawn] prohledáno podle zákresu
   *[unknown] rozsah není znám
}, odhad POD { $pod }
debrief-of-post = odhad POD { $pod }
trail-yes = Ano
trail-taken = pes se stopy ujal
trail-not-taken = pes se stopy neujal
trail-leads = vede na { $direction }
trail-ends-at = končí na { $place }
trail-bearing = Směr (° od severu)
trail-end-field = Kde končí (klikněte do mapy, nebo napište)
trail-bearing-range = směr stopy musí být od 0 do 360 stupňů
trail-end-from-start = Konec: { $distance } na { $direction } od začátku.
trail-narrow = Zúžit zóny tímto směrem…
trail-narrow-question = Omezit zóny na výseč 90° od posledního výskytu směrem na { $direction }? Pokud osoba změnila směr, minete ji.
trail-narrow-confirm = Ano, zúžit
task-quoted = „{ $words }“
log-task-given = zadáno, poloha { $place }
log-task-instruction = pokyn
log-task-back-by = návrat do
log-task-debrief = hlášení
log-task-late-debrief = starší hlášení přišlo se zpožděním a nepočítá se: { $answers }
refusal-same-team = tento tým už úkol má
refusal-back-by-past = čas návratu už uplynul
refusal-back-by-far = čas návratu je za více než { $hours } hodin; zkontrolujte datum
refusal-task-far = místo je { $distance } od pátrání; zkontrolujte souřadnice
refusal-task-over = Úkol už skončil.
refusal-instruction-changed = Pokyn nyní zní: „{ $text }“
refusal-debriefed = Úkol už má hlášení ({ $name }).
refusal-debrief-pod = odhad POD musí být od 0 do { $most }
refusal-no-ground = prohledanou plochu lze zakreslit jen u sektoru nebo liniového úkolu
refusal-many-corners = zákres smí mít nejvýše { $limit } rohů
refusal-few-corners = každá zakreslená plocha musí mít aspoň tři rohy
refusal-drawn-elsewhere = zákres do sektoru { $name } vůbec nezasahuje
refusal-no-trail = směr a konec stopy patří jen k úkolu sledovat stopu
