// @ts-check
// Runs forge's native binary. The launcher in node_modules/.bin exits with 0 when forge fails.
import { spawnSync } from "node:child_process";

const arch = process.arch === "x64" ? "amd64" : process.arch;
const forge = `node_modules/@foundry-rs/forge-${process.platform}-${arch}/bin/forge`;

const { status, error } = spawnSync(forge, process.argv.slice(2), { stdio: "inherit" });
if (error) console.error(`error: cannot run ${forge}: ${error.message}`);
process.exitCode = status ?? 1;
