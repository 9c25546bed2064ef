## Marks: their kinds, states and details

mark-witness = Witness
mark-phone = Phone's location
mark-state-new = New
mark-state-being-checked = Being checked
mark-state-confirmed = Confirmed
mark-state-ruled-out = Ruled out
mark-state-unknown = Unknown state
mark-is-persons = The person's
mark-dog-heads = dog heads { $direction }
mark-wind-blows = wind from { $direction }
mark-circle = within { $radius }
mark-beam = from the mast at { $azimuth }°, { $width }° wide, { $near } to { $far }
mark-weighs = weight { $weight }
compass-0 = N
compass-45 = NE
compass-90 = E
compass-135 = SE
compass-180 = S
compass-225 = SW
compass-270 = W
compass-315 = NW
