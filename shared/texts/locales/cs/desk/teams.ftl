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
