// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Kind, State} from "./IHtlc.sol";

/// @notice One transfer of an ERC-20, ERC-721 or ERC-1155. `number` is the leg's number in its swap.
struct JointLeg {
    address sender;
    address recipient;
    Kind kind;
    address token;
    uint256 tokenId;
    uint256 amount;
    uint16 number;
}

/// @notice What every sender signs. The EIP-712 digest of the terms is their id, which is used once.
/// A lock has a hashlock, `lockBy <= deadline`, 1 to 16 legs and 1 to 16 crossing recipients.
/// A direct swap has 1 to 64 legs, and no hashlock, deadline or crossing recipient.
struct JointTerms {
    bytes32 swapId;
    JointLeg[] legs;
    bytes32 hashlock;
    uint64 lockBy;
    uint64 deadline;
    address[] crossingRecipients;
}

/// @notice An EIP-2612 permit for this contract, from the sender of `legs[index]` and for that leg's token.
struct Permit {
    uint256 index;
    uint256 value;
    uint256 deadline;
    uint8 v;
    bytes32 r;
    bytes32 s;
}

/// @notice Moves several legs of a swap together, on their senders' signatures. It has no owner, upgrade or fee.
/// @dev A token is trusted with the legs in that token and nothing else, on the conditions that `IHtlc` gives.
/// An `index` is a position in `terms.legs`, and bit `index` of a mask stands for that leg.
/// A signature is a key's 65 bytes (r, s, v), or whatever the signer accepts under EIP-1271.
interface IJointHtlc {
    /// @notice The whole terms of a lock. A direct swap logs this too, and then `Claimed`.
    event Locked(bytes32 indexed id, bytes32 indexed hashlock, JointTerms terms);
    /// @notice Follows `Locked` once for each leg, so that a party can find the id by its address.
    event LegLocked(address indexed sender, address indexed recipient, bytes32 indexed id);
    event Revealed(bytes32 indexed hashlock, bytes32[] secrets);
    event Claimed(bytes32 indexed id);
    /// @notice `waived` is true of a refund before the deadline.
    event Refunded(bytes32 indexed id, bool waived);
    /// @notice The lock has closed without paying the legs in this mask. They wait for `withdraw`.
    event Owed(bytes32 indexed id, uint256 legs);
    event Withdrawn(bytes32 indexed id, uint256 index, address to);

    /// @notice The terms are not those of a lock, in `lock`, or of a direct swap, in `settle`.
    error BadTerms();
    /// @notice The leg is of ether, of nothing or not in its one spelling, or its recipient is zero or this contract.
    error BadLeg(uint256 index);
    error LockByPassed(uint64 lockBy);
    error IdUsed(bytes32 id);
    error BadSignatureCount(uint256 count);
    /// @notice The sender's fault: its signature is missing or is not valid now.
    error BadSignature(address signer);
    /// @notice The sender's fault: its token says that it holds less than the leg.
    error NoFunds(uint256 index, address sender);
    /// @notice The sender's fault: its token says that this contract may not move the leg.
    error NoApproval(uint256 index, address sender);
    /// @notice The token or the recipient refused or ran out of gas, or the token does not answer as its kind does.
    error TransferFailed(uint256 index);
    /// @notice The token reported success, but less than the leg arrived.
    error ShortDelivery(uint256 index, uint256 delivered);
    error NotLocked(bytes32 id, State state);
    error DeadlinePassed(uint64 deadline);
    error DeadlineNotReached(uint64 deadline);
    error WrongSecrets(bytes32 hashlock);
    error BadWaiver(address signer);
    error NotOwed(bytes32 id, uint256 index);
    error NotOwner(address caller, address owner);
    error BadRecipient(address recipient);
    error PayoutFailed();
    error NotSelf(address caller);

    /// @notice Takes every leg in full into this contract, or reverts. Anyone may call, before `lockBy`.
    /// @param signatures One for each distinct sender, in the order in which the senders first appear.
    /// @param permits Applied first. One that fails is ignored, since anyone may have used it already.
    function lock(JointTerms calldata terms, bytes[] calldata signatures, Permit[] calldata permits) external;

    /// @notice As `lock`, for a direct swap: every leg goes straight to its recipient, and the state is `Claimed`.
    /// No leg's sender may be its recipient.
    function settle(JointTerms calldata terms, bytes[] calldata signatures, Permit[] calldata permits) external;

    /// @notice Closes a lock in favour of its recipients, before its deadline. Anyone may call.
    /// @dev Payouts never make this revert, so a gas estimate leaves them out. The caller must add their gas.
    /// @param secrets As for `IHtlc.claim`.
    /// @param payouts A mask of the legs to pay now. The others stay owed, as does one that fails or lacks gas.
    /// @param payoutGas The most gas that each payout may have.
    function claim(JointTerms calldata terms, bytes32[] calldata secrets, uint256 payouts, uint256 payoutGas) external;

    /// @notice Closes a lock in favour of its senders, and pays as `claim` does. Anyone may call.
    /// @param waivers Before the deadline, each crossing recipient's signature of `Waiver(bytes32 lockId)`, in order.
    /// From the deadline on they are not read.
    function refund(JointTerms calldata terms, bytes[] calldata waivers, uint256 payouts, uint256 payoutGas) external;

    /// @notice Pays an owed leg with all the gas, or reverts. Anyone may send it to its owner, who is the recipient
    /// after a claim and the sender after a refund. Only the owner may send it elsewhere.
    function withdraw(JointTerms calldata terms, uint256 index, address to) external;

    function idOf(JointTerms calldata terms) external view returns (bytes32);

    function stateOf(bytes32 id) external view returns (State);

    function statesOf(bytes32[] calldata ids) external view returns (State[] memory);

    /// @return A mask of the legs that a closed lock has not paid yet.
    function owedOf(bytes32 id) external view returns (uint256);
}
