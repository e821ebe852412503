// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

enum Kind {
    Native,
    Erc20,
    Erc721,
    Erc1155
}

enum State {
    None,
    Locked,
    Claimed,
    Refunded
}

/// @notice What one lock holds, for whom and until when. The lock's id is `keccak256(abi.encode(terms))`.
struct Terms {
    address sender;
    address recipient;
    Kind kind;
    address token;
    uint256 tokenId;
    uint256 amount;
    bytes32 hashlock;
    uint64 deadline;
    uint16 leg;
}

/// @notice Hashed timelocks for ether, ERC-20, ERC-721 and ERC-1155, with no owner, upgrade or fee.
/// @dev A token is trusted with the locks in that token and nothing else. Its balances must change only by
/// transfers, a transfer must take no more than its amount from the sender, and it must follow one standard.
/// An ERC-20 may return nothing, pause, block addresses or call back.
///
/// An ERC-721 or ERC-1155 needs no approval: its sender locks it by calling the token's `safeTransferFrom`
/// to this contract, with `abi.encode(terms, swapId)` as data.
interface IHtlc {
    event Locked(
        address indexed sender,
        address indexed recipient,
        bytes32 indexed hashlock,
        bytes32 id,
        bytes32 swapId,
        Kind kind,
        address token,
        uint256 tokenId,
        uint256 amount,
        uint64 deadline,
        uint16 leg
    );
    /// @notice Emitted once by every call that claims anything.
    event Revealed(bytes32 indexed hashlock, bytes32[] secrets);
    event Claimed(bytes32 indexed id);
    event Refunded(bytes32 indexed id, bool waived);
    /// @notice The lock is closed but its payout failed, so it waits for `owner` to withdraw it.
    event Owed(bytes32 indexed id, address indexed owner);
    event Withdrawn(bytes32 indexed id, address to);

    error NotSender(address caller, address sender);
    error BadRecipient(address recipient);
    /// @notice The amount is zero, or a field has a value that means nothing for the kind.
    error BadAsset(Kind kind, address token, uint256 tokenId, uint256 amount);
    /// @notice Ether and ERC-20 lock through `lock`; ERC-721 and ERC-1155 through their own transfer.
    error WrongKind(Kind kind);
    error WrongValue(uint256 sent, uint256 expected);
    /// @notice The token transfer is not the one that its data describes.
    error TransferDiffersFromTerms();
    error ShortDelivery(uint256 delivered, uint256 amount);
    error IdUsed(bytes32 id);
    error NotLocked(bytes32 id, State state);
    error DeadlinePassed(uint64 deadline);
    error DeadlineNotReached(uint64 deadline);
    error BadSecretCount(uint256 count);
    error WrongSecrets(bytes32 hashlock);
    error BadWaiver(bytes32 id);
    error LengthsDiffer(uint256 terms, uint256 waivers);
    /// @notice A payout failed with less than its gas allowance. Send the transaction again with more gas.
    error PayoutStarved(bytes32 id);
    error PayoutFailed();
    error NotOwed(bytes32 id);
    error NotOwner(address caller, address owner);
    error NotSelf(address caller);

    /// @notice Locks the caller's ether or ERC-20.
    /// @param swapId A label for the log, by which a swap's locks can be found. Nothing checks it.
    function lock(Terms calldata terms, bytes32 swapId) external payable;

    /// @notice Pays a lock to its recipient, before its deadline. Anyone may call.
    /// @param secrets 1 to 64 secrets, with `hashlock == sha256(sha256(secrets[0]) || sha256(secrets[1]) || ...)`.
    function claim(Terms calldata terms, bytes32[] calldata secrets) external;

    /// @notice Claims locks that share a hashlock, skipping those that are not locked or past their deadline.
    function claimBatch(Terms[] calldata terms, bytes32[] calldata secrets) external;

    /// @notice Pays a lock back to its sender: from its deadline on, or at once with a waiver. Anyone may call.
    /// @param waiver Empty, or the recipient's EIP-712 signature (r, s, v) of `Waiver(bytes32 lockId)`.
    function refund(Terms calldata terms, bytes calldata waiver) external;

    /// @notice Refunds locks, skipping those that are not locked, or neither waived nor at their deadline.
    function refundBatch(Terms[] calldata terms, bytes[] calldata waivers) external;

    /// @notice Sends a payout that failed to any address, with no limit on gas. Only its owner may call.
    function withdraw(Terms calldata terms, address to) external;

    function stateOf(bytes32 id) external view returns (State);

    function statesOf(bytes32[] calldata ids) external view returns (State[] memory);

    function isOwed(bytes32 id) external view returns (bool);
}
