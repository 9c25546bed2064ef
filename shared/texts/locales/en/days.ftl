## A suspended search, on the phone

phone-suspended = The search is suspended.
phone-come-in = Go back to the meeting point.
work-goes-on-at = Work goes on at { $time }.
phone-resumed = The search is running, but your trail is not being recorded.
go-on-duty = Go on duty
