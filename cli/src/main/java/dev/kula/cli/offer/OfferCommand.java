package dev.kula.cli.offer;

import picocli.CommandLine.Command;

/** {@code kula offer}. */
@Command(
        description = "Add, list or cancel a wallet's offers, or take another's.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {OfferAddCommand.class, OfferTakeCommand.class, OfferListCommand.class, OfferCancelCommand.class})
public final class OfferCommand {}
