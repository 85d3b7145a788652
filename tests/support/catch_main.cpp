// Catch2 3 brings its own main.
#if SDPN_CATCH_MAJOR < 3
#define CATCH_CONFIG_MAIN
#include "tests/support/catch.hpp"
#endif
