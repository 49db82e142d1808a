# Builds the audio kernel into the class folder, under the name by which JNA finds it in the jar.
# To cross-compile: make CC=aarch64-linux-gnu-gcc
include ../config/native.mk

SOURCES := $(wildcard src/main/c/*.c src/main/c/*/*.c)
HEADERS := $(wildcard src/main/c/*.h src/main/c/*/*.h)
OBJECTS := $(SOURCES:src/main/c/%.c=target/kernel/$(PLATFORM)/%.o)

# Symbols are bound at load, because binding one lazily would take the loader's lock on the audio thread.
# It is never unloaded, because signal handlers and libjack point into it.
target/classes/$(PLATFORM)/libpedalkernel.so: $(OBJECTS)
	mkdir -p $(@D)
	$(CC) -shared -Wl,-z,now -Wl,-z,nodelete -Wl,--no-undefined $(LDFLAGS) -o $@ $^ -ljack -lm -ldl -pthread

target/kernel/$(PLATFORM)/%.o: src/main/c/%.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O3 -Isrc/main/c $(CFLAGS) -c -o $@ $<
