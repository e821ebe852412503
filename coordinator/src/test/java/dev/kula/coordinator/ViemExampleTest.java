package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViemExampleTest extends OnDevnet {
    private static final Path EXAMPLE = Path.of(System.getProperty("kula.root"), "examples", "viem");
    private static final Address FIRST_ACCOUNT = Address.parse("0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266");

    @TempDir
    Path folder;

    @Test
    void anOfferSignedWithViemIsTakenUnderTheIdThatViemComputes() throws Exception {
        devnet.mint(Map.of(FIRST_ACCOUNT, List.of(new Amount(x, BigInteger.TEN))));
        NetworkConfig listed = network.withCoordinator(address())
                .withAssets(List.of(AssetListing.of("X", x, 0, null), AssetListing.of("Y", y, 2, null)));
        Path file = Files.writeString(folder.resolve("network.json"), Json.write(listed));
        Path phrase = Files.writeString(folder.resolve("phrase"), Devnet.MNEMONIC + "\n");
        if (!Files.exists(EXAMPLE.resolve("node_modules/.package-lock.json"))) {
            run("npm", "ci");
        }
        run("node", "node_modules/typescript/bin/tsc", "--noCheck");

        String id = run("node", "target/post-offer.js", file.toString(), phrase.toString(), "10", "X", "2.5", "Y");

        Offer offer = Json.read(get("/offers/" + id).path("offer").toString(), Offer.class);
        assertThat(offer.owner()).isEqualTo(FIRST_ACCOUNT);
        assertThat(offer.give()).containsExactly(OfferLine.of(x, BigInteger.TEN, BigInteger.valueOf(250)));
        assertThat(offer.want()).containsExactly(OfferLine.of(y, OfferLine.UNLIMITED, BigInteger.TEN));
    }

    private String run(String... command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .directory(EXAMPLE.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("%s ends", List.of(command))
                    .isTrue();
            assertThat(process.exitValue())
                    .as("%s%s", Files.readString(out), Files.readString(err))
                    .isZero();
            return Files.readString(out).strip();
        } finally {
            process.destroyForcibly();
        }
    }
}
