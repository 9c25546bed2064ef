## The console: call out

description = Pohřešovaná osoba
description-hint = Jméno, věk, oblečení, zdravotní stav. Uvidí to psovodi.
set-on-map = Určit v mapě
available-within = Do vzdálenosti
any-distance = Všichni
no-candidates = V této vzdálenosti není nikdo další takový k dispozici. Vyzvat lze každého, kdo má aplikaci a jiný status než Nedostupný.
no-position = bez polohy
in-another-search = V jiném pátrání
contact-ages = Spojení { $contact } · poloha { $fix }
silent-too-long = Telefon se příliš dlouho neozval.
page-ticked = { $count ->
    [0] Zaškrtněte, koho vyzvat
    [one] Vyzvat 1 psovoda
    [few] Vyzvat { $count } psovody
   *[other] Vyzvat { $count } psovodů
}
not-paged = Výzva neodešla, protože už nejsou k dispozici: { $names }
board = Přijato: { $coming } z { $paged }
phone-them = Bez odpovědi. Zavolejte:
page-again = Vyzvat znovu
cancel-page = Zrušit výzvu
stand-down = Odvolat tým
go-to-direct = Dále: přidělit sektory
sort-by = Řadit podle
sort-by-distance = Vzdálenosti
sort-by-time = Příjezdu
arrival = Příjezd v { $time }, za { $count } min
arrival-due = Příjezd čekán v { $time }
by-road = po silnici
by-straight-line = odhad vzdušnou čarou
no-push = Bez push
no-push-meaning = Tento telefon nelze probudit push zprávou. Zazvoní, jen když je aplikace připojena.
certificate-ends = Atest končí { $date }
paged-times = Voláno { $count }×, poprvé v { $time }
thank-the-rest = Týmů je dost: poděkovat ostatním ({ $count })
channels-missing = Na tomto serveru není nastaveno: { $names }. Svolávání funguje i tak; komu se výzva nedoručí, tomu zavolejte.
channel-live = Živé spojení
channel-fcm = Push do aplikace
channel-web-push = Push do prohlížeče
channel-sms = SMS
channel-email = E-mail
delivery-waiting = čeká
delivery-handed-over = odesláno
delivery-retrying = selhalo, zkouší se znovu
delivery-failed = selhalo
delivery-gone = telefon už není registrován
delivery-not-set-up = není nastaveno
delivery-unneeded = už není třeba
unsent-no-answer = služba neodpověděla do { $seconds } s
unsent-bad-number = „{ $number }“ není telefonní číslo
unsent-server-failed = chyba serveru; příčina je v jeho logu
unsent-wrong-channel = touto cestou nelze na takovou adresu nic poslat
unsent-other-firebase = aplikace v telefonu patří k jinému projektu Firebase než klíč serveru
unsent-unknown-service = doručovací služba prohlížeče je neznámá a není v extra_origins
unsent-bad-subscription = registrace prohlížeče k oznámením je neplatná
list-mailed-to = Seznam pro { $address }

## The search's details

more-details = Osoba, fotografie, kontakt a místo soustředění
forces-meeting-point = Místo soustředění ostatních složek
add-missing-person = Přidat pohřešovanou osobu
remove-missing-person = Odebrat osobu
sex = Pohlaví
sex-female = Žena
sex-male = Muž
years-old = { $count ->
    [one] 1 rok
    [few] { $count } roky
   *[other] { $count } let
}
height = Výška (cm)
clothing = Oblečení
build = Postava
hair = Vlasy
health = Zdraví
fitness = Kondice
missing-since = Pohřešuje se od
reported-at = Oznámeno
photo = Fotografie
choose-photo = Vybrat fotografii…

## Pushes, SMS and e-mail

push-page = Výzva k pátrání
push-later = Výzva k pátrání na { $time }
push-page-body = Otevřete aplikaci a odpovězte.
push-thanked = Týmů je dost, děkujeme
push-cancelled = Vaše výzva je zrušena
push-closed = Pátrání skončilo
push-withdrawn-body = Není třeba jezdit.
push-warning-body = Otevřete aplikaci a uvidíte, kdo a kde.
sms-contact = Nebo volejte { $phone }.
mail-subject = Povolaní psovodi: { $search }
mail-list = Stav k { $time } (jméno; telefon; psi; čas výzvy; stav):
stand-down-question = { $name }: odvolat z pátrací akce? Tým přijde o své sektory a telefon mu řekne, ať se vrátí.
cancel-page-question = { $name }: zrušit výzvu? Telefon přestane zvonit.
stand-down-confirm = Ano, odvolat
