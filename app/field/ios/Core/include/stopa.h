// The Rust library. Signals and orders are JSON: see signals.rs and orders.rs.
#pragma once

void stopa_start(const char *folder);
void stopa_signal(const char *json);
// Does not return. The string lasts until `obey` returns.
void stopa_follow_orders(void (*obey)(const char *json));
