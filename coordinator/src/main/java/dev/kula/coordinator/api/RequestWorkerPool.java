package dev.kula.coordinator.api;

import dev.kula.coordinator.limits.ConnectionLimiter;
import dev.kula.coordinator.limits.MessageBacklogLimiter;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.protocol.json.Json;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Runs each route's handler off the event loop, and refuses a request at once if too many wait. */
final class RequestWorkerPool {
    private final OpenApiDocument contract;
    private final MessageBacklogLimiter backlog = new MessageBacklogLimiter();

    RequestWorkerPool(OpenApiDocument contract) {
        this.contract = contract;
    }

    void serve(Route route, Function<ApiRequest, ApiResponse> handler) {
        serveLater(route, request -> CompletableFuture.completedStage(handler.apply(request)));
    }

    /** Serves a route whose handler returns before its response is ready, which frees the worker. */
    void serveLater(Route route, Function<ApiRequest, CompletionStage<ApiResponse>> handler) {
        OpenApiOperation operation =
                contract.operation(route.methods().iterator().next().name(), Objects.requireNonNull(route.getPath()));
        route.handler(context -> {
            int size = Math.max(0, context.body().length());
            if (!backlog.enter(size)) {
                throw new RequestRefusedException(ProblemType.BUSY, "too many requests are waiting; try again shortly");
            }
            Context loop = context.vertx().getOrCreateContext();
            loop.executeBlocking(
                            () -> handler.apply(new ApiRequest(context, operation))
                                    .thenApply(Written::of),
                            false)
                    .compose(answer -> Future.fromCompletionStage(answer, loop))
                    .onComplete(done -> backlog.leave(size))
                    .onSuccess(
                            reply -> ConnectionLimiter.answer(context, reply.status(), reply.type(), reply.content()))
                    .onFailure(failure -> fail(context, failure));
        });
    }

    private static void fail(RoutingContext context, Throwable failure) {
        context.fail(
                failure instanceof CompletionException
                        ? Objects.requireNonNullElse(failure.getCause(), failure)
                        : failure);
    }

    private record Written(int status, String type, String content) {
        static Written of(ApiResponse reply) {
            return reply.body() instanceof ApiResponse.Text text
                    ? new Written(reply.status(), text.type(), text.content())
                    : new Written(reply.status(), "application/json", Json.write(reply.body()));
        }
    }
}
