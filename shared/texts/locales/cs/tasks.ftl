task-title = { $kind ->
    [sector] Sektor { $name }
    [route] Liniový úkol { $name }
    [place] Místo k prověření { $name }
    [post] Stanoviště { $name }
    [trail] Pachová stopa { $name }
   *[other] Úkol { $name }
}
task-back-by-time = Návrat do { $time }
task-is-yours = Váš úkol: { $name }
task-no-longer-yours = Odebraný úkol: { $name }
task-time-is-up = Čas návratu uplynul. Ozvěte se veliteli.
task-was-changed = Velitel změnil pokyn nebo čas návratu u úkolu { $name }
debrief = Hlášení
debrief-open = Hlášení…
debrief-taken-back = Hlášení k odebranému úkolu { $name }…
debrief-covered = Kolik je prohledáno?
covered-all = Vše
covered-most = Většina
covered-part = Část
debrief-noticed = Všiml by si tým osoby?
noticed-answer = { $word ->
    [almost-surely] Téměř jistě
    [probably] Spíše ano
    [perhaps] Možná
   *[hardly] Sotva
} { $percent }
debrief-remarks = Co zbývá a kde hrozí nebezpečí?
debrief-remarks-too-long = Zkraťte text na { $limit } znaků.
debrief-send = Dokončit úkol
trail-question = Ujal se pes stopy?
trail-ends-here = Ano, končí zde
trail-ends-elsewhere = Ano, končí jinde
trail-none = Ne
trail-end = Konec stopy { $name }
