## A suspended search, on the phone

phone-suspended = Pátrání je přerušeno.
phone-come-in = Vraťte se na místo soustředění.
work-goes-on-at = Pokračuje se { $time }.
phone-resumed = Pátrání běží, ale vaše trasa se nezaznamenává.
go-on-duty = Do služby
