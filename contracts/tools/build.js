// @ts-check
// Installs the npm packages, compiles the Solidity and generates the web3j bindings.
// A step is skipped when its inputs are as they were. Arguments: Maven's Java home, the classpath of web3j's codegen.
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

const CONTRACTS = ["Htlc", "DevErc20", "DevErc721", "DevErc1155"];
const ARTIFACTS = "target/solc";
const BINDINGS = "target/generated-sources/web3j";
// Every other warning is an error. This one is about OpenZeppelin's re-entrancy guard, a use that it calls safe.
const USES_TRANSIENT_STORAGE = "2394";

const [mavenJavaHome, classpath] = process.argv.slice(2);
const java = `${process.env.TOOLCHAIN_JAVA_HOME ?? mavenJavaHome}/bin/java`;
const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".sol"))
  .map((name) => `src/${name}`)
  .sort();

/**
 * @param {string} stamp the file that remembers the inputs of the step's last success
 * @param {string[]} inputs
 * @param {() => unknown} step
 */
async function unlessFresh(stamp, inputs, step) {
  const digest = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
  if (existsSync(stamp) && read(stamp) === digest) return;
  rmSync(stamp, { force: true });
  await step();
  writeFileSync(stamp, digest);
}

/** @param {string} file */
function read(file) {
  return readFileSync(file, "utf8");
}

function install() {
  execFileSync("npm", ["ci", "--include=dev", "--include=optional", "--loglevel=error"], { stdio: ["ignore", 2, 2] });
}

async function compile() {
  const { default: solc } = await import("solc");
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(sources.map((file) => [file, { content: read(file) }])),
    // Keep foundry.toml the same. With no metadata, a change to a comment leaves the code hash alone.
    settings: {
      evmVersion: "cancun",
      optimizer: { enabled: true, runs: 1_000_000 },
      metadata: { appendCBOR: false, bytecodeHash: "none" },
      outputSelection: Object.fromEntries(sources.map((file) => [file, { "*": ["abi", "evm.bytecode.object"] }])),
    },
  };
  const library = (/** @type {string} */ path) => ({ contents: read(`node_modules/${path}`) });
  const output = JSON.parse(solc.compile(JSON.stringify(input), { import: library }));
  /** @type {{errorCode: string, formattedMessage: string}[]} */
  const reported = output.errors ?? [];
  const faults = reported.filter((fault) => fault.errorCode !== USES_TRANSIENT_STORAGE);
  if (faults.length > 0) throw new Error(faults.map((fault) => fault.formattedMessage).join(""));
  const compiled = Object.assign({}, ...Object.values(output.contracts));
  mkdirSync(ARTIFACTS, { recursive: true });
  for (const name of CONTRACTS) {
    writeFileSync(`${ARTIFACTS}/${name}.abi`, JSON.stringify(compiled[name].abi));
    writeFileSync(`${ARTIFACTS}/${name}.bin`, compiled[name].evm.bytecode.object);
  }
}

/** @param {string} name */
async function bind(name) {
  const { stdout, stderr } = await promisify(execFile)(java, [
    "-XX:TieredStopAtLevel=1",
    "--class-path",
    classpath,
    "org.web3j.codegen.SolidityFunctionWrapperGenerator",
    `--abiFile=${ARTIFACTS}/${name}.abi`,
    `--binFile=${ARTIFACTS}/${name}.bin`,
    `--outputDir=${BINDINGS}`,
    "--package=dev.kula.contracts",
  ]);
  // The generator exits with 0 when it fails.
  if (!existsSync(`${BINDINGS}/dev/kula/contracts/${name}.java`)) {
    throw new Error(`web3j generated no binding for ${name}:\n${stdout}${stderr}`);
  }
}

try {
  const packages = read("package-lock.json");
  await unlessFresh("node_modules/.installed", [packages, process.platform, process.arch], install);
  const inputs = [packages, classpath, ...["tools/build.js", ...sources].map(read)];
  await unlessFresh(`${BINDINGS}/.generated`, inputs, async () => {
    await compile();
    rmSync(BINDINGS, { recursive: true, force: true });
    await Promise.all(CONTRACTS.map(bind));
  });
} catch (failure) {
  console.error(`error: ${failure instanceof Error ? failure.message : failure}`);
  process.exitCode = 1;
}
