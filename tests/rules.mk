# Tests, lint, fuzzing and the benchmark. Included by the Makefile.

.PHONY: bench

HELPERS = $(BUILD)/tests
WITH_TOOLS = PATH="$(abspath $(BUILD)):$(abspath $(HELPERS)):$$PATH"

$(HELPERS)/measure: $(BUILD)/obj/tests/bench/measure.o
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

# Without libzstd there is no Huff0, and the benchmark says how to get it.
bench: all $(HELPERS)/measure $(BUILD)/obj/tests/bench/huff0.o
	@$(LINK) -o $(HELPERS)/huff0 $(BUILD)/obj/tests/bench/huff0.o -l:libzstd.a 2>/dev/null || true
	@$(WITH_TOOLS) tests/bench/bench $(FILES)
