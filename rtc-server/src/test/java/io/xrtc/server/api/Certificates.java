package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;

/** Keys and certificates as openssl writes them. Each NAME.pem is for the key in NAME.key. */
final class Certificates {
    private static final String SCRIPT = """
            cat >ca.conf <<END
            [ca]
            default_ca = test
            [test]
            database = index
            new_certs_dir = .
            rand_serial = yes
            unique_subject = no
            default_md = sha256
            default_days = 2
            policy = any
            [any]
            commonName = supplied
            [issuer]
            basicConstraints = critical, CA:true
            [server]
            subjectAltName = IP:127.0.0.1, DNS:localhost
            [elsewhere]
            subjectAltName = DNS:rr9.example.net
            END
            : >index
            ec() { openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out $1.key; }
            sign() {
                name=$1 issuer=$2 kind=$3
                shift 3
                [ -f $name.key ] || ec $name
                openssl req -new -key $name.key -subj /CN=$name -out request
                [ $issuer = $name ] && by=-selfsign || by="-cert $issuer.pem"
                openssl ca -batch -config ca.conf -in request $by -keyfile $issuer.key -extensions $kind -out $name.pem "$@"
            }
            openssl genrsa -out rsa.key 2048
            openssl rsa -in rsa.key -traditional -out pkcs1.key
            openssl ecparam -name secp384r1 -genkey -out sec1.key
            openssl genpkey -algorithm ed25519 -out ed25519.key
            sign ca ca issuer
            sign middle ca issuer
            for name in ec rsa pkcs1 sec1 ed25519; do sign $name ca server; done
            sign chain middle server
            cat middle.pem >>chain.pem
            cat ec.key ec.pem | sed 's/$/\\r/' | tee both.key >both.pem
            sign own own server
            sign elsewhere ca elsewhere
            sign expired ca server -startdate 20200101000000Z -enddate 20200102000000Z
            sign own-expired own-expired server -startdate 20200101000000Z -enddate 20200102000000Z
            openssl pkey -in ec.key -aes128 -passout pass:secret -out encrypted.key
            openssl rsa -in rsa.key -traditional -aes128 -passout pass:secret -out encrypted-pkcs1.key
            head -n 3 ec.key >cut.key
            """;

    private Certificates() {}

    static void writeTo(Path directory) throws IOException, InterruptedException {
        Process openssl = new ProcessBuilder("sh", "-ec", SCRIPT)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(openssl.getInputStream().readAllBytes(), UTF_8);
        assertThat(openssl.waitFor()).as(said).isZero();
    }
}
