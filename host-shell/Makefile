# Completes target/dist, into whose lib folder Maven has put the dependencies.
include ../config/native.mk

DIST := target/dist
FILES := $(patsubst src/main/dist/%,$(DIST)/%,$(wildcard src/main/dist/*/*))
NATIVES := $(DIST)/lib/native/libpedalkernel.so $(DIST)/lib/native/libjnidispatch.so

# The Link helper is GPL and optional: it is built where Link's headers are installed.
LINK := $(if $(wildcard /usr/include/ableton/Link.hpp),$(DIST)/libexec/pedalhost-link)

all: $(DIST)/lib/classes.home $(LINK)

$(DIST)/lib/classes.home: $(FILES) $(NATIVES) $(DIST)/lib/host-shell.jar $(wildcard $(DIST)/lib/*.jar)
	$(DIST)/libexec/make-class-archive

$(DIST)/%: src/main/dist/%
	mkdir -p $(@D)
	cp $< $@

$(DIST)/lib/host-shell.jar: $(wildcard target/host-shell-*.jar)
	cp $< $@

# Both libraries are in their jars too. Unpacked, they need not be copied to a temporary file at each start.
$(DIST)/lib/native/libpedalkernel.so: ../host-core/target/classes/$(PLATFORM)/libpedalkernel.so
	install -D -m 644 $< $@

$(DIST)/lib/native/libjnidispatch.so: $(DIST)/lib/jna.jar
	cd target && jar xf ../$< com/sun/jna/$(PLATFORM)/libjnidispatch.so
	install -D -m 644 target/com/sun/jna/$(PLATFORM)/libjnidispatch.so $@

$(DIST)/libexec/pedalhost-link: ../link-helper/pedalhost-link.cpp
	mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -Wall -Wextra -Werror -DLINK_PLATFORM_LINUX=1 -s -o $@ $< -pthread
