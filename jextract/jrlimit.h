/* What the bindings are generated from, and what the header check asserts against. */

#define _GNU_SOURCE /* prlimit */

#include <sys/types.h>
#include <sys/time.h>
#include <sys/resource.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* As constants: building the layout of a generated struct class slows a new JVM's first answer. */
enum {
  RLIMIT_BYTES = sizeof(struct rlimit),
  RLIM_CUR_OFFSET = __builtin_offsetof(struct rlimit, rlim_cur),
  RLIM_MAX_OFFSET = __builtin_offsetof(struct rlimit, rlim_max)
};

#ifdef __linux__
#include <linux/capability.h>
#else
#include <sys/sysctl.h>
#endif

#ifdef __FreeBSD__
#include <sys/param.h>
#include <sys/user.h>

/* Only offsets: the class for all of struct kinfo_proc would have some 80 fields. */
enum {
  KI_UID_OFFSET = __builtin_offsetof(struct kinfo_proc, ki_uid),
  KI_RUID_OFFSET = __builtin_offsetof(struct kinfo_proc, ki_ruid),
  KI_FLAG_OFFSET = __builtin_offsetof(struct kinfo_proc, ki_flag),
  KI_NUMTHREADS_OFFSET = __builtin_offsetof(struct kinfo_proc, ki_numthreads)
};
#endif

#ifdef __APPLE__
#include <libproc.h>
#endif
