/* Preloaded into hcspins by the tests. It makes that process look like another machine, on a file system whose locks stay on
 * each machine.
 *
 *   by default      flock alone is local, as reported for GPFS
 *   LOCAL_FCNTL=1   so is fcntl: BeeGFS's default, and NFS with local_lock
 *   MAPPED_USERS=1  no file's time can be set, as where a mount shows the files as another user's
 *   SLOW_SYNC=1     for the writer: 50 ms for each sync, and real locks unless LOCAL_FCNTL is set too
 *
 * A file in the working directory interrupts the next commit, and is then deleted:
 *
 *   freeze-in-commit   SIGSTOP when the journal is hot, and the database not yet changed
 *   kill-in-commit     SIGKILL when the database is changed, and the journal not yet deleted
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int flock(int file, int operation) {
  return getenv("SLOW_SYNC") && !getenv("LOCAL_FCNTL") ? syscall(SYS_flock, file, operation) : 0;
}

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  const int asks = command == F_GETLK || command == F_OFD_GETLK;
  const int takes = command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK || command == F_OFD_SETLKW;
  if (!getenv("LOCAL_FCNTL") || !(asks || takes))
    return syscall(SYS_fcntl, file, command, argument);
  if (asks)
    ((struct flock *)argument)->l_type = F_UNLCK;
  return 0;
}

int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));

static int set_times(int file, const char *path, const struct timespec times[2], int flags) {
  if (!getenv("MAPPED_USERS"))
    return syscall(SYS_utimensat, file, path, times, flags);
  errno = EPERM;
  return -1;
}

int utimensat(int folder, const char *path, const struct timespec times[2], int flags) {
  return set_times(folder, path, times, flags);
}

int futimens(int file, const struct timespec times[2]) { return set_times(file, NULL, times, 0); }

static int is_named(int file, const char *name) {
  char link[64], path[4096] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const char *slash = readlink(link, path, sizeof path - 1) > 0 ? strrchr(path, '/') : NULL;
  return slash && strcmp(slash + 1, name) == 0;
}

static int is_hot_journal(int file) {
  char first = 0;
  return is_named(file, "run.db-journal") && pread(file, &first, 1, 0) == 1 && first != 0;
}

int fsync(int file) {
  if (is_hot_journal(file) && unlink("freeze-in-commit") == 0)
    raise(SIGSTOP);
  if (is_named(file, "run.db") && unlink("kill-in-commit") == 0)
    raise(SIGKILL);
  if (getenv("SLOW_SYNC"))
    usleep(50000);
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) { return fsync(file); }
