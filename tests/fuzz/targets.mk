# scripts/fuzz has make read this after the Makefile. A target is linked with all of the program but its commands.

fuzz_objects = tests/fuzz/fuzz.o tests/fuzz/mutate.o $(filter-out src/cli/%,$(sidecar_OBJECTS))

# The fuzzer gains nothing from seeing the branches of its own mutations.
tests/fuzz/mutate.o: CFLAGS += -fno-sanitize=fuzzer-no-link

tests/fuzz/%.o: $(srcdir)/tests/fuzz/%.c
	$(AM_V_CC)$(MKDIR_P) tests/fuzz && $(COMPILE) -MMD -MP -c -o $@ $<

fuzz-%: tests/fuzz/%.o $(fuzz_objects) $(sidecar_DEPENDENCIES)
	$(AM_V_CCLD)$(LINK) -Wc,-fsanitize=fuzzer $< $(fuzz_objects) $(sidecar_LDADD) $(LIBS)

.SECONDARY:
-include $(wildcard tests/fuzz/*.d)
