// A Swift package's target needs a source file.
#include "stopa.h"
