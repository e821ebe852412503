// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

/// @notice A contract that behaves in a chosen way when it is sent ether or an NFT.
contract QuirkyAccount {
    enum Manner {
        Accept,
        Reject,
        BurnAllGas,
        RevertAtLength,
        CallBack
    }

    Manner private _manner;
    address private _target;
    bytes private _callback;
    bytes4 public callbackFailure;

    error Rejected();

    constructor(Manner manner) {
        _manner = manner;
    }

    fallback(bytes calldata) external payable returns (bytes memory) {
        _react();
        return abi.encode(msg.sig);
    }

    receive() external payable {
        _react();
    }

    function behave(Manner manner) external {
        _manner = manner;
    }

    function callBackWith(address target, bytes calldata data) external {
        (_manner, _target, _callback) = (Manner.CallBack, target, data);
    }

    function _react() private {
        if (_manner == Manner.Reject) revert Rejected();
        while (_manner == Manner.BurnAllGas) {}
        if (_manner == Manner.RevertAtLength) {
            assembly {
                revert(0, 250000)
            }
        }
        if (_manner == Manner.CallBack) {
            (, bytes memory failure) = _target.call(_callback);
            callbackFailure = bytes4(failure);
        }
    }
}
