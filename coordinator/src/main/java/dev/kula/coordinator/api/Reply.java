package dev.kula.coordinator.api;

/** A status, and a value to send as JSON. */
record Reply(int status, Object body) {

    static Reply ok(Object body) {
        return new Reply(200, body);
    }
}
