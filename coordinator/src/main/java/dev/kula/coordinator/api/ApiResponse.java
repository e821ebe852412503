package dev.kula.coordinator.api;

/** A status, and a value to send as JSON unless it is {@link Text}. */
record ApiResponse(int status, Object body) {

    record Text(String type, String content) {}

    static ApiResponse ok(Object body) {
        return new ApiResponse(200, body);
    }
}
