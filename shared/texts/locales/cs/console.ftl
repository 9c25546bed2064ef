## The console

console-heading = Konzole velitele
setup-heading = Vytvořte účet správce. Heslo musí mít alespoň { $count } znaků.
setup-action = Vytvořit správce
setup-needed = Server zatím nemá žádný účet. Otevřete jednorázový odkaz, který vypsal při spuštění.
console-offline = Spojení se serverem je přerušeno a údaje mohou být zastaralé. Připojuji znovu…
figures-stale = Některé údaje se od { $time } neobnovily, server je neposílá.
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
legend-zone = Od nejpravděpodobnějšího
legend-border = Hranice sektoru
legend-cut = Hranice bez vodicí linie
legend-trail = Trasa v akci
legend-guess = Cesta není známa
