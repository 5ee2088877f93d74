# Builds every .c file in this folder and below into @NAME@.so, for `ringtree run --plugin`.
CFLAGS ?= -std=c11 -O2 -g -Wall -Wextra
# Further libraries, as pkg-config names them.
PACKAGES ?=

# Where the ringtree that wrote this file keeps ringtree.pc. PKG_CONFIG_PATH comes first.
PC_FOLDER = @PC_FOLDER@
RINGTREE_FLAGS = $(or \
    $(shell PKG_CONFIG_PATH="$$PKG_CONFIG_PATH":$(PC_FOLDER) pkg-config --cflags --libs ringtree $(PACKAGES)), \
    $(error install pkg-config and ringtree, or name the folder of ringtree.pc in PKG_CONFIG_PATH))

@NAME@.so: $(shell find . -name '*.[ch]') Makefile
	$(CC) $(CPPFLAGS) $(CFLAGS) -I. -shared -fPIC -o $@ $(filter %.c,$^) $(RINGTREE_FLAGS) $(LDFLAGS) -lm

clean:
	rm -f @NAME@.so

.PHONY: clean
