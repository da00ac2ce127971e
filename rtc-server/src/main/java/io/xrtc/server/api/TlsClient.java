package io.xrtc.server.api;

import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The client's side of TLS. It gives out a socket only once the server has proved who it is. */
final class TlsClient {
    private TlsClient() {}

    /**
     * Shakes hands over a connection.
     *
     * @param authorities the certificates to trust; if there are none, those that Java trusts
     * @throws IOException with one line for the user
     */
    static Socket secure(Socket connection, ApiAddress server, List<X509Certificate> authorities) throws IOException {
        try {
            var socket = (SSLSocket) context(authorities)
                    .getSocketFactory()
                    .createSocket(connection, server.host(), server.port(), true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            socket.setSSLParameters(parameters);
            socket.startHandshake();
            // Java does not check the dates of a certificate that is itself trusted, as a self-signed one is.
            ((X509Certificate) socket.getSession().getPeerCertificates()[0]).checkValidity();
            return socket;
        } catch (IOException | GeneralSecurityException e) {
            throw new IOException(explain(e, server), e);
        }
    }

    private static SSLContext context(List<X509Certificate> authorities) throws GeneralSecurityException, IOException {
        KeyStore trusted = null;
        if (!authorities.isEmpty()) {
            trusted = KeyStore.getInstance("JKS");
            trusted.load(null, null);
            for (X509Certificate authority : authorities) {
                trusted.setCertificateEntry(Integer.toString(trusted.size()), authority);
            }
        }
        var trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    private static String explain(Exception failure, ApiAddress server) {
        String certificate = "the certificate of " + server;
        Throwable expired = cause(failure, CertificateExpiredException.class);
        Throwable early = cause(failure, CertificateNotYetValidException.class);
        Throwable invalid = cause(failure, CertPathValidatorException.class);
        Throwable refused = cause(failure, CertificateException.class);
        String reason = String.valueOf((refused == null ? failure : refused).getMessage());
        if (expired != null) {
            return certificate + " has expired (" + expired.getMessage() + "); renew it, and reload the server";
        } else if (early != null) {
            return certificate + " is not valid yet (" + early.getMessage() + "); check the clocks";
        } else if (invalid != null || cause(failure, CertPathBuilderException.class) != null) {
            return certificate + " is not trusted" + (invalid == null ? "" : " (" + invalid.getMessage() + ")")
                    + "; name the certificate of its CA with --ca-file";
        } else if (refused != null) {
            // Java has no exception of its own for a wrong name.
            return reason.startsWith("No subject alternative") || reason.startsWith("No name matching")
                    ? certificate + " is not for " + server.host() + "; give --api a name in its subjectAltName"
                    : certificate + " is refused: " + reason;
        } else if (reason.contains("nrecognized")) {
            return "what listens at " + server.authority()
                    + " does not speak TLS; set tls-certificate and tls-key in its [api], or leave https:// out";
        }
        return "the TLS handshake with " + server + " failed: "
                + (failure instanceof SocketTimeoutException ? "there was no answer" : reason);
    }

    private static @Nullable Throwable cause(Throwable failure, Class<?> type) {
        Throwable cause = failure;
        while (cause != null && !type.isInstance(cause)) {
            cause = cause.getCause();
        }
        return cause;
    }
}
