## Marks: their kinds, states and details

mark-witness = Svědek
mark-phone = Poloha telefonu
mark-state-new = Nové
mark-state-being-checked = Prověřuje se
mark-state-confirmed = Potvrzeno
mark-state-ruled-out = Vyloučeno
mark-state-unknown = Neznámý stav
mark-is-persons = Patří osobě
mark-dog-heads = pes táhne na { $direction }
mark-wind-blows = vítr od { $direction }
mark-circle = okruh { $radius }
mark-beam = od vysílače azimut { $azimuth }°, šířka { $width }°, { $near } až { $far }
mark-weighs = váha { $weight }
compass-0 = S
compass-45 = SV
compass-90 = V
compass-135 = JV
compass-180 = J
compass-225 = JZ
compass-270 = Z
compass-315 = SZ
