package dev.kula.chain;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;

/** The transaction that caused an event. */
public record SourceTransaction(ChainId chain, long block, Bytes32 transaction) {}
