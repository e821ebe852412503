package dev.kula.cli.doctor;

import dev.kula.chain.SetupCheckResult;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the checks found, for people and for programs. */
record DoctorReport(List<SubjectChecks> sections) {
    /** The findings about one node, the wallet or the coordinator. */
    record SubjectChecks(String subject, List<SetupCheckResult> findings) {}

    long count(SetupCheckResult.Status status) {
        return sections.stream()
                .flatMap(section -> section.findings().stream())
                .filter(finding -> finding.status() == status)
                .count();
    }

    boolean isSound() {
        return count(SetupCheckResult.Status.FAILED) == 0;
    }

    Map<String, Object> document() {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("ok", isSound());
        document.put(
                "checks",
                sections.stream()
                        .flatMap(section -> section.findings().stream().map(each -> document(section.subject(), each)))
                        .toList());
        return document;
    }

    private static Map<String, @Nullable Object> document(String subject, SetupCheckResult finding) {
        Map<String, @Nullable Object> check = new LinkedHashMap<>();
        check.put("subject", subject);
        check.put("check", finding.check());
        check.put("status", statusOf(finding));
        check.put("detail", finding.detail());
        check.put("mend", finding.remedy().isEmpty() ? null : finding.remedy());
        return check;
    }

    void print(PrintWriter out) {
        for (SubjectChecks section : sections) {
            out.println(DisplayText.safe(section.subject()));
            TextTable table = new TextTable();
            for (SetupCheckResult finding : section.findings()) {
                table.add(statusOf(finding), finding.check(), finding.detail());
                if (!finding.remedy().isEmpty()) {
                    table.add("", "", "to mend: " + finding.remedy());
                }
            }
            table.print(out, "  ");
            out.println();
        }
        out.println(count(SetupCheckResult.Status.OK) + " passed, " + count(SetupCheckResult.Status.WARNING)
                + " warned, " + count(SetupCheckResult.Status.FAILED) + " failed.");
    }

    private static String statusOf(SetupCheckResult finding) {
        return finding.status().name().toLowerCase(Locale.ROOT);
    }
}
