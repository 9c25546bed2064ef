// Passes each line of its input on as a signal, and prints each order.
#include <pthread.h>
#include <stdio.h>

#include "stopa.h"

static void print(const char *order) {
  puts(order);
  fflush(stdout);
}

static void *follow(void *nothing) {
  stopa_follow_orders(print);
  return nothing;
}

int main(int count, char **arguments) {
  char line[8192];
  pthread_t orders;
  stopa_start(arguments[count - 1]);
  pthread_create(&orders, NULL, follow, NULL);
  while (fgets(line, sizeof line, stdin)) stopa_signal(line);
}
