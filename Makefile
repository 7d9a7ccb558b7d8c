CARGO ?= cargo
CROSSDOCK := $(or $(CARGO_TARGET_DIR),target)/release/crossdock
STUDIES := precise_gaps policies accounting correlation gamma
FUZZ_SECONDS ?= 600

# A file's name reaches the script as it was typed, whatever characters it has.
override EXPERIMENT := $(value EXPERIMENT)
export EXPERIMENT SHARDS CROSSDOCK

.PHONY: replicate studies test bench cluster test-cluster fuzz build

replicate: build
	"$$CROSSDOCK" replicate

studies: build
	"$$CROSSDOCK" run --fresh $(STUDIES:%=experiments/%.toml)

test:
	$(CARGO) test --locked

bench:
	$(CARGO) bench --locked --bench speed

# make cluster EXPERIMENT=file SHARDS=n [SBATCH_ARGS='--time=60'] [RUN_ARGS='--replications 100']
cluster: build
	cluster/submit.sh $(SBATCH_ARGS) -- $(RUN_ARGS)

test-cluster: build
	tests/cluster.sh

# Needs cargo-fuzz. The crate has no unsafe code for a sanitizer to check, and without one stable Rust will do.
fuzz:
	mkdir -p fuzz/corpus/readers
	$(CARGO) fuzz run --sanitizer none readers fuzz/corpus/readers tests/seeds -- \
		-max_total_time=$(FUZZ_SECONDS) -max_len=512 -timeout=10

build:
	$(CARGO) build --release --locked
