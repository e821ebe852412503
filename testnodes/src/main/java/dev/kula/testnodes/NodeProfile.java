package dev.kula.testnodes;

/** How one kind of node differs from anvil. */
public interface NodeProfile {
    /** Answers a call, by itself or through the node behind the proxy. */
    RpcAnswer answer(RpcCall call, UpstreamNode node);
}
