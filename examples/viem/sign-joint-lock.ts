// Prints the id of a joint lock or direct swap, and an account's signatures of its terms and of a waiver.
// The first signature spends every leg that the account sends, and the second gives up every leg that it receives.
import { readFileSync } from "node:fs";
import { hashTypedData, type TypedDataDefinition } from "viem";
import { mnemonicToAccount } from "viem/accounts";

const types = {
  JointTerms: [
    { name: "swapId", type: "bytes32" },
    { name: "legs", type: "JointLeg[]" },
    { name: "hashlock", type: "bytes32" },
    { name: "lockBy", type: "uint64" },
    { name: "deadline", type: "uint64" },
    { name: "crossingRecipients", type: "address[]" },
  ],
  JointLeg: [
    { name: "sender", type: "address" },
    { name: "recipient", type: "address" },
    { name: "kind", type: "uint8" },
    { name: "token", type: "address" },
    { name: "tokenId", type: "uint256" },
    { name: "amount", type: "uint256" },
    { name: "number", type: "uint16" },
  ],
  Waiver: [{ name: "lockId", type: "bytes32" }],
} as const;

type JointTerms = TypedDataDefinition<typeof types, "JointTerms">["message"];

const args = process.argv.slice(2);
if (args.length !== 4) {
  console.error("usage: sign-joint-lock CHAIN_ID CONTRACT TERMS_FILE MNEMONIC_FILE");
  process.exit(1);
}
const [chainId, contract, termsFile, mnemonicFile] = args;

const terms: JointTerms = JSON.parse(readFileSync(termsFile, "utf8"), (field, value) =>
  ["tokenId", "amount", "lockBy", "deadline"].includes(field) ? integer(field, value) : value,
);
const account = mnemonicToAccount(readFileSync(mnemonicFile, "utf8").trim());
const domain = {
  name: "Kula JointHtlc",
  version: "1",
  chainId: BigInt(chainId),
  verifyingContract: contract as `0x${string}`,
};

function integer(field: string, value: string | number): bigint {
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    console.error(`${field} would be rounded as a JSON number; write it as a decimal string`);
    process.exit(1);
  }
  return BigInt(value);
}

const typed = { domain, types, primaryType: "JointTerms", message: terms } as const;
const lockId = hashTypedData(typed);
console.log(`id ${lockId}`);
console.log(`signature ${await account.signTypedData(typed)}`);
console.log(`waiver ${await account.signTypedData({ domain, types, primaryType: "Waiver", message: { lockId } })}`);
