# Shortcuts over cargo and CMake. Everything they make or fetch stays under target/.

CARGO ?= cargo
PYTHON ?= python3
PREFIX ?= /usr/local
LIBDIR ?= lib
FILE ?= examples/sample.txt
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

FETCHED_CMAKE := $(CURDIR)/target/cmake-venv/bin/cmake
ifndef CMAKE
CMAKE := $(or $(shell command -v cmake),$(FETCHED_CMAKE))
endif
NEED_CMAKE := $(filter $(FETCHED_CMAKE),$(CMAKE))
RUFF = target/python/venv/bin/ruff --config bindings/python/pyproject.toml
CONFIGURE = "$(CMAKE)" -S . --log-level=WARNING -DNCLCE_PREBUILT_DIR="$(CURDIR)/target/release"

.PHONY: all demo test test-rust test-c test-python test-deep test-cross lint header bench install dist clean have-cargo

# Only `cargo rustc` without the rlib crate type applies LTO. Programs load the library by its SONAME.
all: have-cargo
	$(CARGO) rustc --locked --release --lib --crate-type cdylib,staticlib --features c-library --target-dir target
	@if [ -f target/release/libnclce.so ]; then ln -sf libnclce.so target/release/libnclce.so.1; fi
	@touch target/release/libnclce.stamp

# Lets `sudo make install` follow `make` although root has no cargo.
target/release/libnclce.stamp: Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
	@$(MAKE) --no-print-directory all

demo: all
	$(CC) -O2 -Wall -Wextra $(CFLAGS) -Iinclude examples/runs.c target/release/libnclce.a -lpthread -ldl -lm -o target/demo
	@target/demo "$(FILE)"

test: test-rust test-python test-c

test-rust: have-cargo
	$(CARGO) test --locked --workspace --features header

test-python: all
	bindings/python/check test

test-c: all $(NEED_CMAKE)
	$(CONFIGURE) -B target/c-tests -DNCLCE_BUILD_TESTS=ON
	"$(CMAKE)" --build target/c-tests --parallel $(JOBS)
	@CTEST_OUTPUT_ON_FAILURE=1 CTEST_PARALLEL_LEVEL=$(JOBS) "$(CMAKE)" --build target/c-tests --target test
	@grep -h '^skipped: ' target/c-tests/Testing/Temporary/LastTest.log | sort -u | tee target/c-tests/skipped.txt

test-deep: all
	tests/deep/run $(PARTS)

test-cross: all $(NEED_CMAKE)
	CMAKE="$(CMAKE)" c-tests/cross.sh

lint: have-cargo
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(CARGO) fmt --manifest-path tests/fuzz/Cargo.toml --check
	$(CARGO) clippy --locked --manifest-path tests/fuzz/Cargo.toml --target-dir target --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps --lib
	shellcheck --external-sources --source-path=SCRIPTDIR .ci/run tests/deep/run cmake/*.sh c-tests/*.sh c-tests/*/*.sh
	bindings/python/check lint
	$(RUFF) check --no-cache examples
	$(RUFF) format --no-cache --diff examples

header: have-cargo
	NCLCE_UPDATE_HEADER=1 $(CARGO) test --features header --test header

bench: have-cargo
	$(CARGO) bench --locked --package nclce-bench --bench ratios -- '$(FILTER)'

install: target/release/libnclce.stamp $(NEED_CMAKE)
	$(CONFIGURE) -B target/install -DCMAKE_INSTALL_PREFIX="$(abspath $(PREFIX))" -DCMAKE_INSTALL_LIBDIR:PATH="$(LIBDIR)"
	"$(CMAKE)" --build target/install
	DESTDIR="$(DESTDIR)" "$(CMAKE)" --install target/install

dist: target/release/libnclce.stamp $(NEED_CMAKE)
	CMAKE="$(CMAKE)" cmake/dist.sh target/release target/dist

clean:
	rm -rf target

have-cargo:
	@command -v $(firstword $(CARGO)) >/dev/null || { \
	  echo "nclce is written in Rust, and cargo was not found. Install Rust from https://rustup.rs" >&2; exit 1; }

$(FETCHED_CMAKE):
	$(PYTHON) -m venv target/cmake-venv
	target/cmake-venv/bin/pip install --quiet --disable-pip-version-check --only-binary :all: cmake
