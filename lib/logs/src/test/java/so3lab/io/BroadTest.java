package so3lab.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import so3lab.io.file.Download;

class BroadTest {
  private static final String SHA256_OF_ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path cache;
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer server;
  private URI address;
  private volatile byte[] served = "abc".getBytes(UTF_8);

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(200, served.length);
          exchange.getResponseBody().write(served);
          exchange.close();
        });
    server.start();
    address = URI.create("http://localhost:" + server.getAddress().getPort() + "/");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void aFileIsFetchedOnceAndAgainWhenDamaged() throws IOException {
    Path file = cache.resolve("new").resolve("a");
    assertThat(Download.cached(address, SHA256_OF_ABC, file)).hasContent("abc");
    Download.cached(address, SHA256_OF_ABC, file);
    assertThat(requests).hasValue(1);
    Files.writeString(file, "ab");
    assertThat(Download.cached(address, SHA256_OF_ABC, file)).hasContent("abc");
  }

  @Test
  void aWrongFileIsNotKept() {
    assertThatThrownBy(() -> Broad.download(7, address, cache)).hasMessageContaining("checksum");
    assertThat(cache).isEmptyDirectory();
  }

  @Test
  void offlineItSaysWhereToPutTheFileAndThatWorks() throws IOException {
    server.stop(0);
    Path file = cache.resolve("a");
    assertThatThrownBy(() -> Download.cached(address, SHA256_OF_ABC, file))
        .hasMessageContainingAll("offline", address.toString(), "save it as " + file);
    Files.writeString(file, "abc");
    assertThat(Download.cached(address, SHA256_OF_ABC, file)).isEqualTo(file);
  }

  @Test
  void anUnknownTrialListsTheKnown() {
    assertThatThrownBy(() -> Broad.download(2, address, cache)).hasMessageContaining("[1, 7, 9,");
  }

  @Test
  void theRealTrialsHaveThePinnedChecksums() throws IOException {
    Path folder = Path.of(System.getenv().getOrDefault("SO3LAB_DATA", "none"), "broad");
    assumeTrue(Files.isDirectory(folder), "SO3LAB_DATA has no folder broad");
    served = Files.readAllBytes(folder.resolve("07_undisturbed_fast_rotation_B.mat"));
    assertThat(ImuLog.read(Broad.download(7, address, cache)).hasTruth()).isTrue();
    for (int trial : new int[] {1, 7, 9, 11, 16, 21, 24, 27, 29, 33}) {
      assertThat(Broad.download(trial, address, folder)).exists();
    }
    assertThat(requests).hasValue(1);
  }
}
