# Bundles the web panel into the class folder, and so into the jar.
OUT := target/classes/dev/pedalhost/server/web
PACKAGES := panel/node_modules/.package-lock.json

all: $(OUT)/panel.js $(OUT)/index.html $(OUT)/icon.svg

packages: $(PACKAGES)

$(PACKAGES): panel/package-lock.json
	npm ci --prefix panel --ignore-scripts --no-audit --no-fund --loglevel error >&2

$(OUT)/panel.js: $(PACKAGES) $(shell find panel/src -type f)
	panel/node_modules/.bin/esbuild panel/src/panel.tsx --bundle --minify --target=es2020,safari16 --log-level=warning --outdir=$(OUT)

$(OUT)/%: panel/src/%
	install -D -m 644 $< $@
