// @ts-check
// Installs the npm packages, compiles the Solidity and generates the web3j bindings.
// A step is skipped when its inputs are as they were. Arguments: Maven's Java home, the classpath of web3j's codegen.
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

const FOR_GAS = 1_000_000;
// Under Glamsterdam's gas prices, a larger JointHtlc could not be deployed within 2^24 gas.
const FOR_SIZE = 200;
// The IR pipeline saves gas but is slow, so only the contracts that users pay for go through it.
const CONTRACTS = [
  { name: "Htlc", file: "Htlc.sol", viaIR: true, runs: FOR_GAS },
  { name: "JointHtlc", file: "JointHtlc.sol", viaIR: true, runs: FOR_SIZE },
  { name: "DevErc20", file: "devnet/DevErc20.sol", viaIR: false, runs: FOR_GAS },
  { name: "DevErc20Permit", file: "devnet/DevErc20Permit.sol", viaIR: false, runs: FOR_GAS },
  { name: "DevErc721", file: "devnet/DevErc721.sol", viaIR: false, runs: FOR_GAS },
  { name: "DevErc1155", file: "devnet/DevErc1155.sol", viaIR: false, runs: FOR_GAS },
];
const SOURCES = "src/main/solidity";
const ARTIFACTS = "target/solc";
const BINDINGS = "target/generated-sources/web3j";
// Every other warning is an error. This one is about OpenZeppelin's re-entrancy guard, a use that it calls safe.
const USES_TRANSIENT_STORAGE = "2394";

const [mavenJavaHome, classpath] = process.argv.slice(2);
const java = `${process.env.TOOLCHAIN_JAVA_HOME ?? mavenJavaHome}/bin/java`;
const sources = readdirSync(SOURCES, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".sol"))
  .map((name) => `${SOURCES}/${name}`)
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

/** @param {string} path as an import names it */
function readSource(path) {
  return read(`${path.startsWith("@") ? "node_modules" : SOURCES}/${path}`);
}

function install() {
  execFileSync("npm", ["ci", "--include=dev", "--include=optional", "--loglevel=error"], { stdio: ["ignore", 2, 2] });
}

/** @param {{name: string, file: string, viaIR: boolean, runs: number}} contract */
async function compile({ name, file, viaIR, runs }) {
  const { default: solc } = await import("solc");
  const input = {
    language: "Solidity",
    sources: { [file]: { content: readSource(file) } },
    // With no metadata, a change to a comment leaves the code hash alone.
    settings: {
      evmVersion: "cancun",
      viaIR,
      optimizer: { enabled: true, runs },
      metadata: { appendCBOR: false, bytecodeHash: "none" },
      outputSelection: { [file]: { [name]: ["abi", "evm.bytecode.object"] } },
    },
  };
  const find = (/** @type {string} */ path) => ({ contents: readSource(path) });
  const output = JSON.parse(solc.compile(JSON.stringify(input), { import: find }));
  /** @type {{errorCode: string, formattedMessage: string}[]} */
  const reported = output.errors ?? [];
  const faults = reported.filter((fault) => fault.errorCode !== USES_TRANSIENT_STORAGE);
  if (faults.length > 0) throw new Error(faults.map((fault) => fault.formattedMessage).join(""));
  const { abi, evm } = output.contracts[file][name];
  mkdirSync(ARTIFACTS, { recursive: true });
  writeFileSync(`${ARTIFACTS}/${name}.abi`, JSON.stringify(abi));
  writeFileSync(`${ARTIFACTS}/${name}.bin`, evm.bytecode.object);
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
    for (const contract of CONTRACTS) await compile(contract);
    rmSync(BINDINGS, { recursive: true, force: true });
    await Promise.all(CONTRACTS.map(({ name }) => bind(name)));
  });
} catch (failure) {
  console.error(`error: ${failure instanceof Error ? failure.message : failure}`);
  process.exitCode = 1;
}
