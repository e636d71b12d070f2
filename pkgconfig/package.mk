# Installing, the tarball, the two-file form, and the ABI.

.PHONY: install uninstall dist amalgamation abi-check abi-update

# In the order in which swj.h includes them.
HEADERS := $(shell sed -n 's|^.include "\(.*\)"|include/\1|p' include/swj.h)
SHAREDDIR = $(if $(IMPORT_LIBRARY),$(PREFIX)/bin,$(LIBDIR))
CONFIGS := pkgconfig/swj.pc cmake/swj/swjConfig.cmake cmake/swj/swjConfigVersion.cmake

absolute = $(if $(filter /%,$(firstword $(1)))$(findstring :,$(1)),,$(CURDIR)/)$(1)
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SHARED@|$(SHARED)|' \
    $(foreach name,PREFIX LIBDIR INCLUDEDIR SHAREDDIR,\
        -e 's|@$(name)@|$(subst &,\&,$(call absolute,$($(name))))|')

all: $(BUILD)/swj.f90

$(BUILD)/swj.f90: pkgconfig/fortran.awk $(HEADERS)
	$(call say,GEN) && mkdir -p $(@D)
	$(Q)awk -f $^ >$@

install: all
	install -d "$(DESTDIR)$(INCLUDEDIR)/swj" "$(DESTDIR)$(SHAREDDIR)" \
	    "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/swj"
	install -m 644 include/swj.h $(BUILD)/swj.f90 "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)/swj"
	install -m 644 $(BUILD)/libswj.a $(IMPORT_LIBRARY) "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(SHAREDDIR)"
	$(Q)for link in $(SHARED_LINKS); do ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$$link" || exit; done
	$(Q)for file in $(CONFIGS); do \
	    $(FILL_IN) pkgconfig/$${file##*/}.in >"$(DESTDIR)$(LIBDIR)/$$file" && \
	    chmod 644 "$(DESTDIR)$(LIBDIR)/$$file" || exit; done

uninstall:
	rm -f $(foreach file,swj.h swj.f90 $(HEADERS:include/%=%),"$(DESTDIR)$(INCLUDEDIR)/$(file)")
	rm -f "$(DESTDIR)$(SHAREDDIR)/$(SHARED)" $(foreach file,\
	    libswj.a $(notdir $(IMPORT_LIBRARY)) $(SHARED_LINKS) $(CONFIGS),"$(DESTDIR)$(LIBDIR)/$(file)")
	$(Q)rmdir "$(DESTDIR)$(INCLUDEDIR)/swj" "$(DESTDIR)$(LIBDIR)/cmake/swj" 2>/dev/null || true

DIST := libswj-$(VERSION)

dist:
	$(Q)rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	$(Q)cp -R Makefile README.md CHANGELOG.md include lib examples tests docs pkgconfig \
	    .ci .clang-format .clang-tidy $(BUILD)/$(DIST)
	$(Q)cd $(BUILD) && tar -czf $(DIST).tar.gz $(DIST) && rm -rf $(DIST)
	@echo $(BUILD)/$(DIST).tar.gz

AMALGAMATION := $(BUILD)/amalgamation

amalgamation: $(AMALGAMATION)/swj.c

$(AMALGAMATION)/swj.h: pkgconfig/amalgamate.awk include/swj.h $(HEADERS)
	$(call say,GEN) && mkdir -p $(@D)
	$(Q)awk -v root=include -f $< include/swj.h >$@

$(AMALGAMATION)/swj.c: pkgconfig/amalgamate.awk $(wildcard lib/*/*.[ch]) $(AMALGAMATION)/swj.h
	$(call say,GEN)
	$(Q)awk -v root=lib -f $< $(SOURCES) >$@

# Without the library's flags, as a user would build it. Pass it as LIBRARY to test it.
$(AMALGAMATION)/swj.o: $(AMALGAMATION)/swj.c $(BUILD)/flags
	$(call say,CC)
	$(Q)$(CC) $(CFLAGS) -c $< -o $@

# The description is that of x86-64 Linux. Additions pass; anything else fails.
ABI_LIBRARY := $(BUILD)/abi/$(SHARED)

$(BUILD)/abi/swj.abi: FORCE
	$(Q)$(MAKE) --no-print-directory BUILD=$(BUILD)/abi CC=gcc CFLAGS='-O0 -g' $(ABI_LIBRARY)
	$(Q)abidw --suppressions pkgconfig/private.abignore --drop-undefined-syms --no-show-locs \
	    --no-corpus-path --no-comp-dir-path --no-elf-needed --type-id-style hash $(ABI_LIBRARY) >$@

abi-check: $(BUILD)/abi/swj.abi
	$(Q)abidiff --no-added-syms pkgconfig/swj.abi $<

abi-update: $(BUILD)/abi/swj.abi
	cp $< pkgconfig/swj.abi
