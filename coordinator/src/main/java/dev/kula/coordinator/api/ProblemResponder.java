package dev.kula.coordinator.api;

import dev.kula.chain.ChainException;
import dev.kula.coordinator.limits.ConnectionLimiter;
import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.StorageException;
import dev.kula.protocol.json.Json;
import io.vertx.core.http.HttpClosedException;
import io.vertx.ext.web.RoutingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure with an RFC 9457 problem. */
final class ProblemResponder {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemResponder.class);

    private ProblemResponder() {}

    record Problem(String type, String title, int status, String detail) {}

    static void answer(RoutingContext context, int status, Metrics metrics) {
        if (context.response().ended() || context.response().closed()) {
            return;
        }
        RequestRefusedException refusal = explain(context, status);
        ProblemType type = refusal.type();
        metrics.refused(type);
        if (type == ProblemType.RATE_LIMITED || type == ProblemType.BUSY) {
            context.response().putHeader("Retry-After", "1");
        }
        ConnectionLimiter.answer(
                context,
                type.status(),
                "application/problem+json",
                Json.write(new Problem(type.uri(), type.title(), type.status(), String.valueOf(refusal.getMessage()))));
    }

    private static RequestRefusedException explain(RoutingContext context, int status) {
        Throwable failure = context.failure();
        if (failure instanceof RequestRefusedException refusal) {
            return refusal;
        }
        if (failure instanceof StorageException) {
            LOG.warn("a request failed: {}", failure.getMessage());
            return new RequestRefusedException(
                    ProblemType.UNAVAILABLE, StorageException.IN_PUBLIC + "; try again later");
        }
        if (failure instanceof ChainException) {
            return new RequestRefusedException(ProblemType.UNAVAILABLE, failure.getMessage() + "; try again later");
        }
        if (failure instanceof HttpClosedException) {
            return new RequestRefusedException(ProblemType.MALFORMED, "the request was cut short");
        }
        String route = context.request().method() + " " + context.request().path();
        return switch (status) {
            case 400 ->
                new RequestRefusedException(ProblemType.MALFORMED, "the request's address or headers cannot be read");
            case 404 -> new RequestRefusedException(ProblemType.NOT_FOUND, "there is no route " + route);
            case 405 -> new RequestRefusedException(ProblemType.METHOD_NOT_ALLOWED, "there is no route " + route);
            case 413 -> new RequestRefusedException(ProblemType.TOO_LARGE, "a request is at most 1 MiB");
            default -> {
                LOG.error("a request failed with status {}", status, failure);
                yield new RequestRefusedException(ProblemType.INTERNAL, "the cause is in the coordinator's log");
            }
        };
    }
}
