## The console

console-heading = Konzole velitele
setup-heading = Vytvořte účet správce. Heslo musí mít alespoň { $count } znaků.
setup-action = Vytvořit správce
setup-needed = Server zatím nemá žádný účet. Otevřete jednorázový odkaz, který vypsal při spuštění.
new-search = Nová pátrací akce
closed-search = { $title } (ukončeno)
search-is-closed = Tato pátrací akce je ukončena.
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
switch-search = Přepnout pátrací akci
all-searches = Všechny pátrací akce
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
panel-smaller = Zmenšit panel
panel-larger = Zvětšit panel
