/*
 * The file system calls that only Linux has, each with a fallback that needs POSIX alone. Defining
 * HUFF_PORTABLE selects the fallbacks on Linux too.
 */
#ifndef BASE_NATIVE_H
#define BASE_NATIVE_H

#include <dirent.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* The extended attribute in which Linux keeps a file's ACL. */
#define NATIVE_ACL_ATTRIBUTE "system.posix_acl_access"

/*
 * To be called as the bytes moved through a descriptor go from `before` to `after`. A pipe that has
 * proved busy gets a larger buffer, so that its ends switch less often.
 */
void native_pace_pipe(int fd, uint64_t before, uint64_t after);

/* Opens a new file that has no name yet, and so vanishes with the process. -1 if it cannot. */
int native_open_unnamed(int directory, mode_t mode);

/* Gives an unnamed file a name that is not taken, or returns false with errno set. */
bool native_link_unnamed(int fd, int directory, const char *name);

/* Gives the space of that part of a file back, if the file system can. It then reads as zeros. */
void native_punch_hole(int fd, uint64_t offset, uint64_t size);

/* Whether this build can deal with extended attributes at all. */
bool native_has_xattrs(void);

/*
 * Like listxattr, getxattr and setxattr, for an entry in the directory `fd` or, if `name` is NULL,
 * for the descriptor itself. A symlink is never followed.
 */
ssize_t native_list_xattrs(int fd, const char *name, char *to, size_t room);
ssize_t native_read_xattr(int fd, const char *name, const char *attribute, void *to, size_t room);
bool native_write_xattr(int fd, const char *name, const char *attribute, const void *value,
                        size_t size);

/*
 * Reads the POSIX ACL of an entry in a directory or, if `name` is NULL, of the descriptor itself.
 * Returns its size, 0 if there is none, or -1. With no `room`, it only measures.
 */
ssize_t native_read_acl(int fd, const char *name, void *to, size_t room);

/* Sets the ACL, and with it the permission bits. A size of 0 removes it. */
bool native_write_acl(int fd, const void *acl, size_t size);

/* Removes the ACL that a directory hands down to new files, if it has one. */
bool native_remove_default_acl(int fd);

/* The open flag for a directory that is only to be passed through, not listed. */
int native_search_flag(void);

/* The open flag that keeps reading from changing a file's access time, or 0 if there is none. */
int native_no_atime_flag(void);

/* S_IFREG or S_IFDIR if the entry itself says so; otherwise 0, and lstat must tell. */
mode_t native_entry_type(const struct dirent *entry);

/* The real path of this program, to be freed, or NULL. */
char *native_own_path(void);

/* Whether this is an ARM processor with the CRC-32C instructions. */
bool native_has_arm_crc(void);

#endif
