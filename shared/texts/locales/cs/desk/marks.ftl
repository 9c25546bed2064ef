## Marks in the log

log-mark-reporter = hlásí { $name }
log-mark-earlier = čas opraven na dřívější o { $span }
log-mark-later = čas opraven na pozdější o { $span }
log-mark-shared = nově ji vidí i týmy
