package dev.kula.coordinator.api;

import dev.kula.protocol.Require;
import dev.kula.protocol.network.TrustedCertificates;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.impl.KeyStoreHelper;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;

/** The certificate chain and private key with which the coordinator serves TLS. */
public final class TlsIdentity {
    private final PemKeyCertOptions options;

    /**
     * Takes both as PEM text, with the server's own certificate first.
     *
     * @throws IllegalArgumentException if either cannot be read, or they do not belong together
     */
    public TlsIdentity(String certificates, String key) {
        X509Certificate own =
                TrustedCertificates.parse(certificates).certificates().getFirst();
        Require.that(!key.contains("ENCRYPTED"), "the key has a password; remove that with openssl pkey");
        Require.that(key.contains("PRIVATE KEY-----"), "expected a PEM key, from -----BEGIN PRIVATE KEY----- on");
        options = new PemKeyCertOptions()
                .setCertValue(Buffer.buffer(certificates))
                .setKeyValue(Buffer.buffer(key));
        Require.that(isKeyOf(own), "the key is not that of the first certificate");
    }

    /** With the wrong key the server would start, and then fail every handshake. */
    private boolean isKeyOf(X509Certificate certificate) {
        try {
            // Vert.x needs an instance only to read files, and gives a store of PEM text this fixed password.
            KeyStore store = options.loadKeyStore(null);
            var key = (PrivateKey)
                    store.getKey(store.aliases().nextElement(), KeyStoreHelper.DUMMY_PASSWORD.toCharArray());
            var proof = Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
            proof.initSign(key);
            byte[] signature = proof.sign();
            proof.initVerify(certificate.getPublicKey());
            return proof.verify(signature);
        } catch (InvalidKeyException | SignatureException ofAnotherKind) {
            return false;
        } catch (Exception e) {
            throw new IllegalArgumentException("the key is no RSA or EC key of the certificate's kind", e);
        }
    }

    PemKeyCertOptions options() {
        return options;
    }
}
