package dev.kula.cli.rescue;

import dev.kula.agent.rescue.RescueAction;
import dev.kula.agent.rescue.RescueReport;
import dev.kula.agent.rescue.RescueRequest;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Puts a finding into a line of text, or into JSON. */
record RescueFindingFormatter(AssetCatalog catalog, RescueRequest request) {

    String line(RescueAction finding) {
        LockTerms lock = finding.terms();
        String state = switch (finding.status()) {
            case WAITING ->
                finding.act() == RescueAction.Act.CLAIM
                        ? "waits for a claim to publish the secrets, which must happen before " + lock.deadline()
                        : "must wait until " + lock.deadline()
                                + (Bond.isBond(lock)
                                        ? ", since it is a bond"
                                        : ", and its recipient may claim it first");
            case DUE -> "can be done now";
            case SENT -> "sent, and not yet in a block";
            case DONE -> finding.act() == RescueAction.Act.WITHDRAW ? "done, to " + finding.to() : "done";
            case MISSED -> "too late since " + lock.deadline();
            case SKIPPED -> "skipped as likely junk; --lock with its id insists";
            case NO_GAS -> "needs gas; send some to " + request.payer() + " on that chain";
            case FAILED ->
                finding.act() == RescueAction.Act.WITHDRAW
                        ? "failed; try again later, or --to another address"
                        : "failed; check that " + request.payer() + " has enough gas";
            case NEEDS_OWNER -> "the payout failed; its owner must run kula rescue";
        };
        String place = (lock.isJoint() ? "leg " + lock.leg() + " in joint lock " : "lock ") + lock.id();
        return DisplayText.safe("%s %s (%s on %s): %s"
                .formatted(word(finding.act()), catalog.format(lock.amount()), place, lock.chain(), state));
    }

    static String unsearched(ChainId chain, RescueReport.Unsearched blocks) {
        return "locks made on " + chain + " before block " + blocks.before() + " are unknown: "
                + (blocks.isPruned()
                        ? "its nodes have pruned those logs; add a node that keeps them to find older locks"
                        : "the search had not reached them; --wait searches to the end");
    }

    Map<String, Object> document(RescueAction finding) {
        LockTerms lock = finding.terms();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", lock.id());
        fields.put("leg", lock.leg());
        fields.put("act", word(finding.act()));
        fields.put("status", word(finding.status()));
        fields.put("sender", lock.sender());
        fields.put("recipient", lock.recipient());
        fields.put("asset", lock.amount().asset());
        fields.put("amount", lock.amount().units());
        fields.put("deadline", lock.deadline().getEpochSecond());
        return fields;
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
