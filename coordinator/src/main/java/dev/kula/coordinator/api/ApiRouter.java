package dev.kula.coordinator.api;

import dev.kula.coordinator.explorer.ExplorerPages;
import dev.kula.coordinator.explorer.ExplorerSearch;
import dev.kula.coordinator.explorer.ReceiptLookup;
import dev.kula.coordinator.limits.ConnectionLimiter;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.util.List;

/** Maps each route to its handler. Handlers run on worker threads. */
public record ApiRouter(
        OfferRoutes offers,
        SwapRoutes swaps,
        BookRoutes book,
        MarketRoutes market,
        ExplorerSearch search,
        ReceiptLookup receipts,
        Handler<RoutingContext> stream) {
    private static final String V1 = "/api/v1";

    Router router(Vertx vertx, ConnectionLimiter limiter, OpenApiDocument contract) {
        Router router = Router.router(vertx);
        var workers = new RequestWorkerPool(contract);
        router.route().handler(limiter::check);
        router.get(V1 + "/stream").handler(stream);
        workers.serveLater(withBody(router.post(V1 + "/offers")), offers::post);
        workers.serve(withBody(router.delete(V1 + "/offers/:id")), offers::delete);
        workers.serve(router.get(V1 + "/offers"), offers::list);
        workers.serve(router.get(V1 + "/offers/:id"), offers::get);
        workers.serve(router.get(V1 + "/swaps"), swaps::list);
        workers.serve(router.get(V1 + "/swaps/:id"), swaps::get);
        workers.serve(router.get(V1 + "/locks/:id"), swaps::lock);
        workers.serveLater(router.get(V1 + "/book"), book::book);
        workers.serveLater(router.get(V1 + "/quote"), book::quote);
        workers.serveLater(router.get(V1 + "/rings"), book::rings);
        workers.serveLater(router.get(V1 + "/trades"), book::trades);
        workers.serve(router.get(V1 + "/ids/:prefix"), market::ids);
        workers.serve(router.get(V1 + "/rounds"), market::rounds);
        workers.serve(router.get(V1 + "/assets"), request -> market.assets());
        workers.serve(router.get(V1 + "/network"), request -> market.describe());
        workers.serve(router.get(V1 + "/bonds"), market::bonds);
        workers.serve(router.get(V1 + "/openapi.json"), request -> contract.reply());
        workers.serve(router.get("/metrics"), request -> market.scrape());
        workers.serve(router.get("/health"), request -> market.health());
        workers.serve(
                router.get("/explorer/ids/:prefix"), request -> ApiResponse.ok(search.startingWith(request.prefix())));
        workers.serve(router.get("/explorer/find/:id"), request -> ApiResponse.ok(search.find(request.id())));
        workers.serve(router.get("/explorer/transactions/:id"), request -> ApiResponse.ok(receipts.of(request.id())));
        ExplorerPages.mount(router);
        // Vert.x reports a body that is cut short as a failure with status 200.
        for (int status : List.of(200, 400, 404, 405, 413, 500)) {
            router.errorHandler(status, context -> ProblemResponder.answer(context, status, market.metrics()));
        }
        return router;
    }

    /** The body is read as JSON whatever its Content-Type. curl labels it a form, which Vert.x would try to decode. */
    private static Route withBody(Route route) {
        BodyHandler body = BodyHandler.create(false).setBodyLimit(ApiServer.LARGEST_MESSAGE);
        return route.handler(context -> {
            context.request().headers().remove("Content-Type");
            body.handle(context);
        });
    }
}
