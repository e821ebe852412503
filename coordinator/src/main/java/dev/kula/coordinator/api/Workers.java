package dev.kula.coordinator.api;

import dev.kula.coordinator.door.Backlog;
import dev.kula.coordinator.door.Door;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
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
final class Workers {
    private final OpenApi contract;
    private final Backlog backlog = new Backlog();

    Workers(OpenApi contract) {
        this.contract = contract;
    }

    void serve(Route route, Function<Request, Reply> handler) {
        serveLater(route, request -> CompletableFuture.completedStage(handler.apply(request)));
    }

    /** For a handler that frees its worker before it has the answer. */
    void serveLater(Route route, Function<Request, CompletionStage<Reply>> handler) {
        Operation operation =
                contract.operation(route.methods().iterator().next().name(), Objects.requireNonNull(route.getPath()));
        route.handler(context -> {
            int size = Math.max(0, context.body().length());
            if (!backlog.enter(size)) {
                throw new Refusal(ProblemType.BUSY, "too many requests are waiting; try again shortly");
            }
            Context loop = context.vertx().getOrCreateContext();
            loop.executeBlocking(
                            () -> handler.apply(new Request(context, operation)).thenApply(Written::of), false)
                    .compose(answer -> Future.fromCompletionStage(answer, loop))
                    .onComplete(done -> backlog.leave(size))
                    .onSuccess(reply -> Door.answer(context, reply.status(), reply.type(), reply.content()))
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
        static Written of(Reply reply) {
            return reply.body() instanceof Reply.Text text
                    ? new Written(reply.status(), text.type(), text.content())
                    : new Written(reply.status(), "application/json", Json.write(reply.body()));
        }
    }
}
