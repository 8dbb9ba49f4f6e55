/* What the bindings are generated from, and what the header check asserts against. */

#define _GNU_SOURCE /* prlimit */

#include <sys/types.h>
#include <sys/time.h>
#include <sys/resource.h>
#include <errno.h>
#include <unistd.h>

#ifndef __linux__
#include <sys/sysctl.h>
#endif

#ifdef __APPLE__
#include <libproc.h>
#endif
