# libswj. README.md lists the targets; V=1 shows the commands.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CFLAGS ?= -O2
BUILD ?= build

version_part = $(shell awk '$$2 == "SWJ_VERSION_$(1)" { print $$3 }' include/swj/status.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

# Prints $(1) if the compiler takes it. It names no output file, since tcc would unlink that.
accepted = $(shell echo 'int x;' | $(CC) -Werror $(1) -x c -E - >/dev/null 2>&1 && echo $(1))
TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)
DEPEND := $(if $(TARGET),-MMD -MP,-MD)
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow

# These follow CFLAGS, because equal bits on every path depend on them: gcc's vectoriser fuses
# multiply-adds even with contraction off. The TLS dialect keeps the dynamic loader out of the shared
# library's dependencies.
EXACT := -fno-fast-math -ffp-contract=off -fno-math-errno -fno-tree-vectorize
LIB_FLAGS := $(EXACT) -fPIC -fvisibility=hidden $(call accepted,-mtls-dialect=gnu2)

ifneq (,$(findstring mingw,$(TARGET)))
  EXE := .exe
  SHARED := libswj-$(MAJOR).dll
  IMPORT_LIBRARY := $(BUILD)/libswj.dll.a
  SHARED_FLAGS := -shared -Wl,--out-implib,$(IMPORT_LIBRARY)
  LIB_FLAGS := $(EXACT)
  SHARED_OBJ := dll
else ifneq (,$(findstring darwin,$(TARGET)))
  SHARED := libswj.$(VERSION).dylib
  SHARED_LINKS := libswj.$(MAJOR).dylib libswj.dylib
  SHARED_FLAGS := -dynamiclib -install_name $(LIBDIR)/libswj.$(MAJOR).dylib \
                  -compatibility_version $(MAJOR) -current_version $(VERSION)
else
  SHARED := libswj.so.$(VERSION)
  SHARED_LINKS := libswj.so.$(MAJOR) libswj.so
  SHARED_FLAGS := -shared -Wl,-soname,libswj.so.$(MAJOR)
endif

ifeq ($(V),1)
  say = @:
else
  say = @printf '  %-4s %s\n' $(1) $@
  Q := @
endif

SOURCES := $(sort $(wildcard lib/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
SHARED_OBJECTS := $(SOURCES:%.c=$(BUILD)/$(or $(SHARED_OBJ),obj)/%.o)
COMPILE = $(CC) -std=c11 $(WARNINGS) -Iinclude $(CPPFLAGS) $(CFLAGS) $(DEPEND)

# Examples and tests link this; the amalgamation can stand in.
LIBRARY ?= $(BUILD)/libswj.a

.PHONY: all run examples clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/libswj.a $(BUILD)/$(SHARED) $(SHARED_LINKS:%=$(BUILD)/%)

# Changes when the compiler or its flags do, so that everything is built again.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(subst ','\'',$(COMPILE) $(LDFLAGS))' >$@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(COMPILE) -Ilib $(LIB_FLAGS) -c $< -o $@

$(BUILD)/dll/%.o: %.c $(BUILD)/flags
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(COMPILE) -Ilib $(LIB_FLAGS) -DSWJ_BUILDING_DLL -c $< -o $@

$(BUILD)/libswj.a: $(OBJECTS)
	$(call say,AR) && rm -f $@
	$(Q)$(AR) rcs $@ $^

$(BUILD)/$(SHARED): $(SHARED_OBJECTS)
	$(call say,LD)
	$(Q)$(CC) $(filter-out -ffast-math -Ofast,$(CFLAGS)) $(LDFLAGS) $(SHARED_FLAGS) $^ -lm -o $@

$(SHARED_LINKS:%=$(BUILD)/%): $(BUILD)/$(SHARED)
	$(Q)ln -sf $(SHARED) $@

EXAMPLES := $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard examples/*.c))

$(BUILD)/examples/%$(EXE): examples/%.c $(LIBRARY)
	$(call say,CC) && mkdir -p $(@D)
	$(Q)$(COMPILE) $(LDFLAGS) $< $(LIBRARY) -lm -o $@

examples: $(EXAMPLES)

run: $(BUILD)/examples/network$(EXE)
	$(Q)$<

clean:
	rm -rf $(BUILD)

include pkgconfig/package.mk tests/tests.mk docs/docs.mk
-include $(shell find $(addprefix $(BUILD)/,obj dll examples tests) -name '*.d' 2>/dev/null)
