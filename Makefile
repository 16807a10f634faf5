VERSION = 1.0.0

prefix = /usr/local
PREFIX = $(prefix)
bindir = $(PREFIX)/bin
datadir = $(PREFIX)/share
mandir = $(datadir)/man
INSTALL = install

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
COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

TOOLS = archiver huff huff-freq huff-table huff-pack huff-unpack
PROGRAMS = $(TOOLS:%=$(BUILD)/%)
PAGES = $(wildcard man/*.[157])
LIBRARY = $(BUILD)/obj/libhuff.a
LIBRARY_SOURCES = $(wildcard lib/*/*.c lib/*/*/*.c cmd/common/*.c)

.PHONY: all $(TOOLS) completions install uninstall dist clean FORCE
.DELETE_ON_ERROR:

all: $(TOOLS)

$(TOOLS): %: $(BUILD)/%
archiver: huff-freq huff-table huff-pack huff-unpack

$(PROGRAMS): $(BUILD)/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	$(LINK) -o $@ $^ $(LDLIBS)

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags
	@mkdir -p $(@D)
	$(COMPILE) $(DEFINES) -MMD -MP -c -o $@ $<

$(BUILD)/obj/cmd/common/tool.o: DEFINES = -DVERSION='"$(VERSION)"'
$(BUILD)/obj/cmd/common/tool.o: Makefile
$(BUILD)/obj/lib/process/locate.o: DEFINES = -DBINDIR='"$(bindir)"'
$(BUILD)/obj/lib/process/locate.o: $(BUILD)/obj/bindir

# Each of these files holds a setting and changes only with it, so that what used it is rebuilt.
$(BUILD)/obj/flags: export SETTING = $(COMPILE) $(LDFLAGS) $(LDLIBS)
$(BUILD)/obj/bindir: export SETTING = $(bindir)
$(BUILD)/obj/bindir: FORCE
# `make install` installs what was built, even if it is not told the flags again.
$(BUILD)/obj/flags: $(if $(filter-out install,$(or $(MAKECMDGOALS),all)),FORCE)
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

install: all completions
	$(INSTALL) -d "$(DESTDIR)$(bindir)" $(foreach n,1 5 7,"$(DESTDIR)$(mandir)/man$n") \
		$(foreach folder,$(sort $(dir $(DATA))),"$(DESTDIR)$(datadir)/$(folder)")
	$(INSTALL) -m 755 $(PROGRAMS) "$(DESTDIR)$(bindir)"
	$(INSTALL) -m 644 man/*.1 "$(DESTDIR)$(mandir)/man1"
	$(INSTALL) -m 644 man/*.5 "$(DESTDIR)$(mandir)/man5"
	$(INSTALL) -m 644 man/*.7 "$(DESTDIR)$(mandir)/man7"
	for file in $(DATA); do \
		$(INSTALL) -m 644 $(BUILD)/share/$$file "$(DESTDIR)$(datadir)/$$file" || exit; done

uninstall:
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
