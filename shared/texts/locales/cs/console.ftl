## The console

console-heading = Konzole velitele
setup-heading = Vytvořte účet správce. Heslo musí mít alespoň { $count } znaků.
setup-action = Vytvořit správce
setup-needed = Server zatím nemá žádný účet. Otevřete jednorázový odkaz, který vypsal při spuštění.
console-offline = Spojení se serverem je přerušeno a údaje mohou být zastaralé. Připojuji znovu…
figures-stale = Některé údaje jsou z { $time }, staré { $age }. Server nové neposílá.
trails-stale = Trasy se neobnovují.
channel-late = { $channel }: zprávy čekají na odeslání už { $minutes } min. Kdo neodpovídá, tomu zavolejte.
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
legend-border = Hranice sektoru
legend-cut = Hranice bez vodicí linie
legend-trail = Trasa v akci
legend-guess = Cesta není známa
changes-unsaved = { $count ->
    [one] Jedna změna není uložena.
    [few] { $count } změny nejsou uloženy.
   *[other] { $count } změn není uloženo.
} Odesílá se znovu.
retry-now = Zkusit hned
give-up = Vzdát…
give-up-question = Neuložené změny se přestanou odesílat. Pokud se ztratila jen odpověď, server je už provedl.
give-up-confirm = Přestat odesílat
changes-given-up = Změna se už neodesílá. Zkontrolujte, co na serveru platí.
take-it-back = Vrátit
switch-search = Přepnout pátrání
all-searches = Všechna pátrání
missing-for = pohřešuje se { $time }
searching-for = pátrá se { $time }
number-whole = { $what }: zadejte celé číslo.
gallery = Vzorník prvků
gallery-tokens = Barvy a písmo
gallery-buttons = Tlačítka
gallery-choices = Volby
gallery-fields = Pole a jejich ukládání
gallery-notices = Štítky a upozornění
gallery-sample = Psovod prohledal 12,5 ha houštiny.
gallery-type = Něco napište a opusťte pole
gallery-question = Takto se ptá vše, co nelze vrátit.
gallery-answer = Rozumím
