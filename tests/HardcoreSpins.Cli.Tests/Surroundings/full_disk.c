/* Preloaded into hcspins by the tests. While the working directory holds a file named full, no file below it can be written to.
 * Files can still be made, renamed and deleted, as on a disk that has run out of blocks. */
#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int has_no_room(int file) {
  char link[64], path[PATH_MAX] = "", here[PATH_MAX];
  if (access("full", F_OK) != 0)
    return 0;
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  if (readlink(link, path, sizeof path - 1) < 0 || !getcwd(here, sizeof here) || strncmp(path, here, strlen(here)) != 0)
    return 0;
  errno = ENOSPC;
  return 1;
}

ssize_t write(int file, const void *bytes, size_t count) {
  return has_no_room(file) ? -1 : syscall(SYS_write, file, bytes, count);
}

ssize_t pwrite(int file, const void *bytes, size_t count, off_t offset) {
  return has_no_room(file) ? -1 : syscall(SYS_pwrite64, file, bytes, count, offset);
}

ssize_t pwrite64(int file, const void *bytes, size_t count, off_t offset) __attribute__((alias("pwrite")));
