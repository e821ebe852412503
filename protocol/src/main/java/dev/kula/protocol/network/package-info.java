/** The network file: which market, chains, contracts and assets a party has chosen to believe in. */
@NullMarked
package dev.kula.protocol.network;

import org.jspecify.annotations.NullMarked;
