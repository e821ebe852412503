// @ts-check
// Serves one Hardhat chain. It takes anvil's options and says where it listens as anvil does.
import { parseArgs } from "node:util";

process.env.HARDHAT_DISABLE_TELEMETRY = "true";
const { createHardhatRuntimeEnvironment } = await import("hardhat/hre");

const { values } = parseArgs({
  options: {
    host: { type: "string", default: "127.0.0.1" },
    port: { type: "string", default: "0" },
    "chain-id": { type: "string", default: "31337" },
    hardfork: { type: "string" },
    mnemonic: { type: "string", default: "" },
    "block-time": { type: "string", default: "1" },
    "mixed-mining": { type: "boolean", default: false },
  },
});

const hardhat = await createHardhatRuntimeEnvironment(
  {
    networks: {
      kula: {
        type: "edr-simulated",
        chainId: Number(values["chain-id"]),
        hardfork: values.hardfork,
        accounts: { mnemonic: values.mnemonic, count: 10 },
        mining: { auto: values["mixed-mining"], interval: 1000 * Number(values["block-time"]) },
        // Otherwise each block adds a second, and a burst of them sends the chain's clock ahead of the wall's.
        allowBlocksWithSameTimestamp: true,
        // A real node takes a transaction that will revert.
        throwOnTransactionFailures: false,
      },
    },
  },
  {},
  import.meta.dirname,
);
const server = await hardhat.network.createServer("kula", values.host, Number(values.port));
const { address, port } = await server.listen();
console.log(`Listening on ${address}:${port}`);
