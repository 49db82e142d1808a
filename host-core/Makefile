# Builds the audio kernel into the class folder, under the name by which JNA finds it in the jar.
include ../config/native.mk

OUT := target
SOURCES := $(wildcard src/main/c/*.c src/main/c/*/*.c)
HEADERS := $(wildcard src/main/c/*.h src/main/c/*/*.h)
OBJECTS := $(SOURCES:src/main/c/%.c=$(OUT)/kernel/$(PLATFORM)/%.o)

# Symbols are bound at load, because binding one lazily would take the loader's lock on the audio thread.
# The library is never unloaded, because signal handlers and libjack point into it.
$(OUT)/classes/$(PLATFORM)/libpedalkernel.so: $(OBJECTS)
	mkdir -p $(@D)
	$(CC) -shared -Wl,-z,now -Wl,-z,nodelete -Wl,--no-undefined $(LDFLAGS) -o $@ $^ -ljack -lgcc_s -lm -ldl -pthread

$(OUT)/kernel/$(PLATFORM)/%.o: src/main/c/%.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(C_RULES) -O3 -Isrc/main/c $(CFLAGS) -c -o $@ $<

# NativeLayoutTest builds this program. A plain build does not.
$(OUT)/print-layout: src/test/c/layout/print_layout.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(C_RULES) -Isrc/main/c $(CFLAGS) -o $@ $<
