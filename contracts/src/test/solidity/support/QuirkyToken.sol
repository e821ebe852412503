// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

/// @notice An ERC-20 with a switch for each way in which real tokens stray from the standard.
contract QuirkyToken {
    enum Reply {
        True,
        Nothing,
        FalseAfterMoving,
        FalseAfterMovingHalf,
        FalseWithoutMoving
    }

    mapping(address owner => uint256) public balanceOf;
    Reply public reply;
    bool public paused;
    uint256 public fee;
    uint256 public gasToBurn;
    bytes public callback;
    bytes public callbackFailure;

    error Paused();

    function mint(address owner, uint256 amount) external {
        balanceOf[owner] += amount;
    }

    function setReply(Reply reply_) external {
        reply = reply_;
    }

    function setPaused(bool paused_) external {
        paused = paused_;
    }

    function setFee(uint256 fee_) external {
        fee = fee_;
    }

    function setGasToBurn(uint256 gasToBurn_) external {
        gasToBurn = gasToBurn_;
    }

    /// @notice Each transfer calls its caller back with `data`, and keeps the error that it gets.
    function callBackWith(bytes calldata data) external {
        callback = data;
    }

    /// @notice Everyone has approved everyone.
    function allowance(address, address) external pure returns (uint256) {
        return type(uint256).max;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        return _move(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        return _move(from, to, amount);
    }

    function _move(address from, address to, uint256 amount) private returns (bool) {
        if (paused) revert Paused();
        if (reply == Reply.FalseWithoutMoving) return false;
        if (reply == Reply.FalseAfterMovingHalf) amount /= 2;
        for (uint256 start = gasleft(); start - gasleft() < gasToBurn;) {}
        if (callback.length > 0) {
            (bool ok, bytes memory failure) = msg.sender.call(callback);
            callbackFailure = ok ? bytes("") : failure;
        }
        balanceOf[from] -= amount;
        balanceOf[to] += amount > fee ? amount - fee : 0;
        if (reply == Reply.Nothing) {
            assembly {
                return(0, 0)
            }
        }
        return reply == Reply.True;
    }
}
