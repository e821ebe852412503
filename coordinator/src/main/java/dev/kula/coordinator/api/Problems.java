package dev.kula.coordinator.api;

import dev.kula.chain.ChainException;
import dev.kula.coordinator.door.Door;
import dev.kula.coordinator.metrics.Metrics;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.StorageException;
import dev.kula.protocol.json.Json;
import io.vertx.core.http.HttpClosedException;
import io.vertx.ext.web.RoutingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure with an RFC 9457 problem. */
final class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    private Problems() {}

    record Problem(String type, String title, int status, String detail) {}

    static void answer(RoutingContext context, int status, Metrics metrics) {
        if (context.response().ended() || context.response().closed()) {
            return;
        }
        Refusal refusal = explain(context, status);
        ProblemType type = refusal.type();
        metrics.refused(type);
        if (type == ProblemType.RATE_LIMITED || type == ProblemType.BUSY) {
            context.response().putHeader("Retry-After", "1");
        }
        Door.answer(
                context,
                type.status(),
                "application/problem+json",
                Json.write(new Problem(type.uri(), type.title(), type.status(), String.valueOf(refusal.getMessage()))));
    }

    private static Refusal explain(RoutingContext context, int status) {
        Throwable failure = context.failure();
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof StorageException) {
            LOG.warn("a request failed: {}", failure.getMessage());
            return new Refusal(ProblemType.UNAVAILABLE, StorageException.IN_PUBLIC + "; try again later");
        }
        if (failure instanceof ChainException) {
            return new Refusal(ProblemType.UNAVAILABLE, failure.getMessage() + "; try again later");
        }
        if (failure instanceof HttpClosedException) {
            return new Refusal(ProblemType.MALFORMED, "the request was cut short");
        }
        String route = context.request().method() + " " + context.request().path();
        return switch (status) {
            case 400 -> new Refusal(ProblemType.MALFORMED, "the request's address or headers cannot be read");
            case 404 -> new Refusal(ProblemType.NOT_FOUND, "there is no route " + route);
            case 405 -> new Refusal(ProblemType.METHOD_NOT_ALLOWED, "there is no route " + route);
            case 413 -> new Refusal(ProblemType.TOO_LARGE, "a request is at most 1 MiB");
            default -> {
                LOG.error("a request failed with status {}", status, failure);
                yield new Refusal(ProblemType.INTERNAL, "the cause is in the coordinator's log");
            }
        };
    }
}
