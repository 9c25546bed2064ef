pod-estimated = { $percent } (odhad)
sector-estimated = Kde chybí trasa, jde o odhad podle hlášení týmu.
sector-unplaced = Hlášení neuvádí, která část zbývá. Může být kdekoli ve šrafované ploše.
hole-warning-estimated = V sektoru { $name } zbývá podle hlášení asi { $area }.
success-estimated = Zčásti vychází z odhadů samotných týmů.
legend-estimated = Hlásí-li tým „většinu“ nebo „část“, je šrafovaný celý jeho úsek
