# Tests, benchmarks, coverage and fuzzing. RUNNER runs programs built for another machine.

.PHONY: test unit-tests bench bench-steady soak published coverage fuzz fuzzers

TESTS := $(patsubst %.c,$(BUILD)/%$(EXE),$(sort $(wildcard tests/*/test_*.c)))
ifneq (,$(findstring darwin,$(TARGET)))
  TESTS := $(filter-out %/test_memory,$(TESTS)) # Apple's linker has no --wrap
endif
TEST_COMPILE = $(COMPILE) $(EXACT) -Itests $(LDFLAGS)
TESTED = $< $(LIBRARY)
# With the default flags, the tests' own code would take longer to optimise than to run.
QUICKLY = $(if $(filter-out -O2 -g,$(CFLAGS)),,-Og)

$(BUILD)/cmocka.flags: tests/support/find-cmocka.sh $(BUILD)/flags
	$(Q)CC='$(CC) $(CPPFLAGS) $(LDFLAGS)' sh $< $(BUILD)/cmocka >$@

$(TESTS): $(BUILD)/%$(EXE): %.c $(LIBRARY) $(BUILD)/cmocka.flags
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(TEST_COMPILE) $(QUICKLY) $(TESTED) $$(cat $(BUILD)/cmocka.flags) $(TEST_LIBS) -lm -o $@

$(BUILD)/tests/structure/test_laws$(EXE): TESTED = -Ilib $(wildcard lib/structure/*.c) lib/base/error.c \
    lib/base/root.c $<
$(BUILD)/tests/network/test_threads$(EXE): TEST_LIBS := -pthread
$(BUILD)/tests/network/test_stack$(EXE): TEST_LIBS := -pthread
$(BUILD)/tests/network/test_stack$(EXE): QUICKLY :=
$(BUILD)/tests/network/test_memory$(EXE): TEST_LIBS := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

unit-tests: $(TESTS:%=%.run)

%.run: % FORCE
	$(Q)$(RUNNER) $<

test: unit-tests all $(EXAMPLES)
	$(Q)BUILD='$(BUILD)' LIBRARY='$(LIBRARY)' CC='$(CC)' CFLAGS='$(CFLAGS) $(LDFLAGS)' \
	    VERSION=$(VERSION) sh tests/package/checkout.sh

# The random tests at full size.
soak: $(BUILD)/tests/junction/test_mixing$(EXE) $(BUILD)/tests/network/test_random$(EXE) \
      $(BUILD)/tests/network/test_extremes$(EXE) $(BUILD)/tests/canal/test_coarse$(EXE) \
      $(BUILD)/tests/canal/test_critical$(EXE) $(BUILD)/tests/canal/test_plains$(EXE) \
      $(BUILD)/tests/implicit/test_rest$(EXE) $(BUILD)/tests/implicit/test_profile$(EXE) \
      $(BUILD)/tests/network/test_surveyed_rivers$(EXE)
	$(Q)SWJ_TEST_CASES=1000000 $(word 1,$^)
	$(Q)SWJ_TEST_CASES=100000 $(word 2,$^)
	$(Q)SWJ_TEST_CASES=100000 $(word 3,$^)
	$(Q)SWJ_TEST_CASES=1000 $(word 4,$^)
	$(Q)SWJ_TEST_CASES=2000 $(word 5,$^)
	$(Q)SWJ_TEST_CASES=2000 $(word 6,$^)
	$(Q)SWJ_TEST_CASES=3000 $(word 7,$^)
	$(Q)SWJ_TEST_CASES=10000 $(word 8,$^)
	$(Q)SWJ_TEST_CASES=300 $(word 9,$^)

# The baseline is built as a user would build it for speed, whatever CFLAGS says.
$(BUILD)/tests/bench/baseline.o: tests/bench/baseline.c
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(CC) -O3 $(call accepted,-march=native) -c $< -o $@

$(BUILD)/tests/bench/%.o: tests/bench/%.c $(BUILD)/flags
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(COMPILE) $(EXACT) -Itests $(call accepted,-fopenmp) -c $< -o $@

$(BUILD)/tests/bench/bench: $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/steady.c,$(wildcard tests/bench/*.c))) $(LIBRARY)
	$(call say,LD)
	$(Q)$(LINK) $(call accepted,-fopenmp) $^ -lm -o $@

bench: $(BUILD)/tests/bench/bench
	$(Q)SWJ_DATA=$(call quoted,$(DATA)) $< $(ONLY)

$(BUILD)/tests/bench/steady: tests/bench/steady.c $(LIBRARY)
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(TEST_COMPILE) $< $(LIBRARY) -lm -o $@

bench-steady: $(BUILD)/tests/bench/steady
	$(Q)$< $(ONLY)

$(BUILD)/tests/validation/%: tests/validation/%.c $(LIBRARY)
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(TEST_COMPILE) $< $(LIBRARY) -lm -o $@

published: $(addprefix $(BUILD)/tests/validation/,published rivers baxter)
	$(Q)for program in $^; do $$program $(DATA) || exit; done

coverage:
	$(Q)rm -rf $(BUILD)/coverage
	$(Q)$(MAKE) --no-print-directory BUILD=$(BUILD)/coverage CC=gcc \
	    CFLAGS='-O0 --coverage -fprofile-update=prefer-atomic' unit-tests
	$(Q)gcov --stdout $(SOURCES:%.c=$(BUILD)/coverage/obj/%.o) 2>/dev/null | \
	    awk -f tests/support/coverage.awk

FUZZ_SECONDS ?= 600
FUZZ_FLAGS := -O1 -g -DSWJ_NO_UNROLLING -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))

$(FUZZERS:%=$(BUILD)/tests/fuzz/%): $(BUILD)/%: %.c $(LIBRARY)
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(TEST_COMPILE) -fsanitize=fuzzer $< $(LIBRARY) -lm -o $@

fuzz: $(FUZZERS:%=fuzz-%)

fuzzers:
	$(Q)$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='$(FUZZ_FLAGS) -fsanitize=fuzzer-no-link' $(FUZZERS:%=$(BUILD)/fuzz/tests/fuzz/%)

fuzz-%: fuzzers
	$(Q)mkdir -p $(BUILD)/fuzz/corpus-$* && cp tests/data/*.swj $(BUILD)/fuzz/corpus-$*
	$(Q)$(BUILD)/fuzz/tests/fuzz/$* -seed=1 -max_total_time=$(FUZZ_SECONDS) -timeout=10 \
	    -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus-$*
