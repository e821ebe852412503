package dev.kula.agent.client;

import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;

/** Says why TLS to the coordinator failed, and what to do. It never quotes the certificate, which is outside text. */
final class TlsFailure {
    private TlsFailure() {}

    static String explain(Throwable failure) {
        String explanation = "it agreed on no TLS connection; does it serve plain http://?";
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateExpiredException || cause instanceof CertificateNotYetValidException) {
                return "its certificate has expired, or this computer's clock is wrong";
            }
            if (cause instanceof CertificateException) {
                // Java reports a wrong host name with this very class, and an unknown issuer with a subclass.
                explanation = cause.getClass() == CertificateException.class
                        ? "its certificate is for another host name"
                        : "its certificate is not trusted; if it is a private one, get it from the operator and"
                                + " give it as --ca-cert FILE";
            }
        }
        return explanation;
    }
}
