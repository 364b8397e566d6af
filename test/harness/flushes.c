/*
 * Loaded into a server with LD_PRELOAD. Each flush copies what it makes durable into the folder $FLUSHED: a file's
 * bytes, or a folder's entries. Unlike a wrapper in JavaScript, it also sees SQLite's flushes and those of threads.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A flush takes time, so that a kill can fall into it and other writes can overtake it. */
#define PAUSE_MICROSECONDS 2000

static pthread_mutex_t copying = PTHREAD_MUTEX_INITIALIZER;

/* An inode's number and its time of birth, as numbers are used again. Gives 'd' for a folder, 'f' for a file, or 0. */
static char identify(int fd, const char *name, char *key) {
  struct statx facts;
  if (statx(fd, name, AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW, STATX_TYPE | STATX_INO | STATX_BTIME, &facts)) return 0;
  sprintf(key, "%llu-%lld", facts.stx_ino, facts.stx_btime.tv_sec * 1000000000LL + facts.stx_btime.tv_nsec);
  return S_ISDIR(facts.stx_mode) ? 'd' : S_ISREG(facts.stx_mode) ? 'f' : 0;
}

static void copy_entries(int fd, FILE *copy) {
  DIR *folder = fdopendir(openat(fd, ".", O_RDONLY));
  char key[64], kind;
  for (struct dirent *entry; folder && (entry = readdir(folder));)
    if (strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..") && (kind = identify(fd, entry->d_name, key)))
      fprintf(copy, "%c %s %s\n", kind, key, entry->d_name);
  if (folder) closedir(folder);
}

static void copy_bytes(int fd, FILE *copy) {
  static char buffer[65536];
  /* Only a file that cannot be read is opened again, since closing it would drop SQLite's locks. */
  sprintf(buffer, "/proc/self/fd/%d", fd);
  int source = (fcntl(fd, F_GETFL) & O_ACCMODE) == O_WRONLY ? open(buffer, O_RDONLY) : fd;
  ssize_t length;
  for (off_t at = 0; (length = pread(source, buffer, sizeof buffer, at)) > 0; at += length)
    fwrite(buffer, 1, length, copy);
  if (source != fd) close(source);
}

int fsync(int fd) {
  char key[64], path[4096], draft[4096], kind = identify(fd, "", key);
  if (!kind) return -1;
  snprintf(path, sizeof path, "%s/%s", getenv("FLUSHED"), key);
  snprintf(draft, sizeof draft, "%s/draft-%d", getenv("FLUSHED"), getpid());
  usleep(PAUSE_MICROSECONDS);
  pthread_mutex_lock(&copying);
  FILE *copy = fopen(draft, "w");
  if (copy) (kind == 'd' ? copy_entries : copy_bytes)(fd, copy);
  int result = !copy || fclose(copy) ? -1 : rename(draft, path);
  pthread_mutex_unlock(&copying);
  usleep(PAUSE_MICROSECONDS);
  return result;
}

int fdatasync(int fd) { return fsync(fd); }
