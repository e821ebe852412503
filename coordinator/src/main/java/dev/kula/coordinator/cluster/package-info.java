/**
 * Carries messages between agents and the primary, whichever coordinator an agent is connected to. A message is lost
 * only if a coordinator or its database session dies. Agents then resend.
 */
@NullMarked
package dev.kula.coordinator.cluster;

import org.jspecify.annotations.NullMarked;
