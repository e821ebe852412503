/** Carries agents' words to the chair and back, whichever coordinator an agent is connected to. A letter may be lost, but only with a mailbox or a chair, and a roll call then has everything said again. */
@NullMarked
package dev.kula.coordinator.cluster;

import org.jspecify.annotations.NullMarked;
