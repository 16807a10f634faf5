# Tests, lint, fuzzing and the benchmark. Included by the Makefile.

.PHONY: test check test-large test-kernels test-search test-cross test-release helpers lint fuzz

HELPERS = $(BUILD)/tests
WITH_TOOLS = PATH="$(abspath $(BUILD)):$(abspath $(HELPERS)):$$PATH"
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
SUPPORT = $(call objects_of,$(wildcard tests/plain/*.c) tests/support/memory.c \
	tests/support/streams.c tests/support/transcript.c) $(LIBRARY)

FUZZ_TARGETS = archive salvage catalog explain table lists decoder message numeric
FUZZERS = $(FUZZ_TARGETS:%=$(BUILD)/%)

$(BUILD)/obj/tests/%.o: DEFINES = -Itests

$(HELPERS)/properties: TEST_LIBS = -lm
$(HELPERS)/properties: $(call objects_of,$(wildcard tests/property/*.c)) $(SUPPORT)
$(HELPERS)/measure: $(BUILD)/obj/tests/bench/measure.o
$(HELPERS)/arrays: $(BUILD)/obj/tests/support/arrays.o
$(HELPERS)/chain: $(BUILD)/obj/tests/support/chain.o $(SUPPORT)
$(FUZZERS): $(BUILD)/%: $(call objects_of,tests/fuzz/%.c tests/fuzz/harness.c tests/fuzz/scratch.c) \
	$(SUPPORT)
$(HELPERS)/properties $(HELPERS)/measure $(HELPERS)/chain $(HELPERS)/arrays $(FUZZERS):
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LDLIBS) $(TEST_LIBS)

# Without CFLAGS, since a sanitizer must not be loaded twice.
$(HELPERS)/%.so: tests/support/%.c $(BUILD)/obj/flags
	@mkdir -p $(@D)
	$(CC) $(OWN_CPPFLAGS) $(OWN_CFLAGS) -O1 -shared -fPIC -o $@ $< -ldl

helpers: $(HELPERS)/properties $(HELPERS)/measure $(HELPERS)/chain $(HELPERS)/arrays
ifeq ($(SYSTEM),Linux)
helpers: $(HELPERS)/faults.so $(HELPERS)/failing_call.so
endif

# TESTS holds arguments for bats.
TESTS = $(wildcard tests/suites/*/*.bats)
test-large: TESTS = tests/large
test test-large: all helpers completions
	@HUFF_BUILD="$(abspath $(BUILD))" HUFF_CC="$(LINK)" tests/run $(TESTS)

check: test

# Kernels that this processor may lack: AVX-512 through SIMDe 0.8.2 or later, and NEON under qemu.
SIMDE = /usr/include
SIMDE_FLAGS = -include tests/simde/emulation.h -idirafter $(SIMDE) -Wno-psabi \
	-mavx2 -mbmi -mbmi2 -mlzcnt -mpclmul
NEON_TOOLS = aarch64-linux-gnu-
ifdef EMULATING
$(call objects_of,lib/base/cpu.c $(shell grep -l TARGET_AVX512 $(LIBRARY_SOURCES))): \
	DEFINES += $(SIMDE_FLAGS)
endif
kernel_build = BUILD=$(BUILD)/$1 CFLAGS=-O2 $(addprefix $(BUILD)/$1/,huff tests/properties)

test-kernels:
	@if gcc -Ilib $(SIMDE_FLAGS) -E -xc /dev/null >/dev/null 2>&1; then \
		$(MAKE) $(call kernel_build,simde) CC=gcc EMULATING=1; fi
	@if command -v $(NEON_TOOLS)gcc >/dev/null; then \
		$(MAKE) $(call kernel_build,neon) CC=$(NEON_TOOLS)gcc AR=$(NEON_TOOLS)ar LDFLAGS=-static; fi
	@HUFF_EMULATED=1 $(MAKE) test TESTS=tests/suites/codec/kernels.bats

SANITIZED = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
SEARCH_CASES = 1000
test-search:
	SEARCH_CASES=$(SEARCH_CASES) SEARCH_STRIDE=1 $(MAKE) test BUILD=$(BUILD)/search CC=clang \
		CFLAGS="$(SANITIZED)" TESTS=tests/suites/system/searching.bats

test-cross: all helpers
	@MAKE="$(MAKE)" tests/cross $(BUILD)

RELEASES = 2f4ea61 bcdcb34 83bf8ea f7ad6c0
RELEASE_CHECKS = suites abbreviations library search
RELEASE_CASES = 200
# The first three releases had no library, and the first two lack options that the search uses.
LACKING_2f4ea61 = library search
LACKING_bcdcb34 = library search
LACKING_83bf8ea = library
checks_for = $(filter-out $(LACKING_$1),$(RELEASE_CHECKS))
test-release: all helpers completions
	@export MAKE="$(MAKE)" RELEASE_CASES=$(RELEASE_CASES); $(foreach commit,$(RELEASES), \
		tests/release/run $(BUILD) $(commit) $(call checks_for,$(commit)) &&) true

C_FILES = $(wildcard cmd/*.[ch] cmd/*/*.[ch] lib/*/*.[ch] lib/*/*/*.[ch] tests/*/*.[ch])
SCRIPTS = .ci/run tests/run tests/cross tests/layers tests/fuzz/run tests/fuzz/seed \
	tests/bench/bench tests/release/run tests/release/search tests/library/upgrade \
	$(wildcard tests/search/*) \
	$(wildcard tests/*/*.bats tests/*/*/*.bats tests/*/*.bash)
CHECKED = $(patsubst %,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))

lint: $(CHECKED)
	tests/layers $(filter cmd/% lib/%,$(C_FILES))
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck --external-sources $(SCRIPTS)
	cd man && mandoc -Tlint $(notdir $(PAGES))

$(BUILD)/lint/%.ok: % $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	$(COMPILE) -Itests -Ilib/stream -Werror -S -o /dev/null $<
	$(COMPILE) -Itests -Ilib/stream -Werror -DHUFF_PORTABLE -fsyntax-only $<
	clang-tidy --quiet $< -- $(OWN_CPPFLAGS) -Itests -Ilib/stream $(OWN_CFLAGS) -fno-caret-diagnostics
	@touch $@

FUZZ_SECONDS = 300
# Tracing comparisons helps the fuzzer through a parser. In the loops that count, build tables,
# decode or search, it only costs most of the time, so those are built without.
FUZZ_HOT = lib/codec/% lib/numeric/kernels/% lib/numeric/choose/% lib/numeric/write/% \
	lib/huffman/% lib/format/header% lib/archive/read/search% \
	tests/plain/% tests/support/%
ifdef FUZZING
$(addprefix $(BUILD)/obj/,$(FUZZ_HOT)): DEFINES += -fno-sanitize-coverage=trace-cmp,stack-depth
endif
FUZZ_FLAGS = -O2 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

fuzz: all helpers
	$(MAKE) BUILD=$(BUILD)/fuzz FUZZING=1 CC=clang CFLAGS="$(FUZZ_FLAGS)" \
		$(FUZZ_TARGETS:%=$(BUILD)/fuzz/%)
	$(WITH_TOOLS) tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)

include tests/bench/rules.mk
