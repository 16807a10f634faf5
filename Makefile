VERSION := $(shell sed -n 's/^.define HUFF_VERSION "\(.*\)"$$/\1/p' lib/stream/huff.h)

prefix = /usr/local
PREFIX = $(prefix)
bindir = $(PREFIX)/bin
libdir = $(PREFIX)/lib
includedir = $(PREFIX)/include
datadir = $(PREFIX)/share
mandir = $(datadir)/man
INSTALL = install
# The compiler knows those of its target, which matters in a cross build.
OBJCOPY = $(shell $(CC) -print-prog-name=objcopy)
NM = $(shell $(CC) -print-prog-name=nm)

# Yours to set. What the code needs regardless is in the OWN_ variables.
CFLAGS ?= -O2
BUILD = build
# Installing runs the programs, to make completions. After a cross build, set this to what can.
EMULATOR =

# macOS and the BSDs hide O_NOFOLLOW or the number of cores from a program that asks for POSIX alone.
SYSTEM := $(shell uname -s)
FEATURES_Darwin = -D_DARWIN_C_SOURCE -Dst_atim=st_atimespec -Dst_mtim=st_mtimespec \
	-Dst_ctim=st_ctimespec
FEATURES_SunOS = -D_XOPEN_SOURCE=700 -D__EXTENSIONS__
FEATURES = $(if $(filter %BSD DragonFly,$(SYSTEM)),,$(or $(FEATURES_$(SYSTEM)),-D_XOPEN_SOURCE=700))

OWN_CPPFLAGS = -Ilib -Icmd $(FEATURES) -D_FILE_OFFSET_BITS=64
OWN_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes
# The same objects serve the programs and the shared library, which takes only what it calls.
SHARING_CFLAGS = -fPIC -fvisibility=hidden -ffunction-sections
COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(SHARING_CFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

TOOLS = archiver huff huff-freq huff-table huff-pack huff-unpack
PROGRAMS = $(TOOLS:%=$(BUILD)/%)
PAGES = $(wildcard man/*.[1357])
# Everything that the programs share. It is not installed.
LIBRARY = $(BUILD)/obj/libhuff.a
LIBRARY_SOURCES = $(wildcard lib/*/*.c lib/*/*/*.c cmd/common/*.c)
# The number changes only if a program that was built against huff.h could break.
SONAME = libhuff.so.1
SHARED = libhuff.so.$(VERSION)
STATIC = libhuff.a

.PHONY: all $(TOOLS) completions install install-library uninstall dist clean FORCE
.DELETE_ON_ERROR:

all: $(TOOLS) $(BUILD)/obj/shared $(BUILD)/obj/static

$(TOOLS): %: $(BUILD)/%
archiver: huff-freq huff-table huff-pack huff-unpack

$(PROGRAMS): $(BUILD)/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	$(LINK) -o $@ $^ $(LDLIBS)

# Where a library cannot be made, the rest is still built. Each of these targets records the try.
# The commands are not echoed, since they hold the message for a failure.
$(BUILD)/obj/shared: $(BUILD)/obj/lib/stream/huff.o $(LIBRARY)
	@rm -f $(BUILD)/libhuff.so*
	@$(if $(filter -static%,$(LINK)),false,$(LINK) -shared -Wl,-soname,$(SONAME),--gc-sections \
		-o $(BUILD)/$(SHARED) $^ $(LDLIBS)) && $(call name_shared,$(BUILD)) || \
		echo 'No shared library can be made here. The programs do not need it.' >&2
	@touch $@

# The objects are joined into one, whose other names can then be made local, so that they cannot
# clash with a program's. Section groups would tie some of them to a program's all the same.
$(BUILD)/obj/static: $(BUILD)/obj/lib/stream/huff.o $(LIBRARY)
	@rm -f $(BUILD)/$(STATIC)
	@$(CC) $(filter-out -fsanitize=% --coverage -fprofile%,$(CFLAGS)) $(FINISH_LTO) -r -nostdlib \
		-o $(@D)/libhuff.o $^ && \
		$(OBJCOPY) --wildcard --keep-global-symbol='huff_*' --remove-section=.group $(@D)/libhuff.o && \
		$(NM) -g --defined-only $(@D)/libhuff.o | awk '$$3 !~ /^huff_/ { n++ } END { exit n || !NR }' && \
		$(AR) rcs $(BUILD)/$(STATIC) $(@D)/libhuff.o || \
		echo 'No static library can be made here. The programs do not need it.' >&2
	@touch $@

# Unless it is told otherwise, GCC leaves link-time optimization to the final link.
FINISH_LTO = $(if $(filter -flto%,$(CFLAGS)),$(shell \
	$(CC) -flinker-output=nolto-rel -E -xc /dev/null >/dev/null 2>&1 && echo -flinker-output=nolto-rel))

name_shared = ln -sf $(SHARED) "$1/$(SONAME)" && ln -sf $(SONAME) "$1/libhuff.so"

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags
	@mkdir -p $(@D)
	$(COMPILE) $(DEFINES) -MMD -MP -c -o $@ $<

$(BUILD)/obj/cmd/common/tool.o: DEFINES = -DVERSION='"$(VERSION)"'
$(BUILD)/obj/cmd/common/tool.o: lib/stream/huff.h
$(BUILD)/obj/lib/process/locate.o: DEFINES = -DBINDIR='"$(bindir)"'
$(BUILD)/obj/lib/process/locate.o: $(BUILD)/obj/bindir

# Each of these files holds a setting and changes only with it, so that what used it is rebuilt.
$(BUILD)/obj/flags: export SETTING = $(COMPILE) $(LDFLAGS) $(LDLIBS)
$(BUILD)/obj/bindir: export SETTING = $(bindir)
$(BUILD)/obj/bindir: FORCE
# `make install` installs what was built, even if it is not told the flags again.
$(BUILD)/obj/flags: $(if $(filter-out install install-library,$(or $(MAKECMDGOALS),all)),FORCE)
$(BUILD)/obj/flags $(BUILD)/obj/bindir:
	@mkdir -p $(@D)
	@printf '%s\n' "$$SETTING" | cmp -s - $@ || printf '%s\n' "$$SETTING" >$@

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)

# Each of these is installed under datadir, by its path below $(BUILD)/share.
DATA = huff/magic $(TOOLS:%=bash-completion/completions/%) $(TOOLS:%=zsh/site-functions/_%) \
	$(TOOLS:%=fish/vendor_completions.d/%.fish)
complete = mkdir -p $(@D) && $(EMULATOR) $< --help | awk -v shell=$1 -f cmd/completions.awk >$@

$(BUILD)/share/bash-completion/completions/%: $(BUILD)/% cmd/completions.awk
	$(call complete,bash)
$(BUILD)/share/zsh/site-functions/_%: $(BUILD)/% cmd/completions.awk
	$(call complete,zsh)
$(BUILD)/share/fish/vendor_completions.d/%.fish: $(BUILD)/% cmd/completions.awk
	$(call complete,fish)
$(BUILD)/share/huff/magic: man/huff.magic
	mkdir -p $(@D) && cp $< $@

completions: $(DATA:%=$(BUILD)/share/%)

installed_page = "$(DESTDIR)$(mandir)/man$(subst .,,$(suffix $1))/$(notdir $1)"

INSTALLED_PC = $(DESTDIR)$(libdir)/pkgconfig/huff.pc

install: all completions
	$(INSTALL) -d "$(DESTDIR)$(bindir)" $(foreach n,1 3 5 7,"$(DESTDIR)$(mandir)/man$n") \
		$(foreach folder,$(sort $(dir $(DATA))),"$(DESTDIR)$(datadir)/$(folder)")
	$(INSTALL) -m 755 $(PROGRAMS) "$(DESTDIR)$(bindir)"
	$(INSTALL) -m 644 man/*.1 "$(DESTDIR)$(mandir)/man1"
	$(INSTALL) -m 644 man/*.3 "$(DESTDIR)$(mandir)/man3"
	$(INSTALL) -m 644 man/*.5 "$(DESTDIR)$(mandir)/man5"
	$(INSTALL) -m 644 man/*.7 "$(DESTDIR)$(mandir)/man7"
	for file in $(DATA); do \
		$(INSTALL) -m 644 $(BUILD)/share/$$file "$(DESTDIR)$(datadir)/$$file" || exit; done
	@if [ -f $(BUILD)/$(SHARED) ] || [ -f $(BUILD)/$(STATIC) ]; then \
		$(MAKE) --no-print-directory install-library; \
		else echo 'No library was built, so libhuff is not installed.' >&2; fi

install-library:
	test -f $(BUILD)/$(SHARED) || test -f $(BUILD)/$(STATIC)
	$(INSTALL) -d "$(DESTDIR)$(includedir)" "$(DESTDIR)$(libdir)/pkgconfig"
	$(INSTALL) -m 644 lib/stream/huff.h "$(DESTDIR)$(includedir)"
	test ! -f $(BUILD)/$(STATIC) || $(INSTALL) -m 644 $(BUILD)/$(STATIC) "$(DESTDIR)$(libdir)"
	test ! -f $(BUILD)/$(SHARED) || { $(INSTALL) -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(libdir)" && \
		$(call name_shared,$(DESTDIR)$(libdir)); }
	printf '%s\n' "prefix=$(PREFIX)" "libdir=$(libdir)" "includedir=$(includedir)" '' 'Name: huff' \
		'Description: Packs arrays of numbers, and makes Huffman codes' 'Version: $(VERSION)' \
		'Cflags: -I"$${includedir}"' 'Libs: -L"$${libdir}" -lhuff' 'Libs.private: -pthread' \
		>"$(INSTALLED_PC)"
	chmod 644 "$(INSTALLED_PC)"

uninstall:
	rm -f "$(DESTDIR)$(includedir)/huff.h" "$(INSTALLED_PC)" \
		$(foreach name,$(SHARED) $(SONAME) libhuff.so $(STATIC),"$(DESTDIR)$(libdir)/$(name)")
	rm -f $(foreach tool,$(TOOLS),"$(DESTDIR)$(bindir)/$(tool)")
	rm -f $(foreach page,$(PAGES),$(call installed_page,$(page)))
	rm -f $(foreach file,$(DATA),"$(DESTDIR)$(datadir)/$(file)")
	[ ! -d "$(DESTDIR)$(datadir)/huff" ] || rmdir "$(DESTDIR)$(datadir)/huff"

dist:
	rm -rf $(BUILD)/huff-$(VERSION)
	mkdir -p $(BUILD)/huff-$(VERSION)
	cp -R Makefile README.md cmd lib man tests .ci .clang-format .clang-tidy .gitignore \
		$(BUILD)/huff-$(VERSION)
	cd $(BUILD) && tar -czf huff-$(VERSION).tar.gz huff-$(VERSION)
	rm -r $(BUILD)/huff-$(VERSION)

clean:
	rm -rf $(BUILD)

include tests/rules.mk
