/* Preloaded into hcspins by the tests, to stand in for a file system that misbehaves. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* With LOCK_ERRNO set, every lock fails with that error. */
static int refuses_locks(void) {
  const char *error = getenv("LOCK_ERRNO");
  if (error)
    errno = atoi(error);
  return error != NULL;
}

/* A sync hangs for as long as the working directory holds a file named hang. */
int fsync(int file) {
  while (access("hang", F_OK) == 0)
    usleep(20000);
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) { return fsync(file); }

int flock(int file, int operation) { return refuses_locks() ? -1 : syscall(SYS_flock, file, operation); }

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  int is_lock = command == F_GETLK || command == F_SETLK || command == F_SETLKW;
  return is_lock && refuses_locks() ? -1 : syscall(SYS_fcntl, file, command, argument);
}

int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));
