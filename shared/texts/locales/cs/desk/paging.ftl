## Skills

skills = Dovednosti
skill-drone-pilot = Pilot dronu
skill-medic = Zdravotník
skill-commander = Velitel
skill-flanker = Doprovod psovoda
other-skills = Vlastní dovednosti jednotky, oddělené čárkou
other-skills-example = lezec, potápěč
dogs-and-skills = Psi a dovednosti

## Choosing whom to page, and for when

wanted = Koho
wanted-everyone = Všichni
wanted-certificate = Pes: { $kind }
tick = Zaškrtnout
tick-nearest = { $count ->
    [one] Nejbližšího
    [few] { $count } nejbližší
   *[other] { $count } nejbližších
}
tick-all = Všechny
tick-none = Nikoho
needed = Kdy
needed-now = Hned
needed-later = Později
needed-at = Na místě soustředění v
needed-later-hint = Poplach se nerozezní. Telefony ukážou oznámení s prosbou o odpověď.
needed-at-missing = Zadejte, kdy mají být na místě soustředění.
page-ticked-people = { $count ->
    [one] Vyzvat 1 osobu
    [few] Vyzvat { $count } osoby
   *[other] Vyzvat { $count } osob
}
page-ticked-later = { $count ->
    [0] Zaškrtněte, koho vyzvat
    [one] Vyzvat 1 osobu na { $time }
    [few] Vyzvat { $count } osoby na { $time }
   *[other] Vyzvat { $count } osob na { $time }
}
paged-for = Výzva na { $time }, bez poplachu
not-paged-again = Výzva neodešla, protože už jsou na cestě nebo v terénu: { $names }
page-with-alarm = Vyzvat hned, s poplachem
page-with-alarm-question = { $name }: vyzvat hned? V telefonu se rozezní poplach.
page-with-alarm-confirm = Ano, spustit poplach
thank-later = Na později je týmů dost: poděkovat ostatním ({ $count })
thank-later-question = Zrušit výzvy na později, na které zatím nepřišla odpověď?
thank-later-confirm = Ano, zrušit výzvy
not-promised = Zatím bez potvrzení
promised = Hlásí příjezd v { $time }
promised-late = Příjezd hlášen na { $time }, zatím není na místě
log-paged-for-later = Výzva na { $hour }, bez poplachu; počet vyzvaných: { $count }
refusal-hour-past = Čas { $time } už minul. Zvolte pozdější, nebo vyzvěte hned.
refusal-hour-far = Čas { $time } je za více než { $days } dní. Zkontrolujte datum.
refusal-many-skills = Člen může mít nejvýše { $limit } dovedností.

## A page for a later hour, as a push and an SMS

push-later-body = Dřív vás nepotřebujeme. Otevřete aplikaci a odpovězte.
notice-again-later = Znovu vás potřebujeme { $time }. Pokud nemůžete, ukončete v aplikaci svou účast.
notice-for-later = Potřebujeme vás až { $time }, ne hned. Odpovězte prosím, i když aplikace píše, že výzva vypršela.
meeting-point-is-near = Místo soustředění je blízko posledního výskytu. Lidé a výfukové plyny mohou stopaři zkazit začátek stopy.
