package so3lab.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.internal.stream.ImuSamples;

/** A file as people save it reads the same as a clean one, or says which line does not. */
class SavedFilesTest extends ReadingTest {
  private static final String CLEAN =
      WALK.text(
          "Time (s),Gyro X (°/s),Gyro Y (°/s),Gyro Z (°/s),Acc X (m/s²),Acc Y (m/s²),Acc Z (m/s²),Mag X (µT),Mag Y (µT),Mag Z (µT)",
          j -> t(j) + "," + WALK.g(j, DEG) + "," + WALK.a(j, 1) + "," + WALK.m(j, 1));

  private static Arguments change(String name, UnaryOperator<String> edit) {
    return Arguments.of(name, edit);
  }

  static Stream<Arguments> harmlessChanges() {
    return Stream.of(
        change("CRLF", s -> s.replace("\n", "\r\n")),
        change("CR", s -> s.replace('\n', '\r')),
        change("no last line end", String::strip),
        change("tabs", s -> s.replace(',', '\t')),
        change("commas and tabs", s -> s.replace(",", ",\t")),
        change("bars", s -> s.replace(',', '|')),
        change("decimal commas", s -> s.replace(',', ';').replace('.', ',')),
        change("quoted decimal commas", s -> s.replaceAll("[^,\n]+", "\"$0\"").replace('.', ',')),
        change("trailing delimiters", s -> s.replace("\n", ",\n")),
        change("blank rows", s -> s.replace("\n0.5,", "\n\n  \n,,,,,,,,,\n0.5,") + "\n\n"),
        change(
            "titles and settings",
            s -> "My walk, by the river\n\nBias,0.1,0.2,0.3,,,,,,\n# a, b; c\n" + s),
        change(
            "comments among the rows",
            s -> s.replace("\n0.5,", "\n# turned here, 1, 2, 3\nbattery low\n0.5,")),
        change(
            "the header again",
            s -> s.replace("\n0.5,", "\n" + s.lines().findFirst().orElseThrow() + "\n0.5,")),
        change("a row of totals", s -> s + "Total,1,2,3,4,5,6,7,8,9\n"),
        change("a typographic minus", s -> s.replace(",-", ",−")),
        change("a code fence", s -> "```csv\n" + s + "```\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("harmlessChanges")
  void readsTheSame(String name, UnaryOperator<String> edit) {
    ImuLog log = read(edit.apply(CLEAN));
    WALK.assertIs(log);
    assertThat(item(log, "magnetometer")).as(name).contains("µT, from the header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+UTF-8",
        "+UTF-16LE",
        "+UTF-16BE",
        "+UTF-32LE",
        "UTF-16LE",
        "windows-1252",
        "IBM437",
        "IBM850"
      })
  void inAnyEncoding(String name) throws IOException {
    String text = name.startsWith("+") ? "\ufeff" + CLEAN : CLEAN;
    ImuLog log =
        ImuLog.read(
            Files.write(
                folder.resolve("log.csv"), text.getBytes(Charset.forName(name.replace("+", "")))));
    WALK.assertIs(log);
    assertThat(item(log, "gyro")).contains("deg/s, from the header");
    assertThat(item(log, "magnetometer")).contains("µT, from the header");
  }

  @Test
  void packedWithGzip() throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("log.csv.gz")))) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    WALK.assertIs(ImuLog.read(folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void underAnyLocale(String tag) {
    String text = CLEAN.replace("Time", "TIME IN LOG").replace("\n0.5,", "\nbad,");
    String expected = read(text).toString();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(read(text).toString()).isEqualTo(expected);
      Csv.write(read(CLEAN).table(), folder.resolve("again.csv"));
      WALK.assertIs(ImuLog.read(Csv.read(folder.resolve("again.csv"))));
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 40, 150})
  void aCutOffLastLineIsSkipped(int cut) {
    ImuLog log = read(CLEAN.substring(0, CLEAN.length() - cut));
    assertThat(log.size()).isEqualTo(WALK.n - 1);
    assertThat(log.warnings()).singleElement().asString().contains("line 301", "cut off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.5,1.2.3,", "0.5,inf,", "0.5,#DIV/0!,", "0.5,", "0.5,1,2,"})
  void aDamagedRowIsSkippedAndNamed(String start) {
    ImuLog log = read(CLEAN.replaceFirst("\n0\\.5,[^,]*,", "\n" + start));
    assertThat(log.size()).isEqualTo(WALK.n - 1);
    assertThat(DataBridge.imuSamples(log).time()[50]).isEqualTo(0.51);
    assertThat(log.warnings()).singleElement().asString().contains("log.csv, line 52");
  }

  @Test
  void aDamagedRowKeepsItsPlaceWithoutStamps() {
    ImuLog log =
        read(
            DEFAULTS.withSampleRate(100),
            WALK.text("gx,gy,gz,ax,ay,az,mx,my,mz", j -> j == 50 ? "0.1,x?" : WALK.all(j)));
    assertThat(DataBridge.imuSamples(log).time()[50]).isEqualTo(0.51);
  }

  @Test
  void aMissingAccelerometerValueKeepsTheGyroRow() {
    ImuLog log =
        read(
            WALK.text(
                PLAIN,
                j ->
                    t(j)
                        + ","
                        + WALK.g(j, 1)
                        + ","
                        + (j == 5 ? "1,n/a,3" : j == 6 ? "0,0,0" : WALK.a(j, 1))
                        + ","
                        + WALK.m(j, 1)));
    assertThat(DataBridge.imuSamples(log).gyro()).containsExactly(WALK.gyro);
    assertThat(Arrays.stream(DataBridge.imuSamples(log).accelerometer(), 15, 21))
        .allMatch(v -> v.isNaN());
    assertThat(log.warnings()).hasSize(2);
  }

  @Test
  void whatCannotBeReadIsRefusedWithTheLine() {
    assertRefused(CLEAN.replace('.', ','), "line 2", "decimal mark", "withHeader");
    assertRefused(
        WALK.text(PLAIN, j -> t(j) + " ticks," + WALK.all(j)).replace("t,", "Time,"), "Time");
    assertRefused(WALK.text(PLAIN, j -> t(j) + ",about " + WALK.all(j)), "line 2", "\"gx\"");
    assertRefused(
        WALK.plain().replace("\n0.5,", "\nt,ax,ay,az,gx,gy,gz,mx,my,mz\n0.5,"),
        "line 52",
        "second header");
    assertRefused(PLAIN + "\n", "log.csv");
    assertRefused("", "empty");
    assertRefused("[{\"t\": 0}]", "JSON");
    assertRefused(folder.resolve("absent.csv"), "absent.csv");
  }

  @Test
  void anAmbiguousCommaIsAskedAbout() {
    String text =
        WALK.text(
            "t (ms);gx (deg/s);gy (deg/s);gz (deg/s);ax (g);ay (g);az (g)",
            j -> 10 * j + ";1,250;0;0;0;0;1,000");
    assertRefused(text, "line 2", "1,250", "withDecimal");
    assertThat(DataBridge.imuSamples(read(DEFAULTS.withDecimal(','), text)).gyro()[0])
        .isCloseTo(1.25 / DEG, within(1e-15));
  }

  @Test
  void thousandsAreReadByTheFilesDecimalMark() {
    String text =
        WALK.text(
            "t (ms);gx (deg/s);gy (deg/s);gz (deg/s);ax (mg);ay (mg);az (mg)",
            j -> String.format(Locale.GERMANY, "%,d;0,25;0;0;0;0;1.000", 10 * j));
    ImuSamples read = DataBridge.imuSamples(read(text));
    assertThat(read.time()[299]).isEqualTo(2.99);
    assertThat(read.accelerometer()[2]).isCloseTo(ImuSamples.GRAVITY, within(1e-12));
  }

  @Test
  void rowNumbersWithNoNameAsRAndPandasPrintThem() {
    WALK.assertIs(
        read(
            WALK.text(Walk.PLAIN, j -> (j + 1) + "," + Walk.t(j) + "," + WALK.all(j))
                .replace(',', ' ')));
  }

  @Test
  void aCounterIsNotTakenForRowNumbersWhenTheLastNameIsMissing() {
    assertRefused(
        WALK.text("counter,gx,gy,gz,ax,ay,az,mx,my", j -> j + "," + WALK.all(j)),
        "10 cells",
        "names 9");
  }

  @Test
  void anUnnamedIndexInSecondsIsTheTimeButRowNumbersAreNot() {
    WALK.assertIs(read(WALK.plain().substring(1)));
    assertRefused(WALK.text(Walk.PLAIN.substring(1), j -> j + "," + WALK.all(j)), "no time column");
  }

  @Test
  void quotedBlanksAndAnUnnamedLastColumnArePassedOver() {
    WALK.assertIs(
        read(
            WALK.text(Walk.PLAIN + ",", j -> Walk.t(j) + "," + WALK.all(j) + ",7,\" \"")
                .replaceFirst("\n", ",\n")));
  }

  @Test
  void stampsMayHoldSpacesThatDoNotBreak() {
    WALK.assertIs(
        read(
            WALK.text(
                Walk.PLAIN,
                j -> Walk.format("3/5/2024\u00a02:07:%05.2f\u202fPM,", j / 100.0) + WALK.all(j))));
  }

  @Test
  void stampsRoundedToMinutesGiveNoRateUntilAWholeMinuteIsSeen() {
    assertRefused(
        WALK.text(Walk.PLAIN, j -> "3/5/2024 14:0" + (j < 70 ? 7 : 8) + "," + WALK.all(j)),
        "too coarse",
        "withSampleRate");
    Walk walk = Walk.tumbling(6500);
    walk.assertIs(
        read(walk.text(Walk.PLAIN, j -> "3/5/2024 14:0" + (j + 5800) / 6000 + "," + walk.all(j))));
  }

  @ParameterizedTest
  @CsvSource({"GBK,角速度,加速度", "windows-1251,Гироскоп,Акселерометр"})
  void garbledNamesPointToTheEncoding(String encoding, String gyro, String accelerometer)
      throws IOException {
    String header =
        Walk.format("t,%1$s X,%1$s Y,%1$s Z,%2$s X,%2$s Y,%2$s Z,mx,my,mz", gyro, accelerometer);
    Charset charset = Charset.forName(encoding);
    Path file =
        Files.write(
            folder.resolve("log.csv"), WALK.plain().replace(PLAIN, header).getBytes(charset));
    assertRefused(file, "withEncoding");
    WALK.assertIs(ImuLog.read(DEFAULTS.withEncoding(charset), file));
  }

  @Test
  void anUnusualDelimiterCanBeStated() {
    assertRefused(CLEAN.replace(',', '*'), "withDelimiter");
    WALK.assertIs(read(DEFAULTS.withDelimiter('*'), CLEAN.replace(',', '*')));
  }

  @Test
  void aTotalUnderDatesOrAnErrorInTheFirstCellIsPointedOut() {
    String dated =
        WALK.text("logged," + PLAIN, j -> "2024-03-05 14:03:22," + t(j) + "," + WALK.all(j));
    ImuLog log = read(dated + "Total,448.5,1,2,3,4,5,6,7,8,9\n");
    WALK.assertIs(log);
    assertThat(log.warnings()).singleElement().asString().contains("Total");
    assertThat(read(WALK.plain().replace("\n0.0,", "\n#DIV/0!,")).warnings())
        .singleElement()
        .asString()
        .contains("line 2");
  }
}
