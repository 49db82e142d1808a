// Bundles the tests, because Node 18 and 20 cannot read TypeScript, and runs them with Node's test runner.
// It fails if there is no test file or if a file runs no test, both of which Node's runner counts as success.
import { readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { run } from "node:test";
import { spec } from "node:test/reporters";
import { buildSync } from "esbuild";

const OUT = resolve("target/test");
const TIMEOUT_MILLIS = 120_000;

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const sources = readdirSync("test").filter((name) => name.endsWith(".test.ts"));
const files = sources.map((name) => resolve(OUT, name.replace(/ts$/, "js")));
rmSync(OUT, { recursive: true, force: true });
buildSync({
  entryPoints: sources.map((name) => `test/${name}`),
  outdir: OUT,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node18",
  sourcemap: "inline",
  logLevel: "warning",
});

process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --enable-source-maps`;
let passed = 0;
run({ files, timeout: TIMEOUT_MILLIS })
  .on("test:pass", ({ name, skip, todo }) => {
    // Node reports a file without tests as one passed test that has the file's name.
    if (files.includes(name)) {
      fail(`${name} has no test.`);
    } else if (!skip && !todo) {
      passed++;
    }
  })
  .on("test:fail", () => {
    process.exitCode = 1;
  })
  .compose(new spec())
  .pipe(process.stdout);
process.on("exit", () => passed === 0 && fail("No test passed."));
