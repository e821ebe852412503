/** The network file: which market, chains, contracts and assets a party has chosen to trust. */
@NullMarked
package dev.kula.protocol.network;

import org.jspecify.annotations.NullMarked;
