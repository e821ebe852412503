package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The system's Chromium, with nothing downloaded and no host but loopback within its reach. */
final class HeadlessChromium implements AutoCloseable {
    private final Playwright playwright;
    private final Browser browser;

    HeadlessChromium() {
        Optional<Path> program = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        need(program.isPresent(), "there is no chromium on the PATH");
        need(
                HeadlessChromium.class.getResource("/com/microsoft/playwright/impl/driver/jar/DriverJar.class") != null,
                "Playwright's driver comes only with -Pbrowser");
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(program.orElseThrow())
                        .setArgs(List.of(
                                "--disable-background-networking",
                                "--no-proxy-server",
                                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
    }

    private static void need(boolean present, String otherwise) {
        if ("true".equals(System.getenv("CI"))) {
            assertThat(present).as(otherwise).isTrue();
        }
        assumeTrue(present, otherwise);
    }

    /** Script errors, breaches of the security policy and requests to anyone else go to the faults. */
    Page open(URI address, List<String> faults) {
        Page page = browser.newPage(new Browser.NewPageOptions().setViewportSize(1100, 900));
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error")) {
                faults.add(message.text());
            }
        });
        page.onRequest(request -> {
            if (!request.url().startsWith(address.toString())) {
                faults.add(request.url());
            }
        });
        assertThat(page.navigate(address.toString()).headerValue("Content-Security-Policy"))
                .startsWith("default-src 'none'; script-src 'self';");
        return page;
    }

    @Override
    public void close() {
        playwright.close();
    }
}
