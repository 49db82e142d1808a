# Builds the kernel with its harness, once for each kind of check. Run from the project's root by scripts/test-kernel.
include config/native.mk

KERNEL := host-core/src/main/c
HARNESS := host-core/src/test/c
OUT := target/test-kernel
BUILDS := address thread realtime

# Notifications, session requests and unregistering are left out: they happen outside cycles, and the fake libjack
# lacks them. The last two files are added to single builds below.
LEFT_OUT := %/jack_notifications.c %/jack_session.c %/jack_unregister.c %/realtime_traps.c %/tight_alloc.c
SOURCES := $(filter-out $(LEFT_OUT),$(wildcard $(KERNEL)/*.c $(KERNEL)/*/*.c $(HARNESS)/*.c))
HEADERS := $(wildcard $(KERNEL)/*.h $(KERNEL)/*/*.h $(HARNESS)/*.h)

address_FLAGS := -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
address_SOURCES := $(HARNESS)/tight_alloc.c
address_LINK := -Wl,--wrap=resident_alloc
thread_FLAGS := -O1 -fsanitize=thread
# Fortification is off because fortified calls have other names, which the traps would miss.
realtime_FLAGS := -O3 -U_FORTIFY_SOURCE
realtime_SOURCES := $(HARNESS)/realtime_traps.c

all: $(BUILDS:%=$(OUT)/%/harness)

define build
$(OUT)/$1/harness: $(patsubst %.c,$(OUT)/$1/%.o,$(SOURCES) $($1_SOURCES))
	$(CC) $($1_FLAGS) $($1_LINK) -Wl,--wrap=plan_execute -Wl,-z,now -o $$@ $$^ -lm -ldl -pthread

$(OUT)/$1/%.o: %.c $(HEADERS) $(HARNESS)/Makefile
	mkdir -p $$(@D)
	$(CC) $(C_RULES) $($1_FLAGS) -I$(KERNEL) -c -o $$@ $$<
endef
$(foreach name,$(BUILDS),$(eval $(call build,$(name))))
