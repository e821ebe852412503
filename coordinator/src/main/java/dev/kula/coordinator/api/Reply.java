package dev.kula.coordinator.api;

/** A status, and a value to send as JSON unless it is {@link Text}. */
record Reply(int status, Object body) {

    record Text(String type, String content) {}

    static Reply ok(Object body) {
        return new Reply(200, body);
    }
}
