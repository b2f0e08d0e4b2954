// Eliminant for C++17: value types over the C library, with operators, streams and exceptions.
//
// Values are immutable and cheap to copy, and any thread may use them. A failure throws eliminant::Error. Each function
// takes a Context as its last argument, by default the current one of the thread. Indices start at 0.

#ifndef ELIMINANT_HPP
#define ELIMINANT_HPP

#if __cplusplus < 201703L
#error "eliminant.hpp needs C++17; eliminant.h serves earlier versions"
#endif

#include "eliminant/algebra.hpp"
#include "eliminant/exchange.hpp"
#include "eliminant/terms.hpp"

#endif
