/** Where a wallet's key comes from: a v3 keystore or a BIP-39 phrase. */
@NullMarked
package dev.kula.agent.keys;

import org.jspecify.annotations.NullMarked;
