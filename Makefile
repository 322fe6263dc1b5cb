# Builds and installs the C library and the command. Cargo compiles, and the program in `packaging`
# does the rest. docs/install.md describes the variables.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
# These names are common in environments, so only the command line sets them.
TARGET =
DEBUG =
LIBRARIES =
RUNNER =
CARGO_FLAGS = --locked

debug := $(filter-out 0,$(DEBUG))
OUT := $(CARGO_TARGET_DIR)/$(if $(TARGET),$(TARGET)/)package$(if $(debug),-debug)
# The choice of a list is remembered, so that `make install` does not build again with another.
list_choice := $(OUT)/suffix-list.txt
SUFFIX_LIST := $(shell cat $(list_choice) 2>/dev/null)
packager := $(CARGO_TARGET_DIR)/packager/iri-package

quoted = '$(subst ','\'',$(1))'
option = $(call quoted,--$(1)=$($(2)))
# Make's own defaults, such as `ld`, are for the host. Without them the tools of CC are found.
tool = $(if $(filter-out default undefined,$(origin $(2))),$(call option,$(1),$(2)))
step = $(packager) $(1) --source=. --out=$(OUT) --target-dir=$(CARGO_TARGET_DIR) --target=$(TARGET) \
	--profile=$(if $(debug),debug,release) --libraries=$(LIBRARIES) $(call option,cargo,CARGO) \
	$(call option,cargo-flags,CARGO_FLAGS) $(call option,suffix-list,SUFFIX_LIST) $(call option,ldflags,LDFLAGS) \
	$(call tool,rustc,RUSTC) $(call tool,cc,CC) $(call tool,cxx,CXX) \
	$(call tool,ld,LD) $(call tool,ar,AR) $(call tool,nm,NM) $(call tool,objcopy,OBJCOPY)
folders = $(call option,destdir,DESTDIR) $(call option,prefix,PREFIX) $(call option,pc-prefix,PC_PREFIX) \
	$(call option,bindir,BINDIR) $(call option,libdir,LIBDIR) $(call option,includedir,INCLUDEDIR) \
	$(call option,datadir,DATADIR) $(call option,mandir,MANDIR) $(call tool,install,INSTALL)
sources = $(packager) Cargo.toml Cargo.lock iri-core/build.rs iri-core/data/public-suffixes.txt \
	$(list_choice) $(subst $() ,\ ,$(SUFFIX_LIST)) \
	$(foreach crate,iri-core $(1),$(crate)/Cargo.toml $(shell find $(crate)/src -type f))

.PHONY: all lib check install install-lib uninstall dist srcdist header abi notices bench clean
.DELETE_ON_ERROR:

all: lib $(OUT)/iri.1

lib: $(OUT)/platform.txt

$(packager): $(wildcard packaging/src/*.rs packaging/*.in)
	@mkdir -p $(@D)
	$(or $(RUSTC),rustc) --edition 2024 packaging/src/main.rs -o $@

ifneq ($(SUFFIX_LIST),$(shell cat $(list_choice) 2>/dev/null))
.PHONY: $(list_choice)
endif
$(list_choice):
	@mkdir -p $(@D)
	@printf %s $(call quoted,$(SUFFIX_LIST)) >$@

# Each of these is the last file that its step writes.
$(OUT)/platform.txt: $(call sources,iri-ffi) include/iri.h
	@$(call step,lib)

$(OUT)/iri.1: $(call sources,iri-cli)
	@$(call step,command)

check: lib
	@$(call step,check) $(call option,runner,RUNNER)

install: all
	@$(call step,install) $(folders)

install-lib: lib
	@$(call step,install-lib) $(folders)

uninstall: $(packager)
	@$(call step,uninstall) $(folders)

dist srcdist: export SOURCE_DATE_EPOCH ?= $(shell git log -1 --format=%ct 2>/dev/null)

dist: all
	@$(call step,dist)

srcdist: $(packager)
	@$(call step,srcdist)

header: $(packager)
	IRI_UPDATE=header $(CARGO) test --workspace --all-features --test header is_current
	@$(call step,reference) >$(CARGO_TARGET_DIR)/c-reference.md
	mv $(CARGO_TARGET_DIR)/c-reference.md docs

# Adds what is new in the header to the list of what has been released.
abi:
	IRI_UPDATE=abi $(CARGO) test --workspace --all-features --test header keeps_what_was_released

notices: $(packager)
	@$(call step,notices) >$(CARGO_TARGET_DIR)/NOTICES
	mv $(CARGO_TARGET_DIR)/NOTICES NOTICES

bench: all
	$(CARGO) run --profile $(or $(BENCH_PROFILE),release) --locked --manifest-path bench/Cargo.toml -- $(OUT) $(if $(CORPORA),--corpora "$(CORPORA)") $(BENCH_FLAGS)

clean:
	$(CARGO) clean --target-dir "$(CARGO_TARGET_DIR)"
