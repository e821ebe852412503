#!/usr/bin/env node
// @ts-check
// Stands in for the native solc, so that forge compiles with npm's and downloads nothing.
import { text } from "node:stream/consumers";
import solc from "solc";

if (process.argv.includes("--version")) {
  console.log(`Version: ${solc.version().replace(".Emscripten.clang", "")}`);
} else {
  process.stdout.write(solc.compile(await text(process.stdin)));
}
