# The benchmark. Included by tests/rules.mk. A peer that cannot be built is left out, and the
# benchmark says how to get it.

.PHONY: bench

BENCH_RELEASE = $(lastword $(RELEASES))
OLD_TREE = $(BUILD)/bench/$(BENCH_RELEASE)

$(OLD_TREE)/built:
	@mkdir -p $(@D)
	@if git cat-file -e '$(BENCH_RELEASE)^{commit}' 2>/dev/null; then \
		git archive $(BENCH_RELEASE) | tar -xf - -C $(@D) && \
		$(MAKE) -s -C $(@D) BUILD=build huff build/obj/shared && \
		ln -sf huff $(@D)/build/old-huff && touch $@; fi

# Blosc2's header is not written for our warnings, so its directory is given as the system's.
blosc2_flags = $(shell pkg-config --exists blosc2 2>/dev/null && echo -DWITH_BLOSC2 \
	$$(pkg-config --cflags --libs blosc2 | sed 's/^-I/-isystem /') \
	-Wl,-rpath,$$(pkg-config --variable=libdir blosc2))

# These two are linked each time, since a peer may have been installed since the last.
$(HELPERS)/in-memory: $(call objects_of,tests/bench/in_memory.c) $(LIBRARY) FORCE
	@mkdir -p $(@D)
	@$(COMPILE) -Itests $(LDFLAGS) -o $@ tests/bench/contestants.c $(filter-out FORCE,$^) \
		$(blosc2_flags) $(LDLIBS) -lm -ldl

$(HELPERS)/huff0: $(call objects_of,tests/bench/huff0.c) FORCE
	@mkdir -p $(@D)
	@$(LINK) -o $@ $< -l:libzstd.a 2>/dev/null || true

bench: all $(HELPERS)/measure $(HELPERS)/in-memory $(HELPERS)/huff0 $(OLD_TREE)/built
	@$(WITH_TOOLS):"$(abspath $(OLD_TREE))/build" tests/bench/bench $(FILES)
