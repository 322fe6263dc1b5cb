# Builds and installs the C library and the command. Cargo does the compiling; this adds what it
# cannot: the soname, the sealed archive, and the files by which other build systems find them.
# It needs GNU make and the GNU binutils.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
NM ?= nm
OBJCOPY ?= objcopy
INSTALL ?= install

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libiri.so.0
SHARED := libiri.so.$(VERSION)
RELEASE := $(CARGO_TARGET_DIR)/release
OUT := $(CARGO_TARGET_DIR)/package
CARGO_FLAGS := --release --locked --target-dir "$(CARGO_TARGET_DIR)"
DIST := iri-$(VERSION)-$(shell uname -m)-$(shell uname -s | tr A-Z a-z)

sources = Makefile Cargo.toml Cargo.lock $(foreach crate,iri-core $(1),$(crate)/Cargo.toml $(shell find $(crate)/src -type f))
# A directory that is not absolute is under PREFIX, as in LIBDIR=lib64.
absolute = $(if $(filter /%,$(firstword $(1))),$(1),$(PREFIX)/$(1))
bindir := $(call absolute,$(BINDIR))
libdir := $(call absolute,$(LIBDIR))
includedir := $(call absolute,$(INCLUDEDIR))
datadir := $(call absolute,$(DATADIR))
mandir := $(call absolute,$(MANDIR))

.PHONY: all lib install uninstall dist header abi bench clean
.DELETE_ON_ERROR:

all: lib $(OUT)/iri $(OUT)/libiri.3

lib: $(OUT)/libiri.a

# The archive that rustc makes exposes Rust's runtime, and clashes with any other Rust archive. So
# it is linked into one object in which only iri_* stays global. Without --force-group-allocation
# a COMDAT group of the unwinder survives, and breaks one of the two link orders.
$(OUT)/libiri.a: $(call sources,iri-ffi)
	mkdir -p $(OUT)
	$(CARGO) rustc $(CARGO_FLAGS) --color never --config term.quiet=false -p iri-ffi --crate-type cdylib,staticlib -- \
		-C link-arg=-Wl,-soname,$(SONAME) --print native-static-libs 2>&1 | tee $(OUT)/cargo.log
	sed -n 's/-lgcc_s //; s/^note: native-static-libs: //p' $(OUT)/cargo.log | tail -n 1 >$(OUT)/private-libs
	test -s $(OUT)/private-libs
	grep -q Finished $(OUT)/cargo.log
	$(INSTALL) -m 755 $(RELEASE)/libiri.so $(OUT)/$(SHARED)
	ln -sf $(SHARED) $(OUT)/$(SONAME)
	ln -sf $(SONAME) $(OUT)/libiri.so
	$(LD) -r --force-group-allocation --gc-sections -o $(OUT)/iri.o \
		$$($(NM) -D --defined-only $(OUT)/$(SHARED) | sed -n 's/.* \(iri_.*\)/-u \1/p') $(RELEASE)/libiri.a
	$(OBJCOPY) --wildcard --keep-global-symbol='iri_*' -R .llvmbc -R .llvmcmd --strip-debug $(OUT)/iri.o
	rm -f $@
	$(AR) rcsD $@ $(OUT)/iri.o

$(OUT)/iri: $(call sources,iri-cli)
	mkdir -p $(OUT)
	$(CARGO) build $(CARGO_FLAGS) -p iri-cli
	$(RELEASE)/iri man >$(OUT)/iri.1
	for shell in bash zsh fish; do $(RELEASE)/iri completions $$shell >$(OUT)/iri.$$shell || exit; done
	$(INSTALL) -m 755 $(RELEASE)/iri $@

$(OUT)/libiri.3: packaging/libiri.3.awk include/iri.h Cargo.toml
	mkdir -p $(OUT)
	awk -v version=$(VERSION) -f packaging/libiri.3.awk include/iri.h >$@

# Calls $(1) with the mode, source and destination of each file, and $(2) with the name and folder of each template.
define each_file
	$(call $(1),755,$(OUT)/iri,$(bindir)/iri)
	$(call $(1),755,$(OUT)/$(SHARED),$(libdir)/$(SHARED))
	$(call $(1),644,$(OUT)/libiri.a,$(libdir)/libiri.a)
	$(call $(1),644,include/iri.h,$(includedir)/iri.h)
	$(call $(1),644,include/iri.hpp,$(includedir)/iri.hpp)
	$(call $(1),644,$(OUT)/iri.1,$(mandir)/man1/iri.1)
	$(call $(1),644,$(OUT)/libiri.3,$(mandir)/man3/libiri.3)
	$(call $(1),644,$(OUT)/iri.bash,$(datadir)/bash-completion/completions/iri)
	$(call $(1),644,$(OUT)/iri.zsh,$(datadir)/zsh/site-functions/_iri)
	$(call $(1),644,$(OUT)/iri.fish,$(datadir)/fish/vendor_completions.d/iri.fish)
	$(call $(2),iri.pc,$(libdir)/pkgconfig)
	$(call $(2),iri-config.cmake,$(libdir)/cmake/iri)
	$(call $(2),iri-config-version.cmake,$(libdir)/cmake/iri)
endef

PC_PREFIX = $(PREFIX)
under_prefix = $$(printf '%s\n' "$(1)" | sed 's|^$(PREFIX)/|$${prefix}/|')
install_file = $(INSTALL) -D -m $(1) $(2) "$(DESTDIR)$(3)"
install_template = $(INSTALL) -D -m 644 packaging/$(1).in "$(DESTDIR)$(2)/$(1)" && sed -i \
	-e 's|@VERSION@|$(VERSION)|; s|@SONAME@|$(SONAME)|; s|@PREFIX@|$(PC_PREFIX)|' \
	-e "s|@LIBDIR@|$(call under_prefix,$(libdir))|; s|@INCLUDEDIR@|$(call under_prefix,$(includedir))|" \
	-e "s|@LIBDIR_TO_INCLUDEDIR@|$$(realpath -ms --relative-to="$(libdir)" "$(includedir)")|" \
	-e "s|@POINTER_SIZE@|$$(($$(od -An -j4 -N1 -tu1 $(OUT)/$(SHARED)) * 4))|" \
	-e "s|@PRIVATE_LIBS@|$$(cat $(OUT)/private-libs)|" "$(DESTDIR)$(2)/$(1)"
remove_file = rm -f "$(DESTDIR)$(3)"
remove_template = rm -f "$(DESTDIR)$(2)/$(1)"

install: all
	$(call each_file,install_file,install_template)
	ln -sf $(SHARED) "$(DESTDIR)$(libdir)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(libdir)/libiri.so"

uninstall:
	$(call each_file,remove_file,remove_template)
	rm -f "$(DESTDIR)$(libdir)/$(SONAME)" "$(DESTDIR)$(libdir)/libiri.so"
	-rmdir "$(DESTDIR)$(libdir)/cmake/iri"

# An installed tree that works wherever it is unpacked.
dist: all
	rm -rf $(OUT)/$(DIST)
	$(MAKE) install DESTDIR=$(OUT) PREFIX=/$(DIST) BINDIR=bin LIBDIR=lib INCLUDEDIR=include DATADIR=share \
		MANDIR=share/man 'PC_PREFIX=$$$${pcfiledir}/../..'
	mkdir -p $(OUT)/$(DIST)/share/doc/iri
	cp -R README.md LICENSE-MIT LICENSE-APACHE docs examples $(OUT)/$(DIST)/share/doc/iri
	tar -C $(OUT) --owner=0 --group=0 --sort=name -czf $(CARGO_TARGET_DIR)/$(DIST).tar.gz $(DIST)
	@echo $(CARGO_TARGET_DIR)/$(DIST).tar.gz

header:
	IRI_UPDATE=header $(CARGO) test -p iri-ffi --test header is_current

# Adds what is new in the header to the list of what has been released.
abi:
	IRI_UPDATE=abi $(CARGO) test -p iri-ffi --test header keeps_what_was_released

bench: all
	$(if $(CORPORA),,$(error set CORPORA to a folder of corpora; see docs/speed.md))
	$(CARGO) run --release --locked --manifest-path bench/Cargo.toml -- "$(CORPORA)" $(OUT) $(BENCH_FLAGS)

clean:
	$(CARGO) clean --target-dir "$(CARGO_TARGET_DIR)"
