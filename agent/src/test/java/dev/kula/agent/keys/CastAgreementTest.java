package dev.kula.agent.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.SeatFixture;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds keys and signatures to Foundry's cast, which shares no code with Kula. */
class CastAgreementTest {
    @TempDir
    Path folder;

    private static String cast(String... arguments) throws IOException, InterruptedException {
        Path packages = Path.of(System.getProperty("kula.root"), "contracts", "node_modules", "@foundry-rs");
        try (Stream<Path> found = Files.list(packages)) {
            Path cast = found.filter(each -> each.getFileName().toString().startsWith("cast-"))
                    .findFirst()
                    .orElseThrow()
                    .resolve("bin/cast");
            Process process = new ProcessBuilder(Stream.concat(Stream.of(cast.toString()), Stream.of(arguments))
                            .toList())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        }
    }

    @Test
    void itOpensAKeystoreThatCastWrote() throws Exception {
        String said = cast("wallet", "new", folder.toString(), "key", "--unsafe-password", " pass word ");
        String json = Files.readString(folder.resolve("key"));

        assertThat(said).contains(Keystore.open(json, " pass word ").address().toString());
        assertThatThrownBy(() -> Keystore.open(json, "pass word"))
                .hasMessage("the password does not open this keystore");
        assertThatThrownBy(() -> Keystore.open("{}", ""))
                .isInstanceOf(UnreadableKeyException.class)
                .hasMessageContaining("v3 keystore");
    }

    @Test
    void castOpensAKeystoreThatOnlyItsOwnerCanReadAndNothingReplaces() throws Exception {
        WalletPrivateKey key = WalletPrivateKey.generate();
        Path file = folder.resolve("new/key.json");
        Keystore.write(file, key, "secret");

        assertThat(cast("wallet", "address", "--keystore", file.toString(), "--password", "secret"))
                .isEqualTo(key.signer().address().toString());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThatThrownBy(() -> OwnerOnlyFiles.create(file, "")).isInstanceOf(FileAlreadyExistsException.class);
    }

    @Test
    void aPhraseGivesTheAddressesThatWalletsGiveHoweverItIsSpaced() throws Exception {
        String typed = "  " + Devnet.MNEMONIC.replace(" ", " \n").replace("junk", "Junk") + "\r\n";

        assertThat(Mnemonic.account(typed, 7).address())
                .hasToString(cast("wallet", "address", "--mnemonic", Devnet.MNEMONIC, "--mnemonic-index", "7"));
        assertThatThrownBy(() -> Mnemonic.account(Devnet.MNEMONIC.replace("junk", "jnuk"), 0))
                .hasMessage("word 12 is not in the English BIP-39 list");
        assertThatThrownBy(() -> Mnemonic.account(Devnet.MNEMONIC.replace("junk", "test"), 0))
                .hasMessageContaining("checksum");
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {"m/44'/60'/0'/3, two words", "m/44'/1'/2147483647'/1/9, Z", "m/0, #1"})
    void aPassphraseAndAPathGiveTheAddressThatWalletsGive(String path, String passphrase) throws Exception {
        assertThat(Mnemonic.key(Devnet.MNEMONIC, passphrase, DerivationPath.parse(path))
                        .signer()
                        .address())
                .hasToString(cast(
                        "wallet",
                        "address",
                        "--mnemonic",
                        Devnet.MNEMONIC,
                        "--mnemonic-passphrase",
                        passphrase,
                        "--mnemonic-derivation-path",
                        path));
    }

    @Test
    void anAccentInAPassphraseMeansTheSameHoweverItIsComposed() {
        var path = DerivationPath.ofAccount(0);

        assertThat(Mnemonic.key(Devnet.MNEMONIC, "caf\u00e9", path).signer().address())
                .isEqualTo(Mnemonic.key(Devnet.MNEMONIC, "cafe\u0301", path)
                        .signer()
                        .address());
    }

    @Test
    void castSignsAnOfferToTheSameBytes() throws Exception {
        Signer signer = Mnemonic.account(Devnet.MNEMONIC, 0);
        var art = new ChainAsset(
                SeatFixture.CHAIN, AssetKind.ERC721, SeatFixture.KEYS.get(2).address(), BigInteger.TWO.pow(200));
        var offer = new Offer(
                SeatFixture.NETWORK.market(),
                signer.address(),
                List.of(OfferLine.of(ChainAsset.nativeOf(SeatFixture.CHAIN), BigInteger.TEN.pow(18), BigInteger.ONE)
                        .withMin(BigInteger.TWO)),
                List.of(
                        OfferLine.of(art, BigInteger.ONE, BigInteger.TEN),
                        new OfferLine(
                                new RelayAsset("%r"), BigInteger.ZERO, BigInteger.TEN, BigInteger.TWO, BigInteger.TEN)),
                BigInteger.ONE,
                OfferLine.UNLIMITED,
                List.of(
                        SeatFixture.KEYS.get(0).address(),
                        SeatFixture.KEYS.get(1).address()),
                3,
                SeatFixture.NOW,
                SeatFixture.DELTA,
                Duration.ofHours(1),
                Bytes32.keccak256("salt"));
        Map<String, Object> typedData = Map.of(
                "domain",
                Map.of("name", "Kula", "version", "1"),
                "primaryType",
                "Offer",
                "message",
                offer,
                "types",
                Map.of(
                        "EIP712Domain", fields("string name", "string version"),
                        "Line", fields("string asset", "uint256 min", "uint256 max", "uint256 worth", "uint256 weight"),
                        "Offer",
                                fields(
                                        "bytes32 market",
                                        "address owner",
                                        "Line[] give",
                                        "Line[] want",
                                        "uint256 minWorth",
                                        "uint256 maxWorth",
                                        "address[] counterparties",
                                        "uint32 priority",
                                        "uint64 expiry",
                                        "uint32 reactionTime",
                                        "uint32 maxLockup",
                                        "bytes32 salt")));

        assertThat(cast("wallet", "sign", "--data", Json.write(typedData), "--mnemonic", Devnet.MNEMONIC))
                .isEqualTo(offer.signedBy(signer).signature().hex());
    }

    private static List<Map<String, String>> fields(String... declarations) {
        return Stream.of(declarations)
                .map(each -> each.split(" ", 2))
                .map(parts -> Map.of("type", parts[0], "name", parts[1]))
                .toList();
    }
}
