/**
 * Protects the coordinator from slow and flooding clients, with rate limits and bounds on connections, bytes and queued
 * work.
 */
@NullMarked
package dev.kula.coordinator.limits;

import org.jspecify.annotations.NullMarked;
