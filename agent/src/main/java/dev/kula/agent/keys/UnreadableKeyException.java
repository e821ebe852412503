package dev.kula.agent.keys;

/** A keystore, password or phrase that gives no key. The message never quotes any of them. */
public final class UnreadableKeyException extends RuntimeException {
    UnreadableKeyException(String message) {
        super(message);
    }
}
