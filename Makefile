CARGO ?= cargo
CROSSDOCK := $(or $(CARGO_TARGET_DIR),target)/release/crossdock
STUDIES := precise_gaps policies accounting correlation gamma kept_stock
PAPERS := zipkin temizoz zheng_federgruen clark_scarf two_stores hdpo hdpo_large hdpo_transshipment
# Each is a results file and the published values that it is held against.
VERDICTS := zipkin:zipkin_optimal zipkin:zipkin_base_stock temizoz:temizoz zheng_federgruen:zheng_federgruen \
	clark_scarf:clark_scarf two_stores:two_stores hdpo:hdpo hdpo_large:hdpo_large hdpo_transshipment:hdpo_transshipment
FUZZ_SECONDS ?= 600

# These reach the script as they were typed: neither make nor a shell expands them.
override EXPERIMENT := $(value EXPERIMENT)
override SHARDS := $(value SHARDS)
override SBATCH_ARGS := $(value SBATCH_ARGS)
override RUN_ARGS := $(value RUN_ARGS)
export EXPERIMENT SHARDS SBATCH_ARGS RUN_ARGS CROSSDOCK

.PHONY: replicate studies literature optima test test-browser bench cluster test-cluster fuzz build

replicate: build
	"$$CROSSDOCK" replicate

studies: build
	"$$CROSSDOCK" run --fresh $(STUDIES:%=experiments/%.toml)

literature: build
	"$$CROSSDOCK" run --fresh --results results/literature --figures figures/literature $(PAPERS:%=experiments/literature/%.toml)
	@status=0; for pair in $(VERDICTS); do \
		"$$CROSSDOCK" compare --results results/literature \
			"results/literature/$${pair%:*}.csv" "experiments/literature/published/$${pair#*:}.csv" || status=$$?; \
	done; exit $$status

optima:
	$(CARGO) test --release --locked --test library -- --ignored --nocapture all_of_the_optima

# The release profile reuses what `make replicate` has compiled. The unit tests, which include those of damaged
# files, are compiled apart in any case, so checking them for overflow builds nothing twice.
test:
	$(CARGO) test --release --locked --lib --config profile.release.package.crossdock.overflow-checks=true
	$(CARGO) test --release --locked --bins --examples --test '*'
	$(CARGO) test --release --locked --doc

# Needs Chromium.
test-browser:
	$(CARGO) test --release --locked --test command review::browser -- --ignored

bench:
	$(CARGO) bench --locked --bench speed

# make cluster EXPERIMENT=file SHARDS=n [SBATCH_ARGS='--time=60'] [RUN_ARGS='--replications 100']
cluster: build
	cluster/submit.sh

test-cluster: build
	tests/cluster.sh

# Needs cargo-fuzz. The crate has no unsafe code for a sanitizer to check, and without one stable Rust will do.
fuzz:
	mkdir -p fuzz/corpus/readers
	$(CARGO) fuzz run --sanitizer none readers fuzz/corpus/readers tests/seeds -- \
		-max_total_time=$(FUZZ_SECONDS) -max_len=512 -timeout=10

build:
	$(CARGO) build --release --locked
