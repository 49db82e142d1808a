# Shared by every Makefile of the project.
C_RULES := -std=c11 -D_GNU_SOURCE -g -fPIC -fvisibility=hidden -Wall -Wextra -Wpedantic -Wshadow -Werror

# JNA's name for the compiler's target: linux-x86-64 or linux-aarch64.
PLATFORM := linux-$(subst _,-,$(firstword $(subst -, ,$(shell $(CC) -dumpmachine))))
