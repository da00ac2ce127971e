package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The ./rtc script in a project of its own, where Java and Maven are stand-ins that say how they were called. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    @TempDir
    Path home;

    private Path project;
    private Path link;

    @BeforeEach
    void layOut() throws IOException {
        project = home.resolve("my project");
        write(project.resolve("pom.xml"), "");
        write(project.resolve("rtc-server/pom.xml"), "");
        write(project.resolve("rtc-server/src/main/A.java"), "");
        Files.copy(Path.of("../rtc"), project.resolve("rtc"), StandardCopyOption.COPY_ATTRIBUTES);
        link = Files.createSymbolicLink(home.resolve("link"), Path.of("my project/rtc"));
        write(home.resolve("jdk/release"), "JAVA_VERSION=\"17.0.1\"\n");
        write(home.resolve("jdk/bin/java"), "#!/bin/sh\necho \"pid $$\"; printf '<%s>' \"$@\"");
        maven("echo built >>builds; touch rtc-server/target/rtc-server.jar rtc-server/target/classpath.txt");
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text).toFile().setExecutable(true);
    }

    private void maven(String script) throws IOException {
        write(home.resolve("tools/mvn"), "#!/bin/sh\n" + script);
    }

    private Process start(Map<String, String> environment) throws IOException {
        return start("check", environment);
    }

    private Process start(String command, Map<String, String> environment) throws IOException {
        var builder = new ProcessBuilder(link.toString(), command, "a b.toml").redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().put("PATH", home.resolve("tools") + ":/usr/bin:/bin");
        builder.environment().put("JAVA_HOME", home.resolve("jdk").toString());
        builder.environment().putAll(environment);
        return builder.start();
    }

    private static String output(Process process, int status) throws Exception {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(status);
        return output;
    }

    private int buildsAfterARun() throws Exception {
        output(start(Map.of()), 0);
        return Files.readAllLines(project.resolve("builds")).size();
    }

    @Test
    void itBecomesJavaWithItsArgumentsIntact() throws Exception {
        Process process = start(Map.of("RTC_JAVA_OPTS", "-Xmx1g -XX:+UseG1GC"));

        assertThat(output(process, 0))
                .contains("pid " + process.pid())
                .doesNotContain("SerialGC")
                .endsWith("<-Xmx1g><-XX:+UseG1GC><-jar><" + project.toRealPath()
                        + "/rtc-server/target/rtc-server.jar><check><a b.toml>");
    }

    @Test
    void itBuildsOnlyWhenASourceIsNewer() throws Exception {
        assertThat(buildsAfterARun()).isEqualTo(1);
        assertThat(buildsAfterARun()).isEqualTo(1);

        Files.setLastModifiedTime(
                project.resolve("rtc-server/src/main/A.java"),
                FileTime.from(Instant.now().plusSeconds(5)));
        assertThat(buildsAfterARun()).isEqualTo(2);
    }

    @Test
    void severalStartsAtOnceShareOneBuild() throws Exception {
        maven("echo built >>builds; sleep 0.3; touch rtc-server/target/rtc-server.jar");
        for (Process process : List.of(start(Map.of()), start(Map.of()), start(Map.of()))) {
            output(process, 0);
        }
        assertThat(buildsAfterARun()).isEqualTo(1);
    }

    @Test
    void aFailedBuildShowsItsErrorsAndRunsNothing() throws Exception {
        maven("echo '[INFO] noise'; echo '[ERROR] A.java:1: no'; exit 1");

        assertThat(output(start(Map.of()), 1))
                .contains("[ERROR] A.java:1: no", "rtc: the build failed")
                .doesNotContain("noise", "pid ");
    }

    @Test
    void itBuildsNoPackages() throws Exception {
        maven("echo \"$@\" >builds; touch rtc-server/target/rtc-server.jar");
        output(start(Map.of()), 0);

        assertThat(project.resolve("builds")).content().contains("-Dquick");
    }

    @Test
    void inTheArchiveItRunsTheJarBesideItAndNeverBuilds() throws Exception {
        Path unpacked = moveTheScriptTo("rtc 1.0");
        write(unpacked.resolve("rtc-server.jar"), "");
        maven("exit 1");

        assertThat(output(start(Map.of()), 0)).endsWith("<-jar><" + unpacked + "/rtc-server.jar><check><a b.toml>");
    }

    @Test
    void aCopyAwayFromItsJarSaysToLinkInstead() throws Exception {
        moveTheScriptTo("elsewhere");

        assertThat(output(start(Map.of()), 1)).hasLineCount(1).contains("rtc-server.jar is missing", "link to it");
    }

    private Path moveTheScriptTo(String folder) throws IOException {
        Path bin = Files.createDirectories(home.resolve(folder).resolve("bin"));
        Files.delete(link);
        Files.createSymbolicLink(link, Files.move(project.resolve("rtc"), bin.resolve("rtc")));
        return bin.getParent().toRealPath();
    }

    /** Unpacks an archive beside a Java that runs a script when it is asked for a class-data archive. */
    private Path installWithAJavaThatDumps(String script) throws IOException {
        Path unpacked = moveTheScriptTo("rtc 1.0");
        write(unpacked.resolve("rtc-server.jar"), "");
        write(unpacked.resolve("lib/a.jar"), "");
        write(home.resolve("jdk/lib/modules"), "");
        write(home.resolve("jdk/bin/java"), """
                #!/bin/sh
                for word; do
                    case $word in
                    -XX:SharedArchiveFile=*) file=${word#*=} ;;
                    -XX:DumpLoadedClassList=*) echo A >"${word#*=}" ;;
                    esac
                done
                case $1 in
                -Xshare:dump) echo noise; echo noise >&2; echo "${file##*/}" >>"$JAVA_HOME/dumps"; %s ;;
                *) echo "archive: $(cat "${file-/dev/null}")" ;;
                esac
                """.formatted(script));
        return unpacked;
    }

    @Test
    void classDataIsMadeOnceInSilenceAndAgainWhenAJarOrJavaChanges() throws Exception {
        Path unpacked = installWithAJavaThatDumps("grep -c server \"$JAVA_HOME/dumps\" >\"$file\" || true");

        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: 1\n");
        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: 1\n");
        write(unpacked.resolve("lib/a.jar"), "new");
        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: 2\n");
        write(home.resolve("jdk/lib/modules"), "new");
        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: 3\n");
        assertThat(output(start(Map.of("RTC_NO_CDS", "1")), 0)).isEqualTo("archive: \n");
    }

    @Test
    void classDataThatFailedHalfWayIsNeitherUsedNorTriedAgain() throws Exception {
        installWithAJavaThatDumps("echo half >\"$file\"; exit 1");

        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: \n");
        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: \n");
        assertThat(home.resolve("jdk/dumps")).content().hasLineCount(1);
    }

    @Test
    void withNoPlaceForClassDataItRunsWithout() throws Exception {
        write(installWithAJavaThatDumps("echo whole >\"$file\"").resolve("cds"), "a file in the way");

        assertThat(output(start(Map.of()), 0)).isEqualTo("archive: \n");
    }

    @Test
    void anInstalledServerUsesClassDataButDoesNotWaitForIt() throws Exception {
        installWithAJavaThatDumps("echo whole >\"$file\"");

        assertThat(output(start("serve", Map.of()), 0)).isEqualTo("archive: \n");
        output(start("check", Map.of()), 0);
        assertThat(output(start("serve", Map.of()), 0)).isEqualTo("archive: whole\n");
    }

    /** A training run that fails says nothing, so only this would show it. */
    @Test
    void theRealJavaTakesOurClassesFromTheClassData() throws Exception {
        Process check = Servers.rtcWith("-Xlog:class+load", "check", "src/archive/etc/rtc.toml")
                .start();
        assertThat(output(check, 0)).contains("io.xrtc.server.config.ConfigParser source: shared objects");

        Process client = Servers.rtcWith("-Xlog:class+load", "--version").start();
        assertThat(output(client, 0)).contains("io.xrtc.server.cli.Main source: shared objects");
    }

    @Test
    void aMissingOrOldJavaIsOneLine() throws Exception {
        assertThat(output(start(Map.of("JAVA_HOME", home.toString())), 1))
                .hasLineCount(1)
                .contains("there is no Java in JAVA_HOME");

        write(home.resolve("jdk/release"), "JAVA_VERSION=\"1.8.0_402\"\n");
        assertThat(output(start(Map.of()), 1)).hasLineCount(1).contains("older than Java 17");
    }
}
