# Completes the program in target/dist, and packs it as a Debian package and a tarball. Maven has already put the
# dependencies into target/dist/lib.
include ../config/native.mk

DIST := target/dist
FILES := $(patsubst src/main/dist/%,$(DIST)/%,$(wildcard src/main/dist/*/*))
NATIVES := $(DIST)/lib/native/libpedalkernel.so $(DIST)/lib/native/libjnidispatch.so

# The Link helper is GPL and optional: it is built where Link's headers are installed.
LINK := $(if $(wildcard /usr/include/ableton/Link.hpp),$(DIST)/libexec/pedalhost-link)

PROGRAM := $(FILES) $(NATIVES) $(DIST)/bin/mod-host $(DIST)/lib/host-shell.jar $(wildcard $(DIST)/lib/*.jar)
REFERENCE = "$${JAVA_HOME:+$$JAVA_HOME/bin/}java" -cp '$(DIST)/lib/*' dev.pedalhost.app.cli.Reference

all: $(DIST)/lib/classes.home $(LINK) $(DIST)/share/pedalhost.1 $(DIST)/share/pedalhost.bash
	src/main/package/pack $(VERSION)

$(DIST)/lib/classes.home: $(PROGRAM)
	src/main/package/list-classes $(DIST)
	$(DIST)/libexec/make-class-archive

$(DIST)/bin/mod-host: | $(DIST)/bin/pedalhost
	ln -s pedalhost $@

$(DIST)/share/pedalhost.1: $(PROGRAM)
	$(REFERENCE) man >$@

$(DIST)/share/pedalhost.bash: $(PROGRAM)
	$(REFERENCE) completion >$@

$(DIST)/%: src/main/dist/%
	mkdir -p $(@D)
	cp $< $@

$(DIST)/lib/host-shell.jar: $(wildcard target/host-shell-*.jar)
	cp $< $@

# Install both native libraries as plain files. They are in their jars too, but from there they would have to be copied
# to a temporary file at each start.
$(DIST)/lib/native/libpedalkernel.so: ../host-core/target/classes/$(PLATFORM)/libpedalkernel.so
	install -D -m 644 $< $@

$(DIST)/lib/native/libjnidispatch.so: $(DIST)/lib/jna.jar
	cd target && jar xf ../$< com/sun/jna/$(PLATFORM)/libjnidispatch.so
	install -D -m 644 target/com/sun/jna/$(PLATFORM)/libjnidispatch.so $@

$(DIST)/libexec/pedalhost-link: ../link-helper/pedalhost-link.cpp
	mkdir -p $(@D)
	$(CXX) -std=c++17 -O2 -Wall -Wextra -Werror -DLINK_PLATFORM_LINUX=1 -s -o $@ $< -pthread

.DELETE_ON_ERROR:
