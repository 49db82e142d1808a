# Builds the test plugins into target/lv2, target/lv2-broken, target/clap and target/dssi, the JACK probe, a stand-in for liblash,
# an internal client for jackd, two libraries to preload, and the German locale that tests run in.
# A description NAME.ttl becomes the manifest of NAME.lv2, with the library from NAME.c if there is one.
include ../config/native.mk

bundles = $(patsubst src/main/lv2/$(1)/%.ttl,target/$(2)/%.lv2/manifest.ttl,$(wildcard src/main/lv2/$(1)/*.ttl))
LIBRARIES := $(patsubst src/main/c/plugins/%.c,target/libraries/%.so,$(wildcard src/main/c/plugins/*.c))

# Their header is installed only for the checks.
DSSI := $(if $(wildcard /usr/include/dssi.h),$(patsubst src/main/c/%.c,target/%.so,$(wildcard src/main/c/dssi/*.c)))

all: $(DSSI) $(call bundles,sound,lv2) $(call bundles,broken,lv2-broken) target/libprobe.so target/lash/liblash.so.1 \
	target/lv2/sampler.lv2/plugin.so target/midi-wire.so target/slow-mlock.so target/short-sleep.so \
	target/clap/organ.clap target/locale/de_DE.UTF-8/LC_NUMERIC

define bundle
	mkdir -p $(@D)
	if [ -f target/libraries/$*.so ]; then cp target/libraries/$*.so $(@D)/plugin.so; fi
	cat src/main/lv2/prefixes.ttl $< >$@
endef

target/lv2/%.lv2/manifest.ttl: src/main/lv2/sound/%.ttl src/main/lv2/prefixes.ttl $(LIBRARIES)
	$(bundle)

target/lv2-broken/%.lv2/manifest.ttl: src/main/lv2/broken/%.ttl src/main/lv2/prefixes.ttl $(LIBRARIES)
	$(bundle)

# The sampler belongs to the conformance kit, which must work without this folder.
SAMPLER := ../protocol-spec/conformance/sampler.lv2
target/lv2/sampler.lv2/plugin.so: $(wildcard $(SAMPLER)/*)
	install -D -m 644 -t $(@D) $(SAMPLER)/manifest.ttl $(SAMPLER)/click.wav
	$(CC) $(C_RULES) -O2 -shared -o $@ $(SAMPLER)/sampler.c

target/libraries/%.so: src/main/c/plugins/%.c src/main/c/plugins/plugin.h
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $< -lm

target/dssi/%.so: src/main/c/dssi/%.c
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $<

target/clap/%.clap: src/main/c/clap/%.c ../host-core/src/main/c/clap/clap_abi.h
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $<

target/libprobe.so: src/main/c/probe/probe.c
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $< -ljack

target/%.so: src/main/c/preload/%.c
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $<

target/midi-wire.so: src/main/c/internal/midi-wire.c
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $<

target/lash/liblash.so.1: src/main/c/lash/lash.c
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O2 -shared -o $@ $<

target/locale/de_DE.UTF-8/LC_NUMERIC:
	mkdir -p $(@D)
	localedef -i de_DE -f UTF-8 $(@D)

.SECONDARY:
