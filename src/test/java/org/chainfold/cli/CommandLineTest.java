package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private static final String RSVP = "models/rsvp.prism";

  @TempDir Path folder;

  private Path repairable() {
    return Fixtures.write(folder, "m.csv", "from,to,rate\nup,down,2\ndown,up,3\n");
  }

  @Test
  void solvesRangesAndWritesAColumnForEach() throws IOException {
    Path output = folder.resolve("p.csv");
    JsonNode json =
        Run.of(
                "solve",
                repairable(),
                "--time",
                "0:0.1:0.3,9",
                "--tolerance",
                "1e-10",
                "--output",
                output,
                "--json")
            .json();
    assertThat(json.get("results").findValuesAsText("time"))
        .containsExactly("0.0", "0.1", "0.2", "0.3", "9.0");
    assertThat(json.fieldNames())
        .toIterable()
        .contains("type", "states", "method", "products", "seconds", "reasons");
    List<String> lines = Files.readAllLines(output);
    assertThat(lines.get(0)).isEqualTo("state,time 0,time 0.1,time 0.2,time 0.3,time 9");
    assertThat(Double.parseDouble(lines.get(1).split(",")[3]))
        .isCloseTo(0.6 + 0.4 * Math.exp(-1), within(1e-10));
  }

  @Test
  void theNewerMethodsReachSolveAdviseAndCompare() throws IOException {
    JsonNode solved =
        Run.of("solve", RSVP, "--time", 1000, "--method", "Shift-Invert", "--json").json();
    assertThat(solved.get("method").asText()).isEqualTo("shift-invert");
    assertThat(solved.get("solves").asInt()).isBetween(solved.at("/results/0/size").asInt(), 200);
    JsonNode advice =
        Run.of("advise", RSVP, "--steps", 5000, "--tolerance", "1e-20", "--json").json();
    assertThat(advice.get("predictions").findValuesAsText("method"))
        .contains("chebyshev", "shift-invert");
    assertThat(advice.get("reasons").toString()).contains("cannot be met");
    assertThat(Run.of("compare", repairable(), "--steps", 500).out())
        .contains("Chebyshev", "Shift-and-invert");
  }

  @Test
  void infoShowsHowATableWasRead() throws IOException {
    Path table =
        Fixtures.write(
            folder, "t.csv", "Visits\nb,a,who,seen\nin,out,x,3\nout,in,x,1\nin,in,y,1\n");
    Object[] arguments = {"info", table, "--columns", "a,b,seen", "--weights", "counts", "--json"};
    JsonNode read = Run.of(arguments).json().get("table");
    assertThat(read.get("direction").asText()).startsWith("from the column 'a' to the column 'b'");
    assertThat(read.get("meaning").asText()).startsWith("counts");
    assertThat(read.get("leftOut").toString()).contains("Visits", "who");
    assertThat(Run.of(Arrays.copyOf(arguments, 6)).out())
        .containsPattern("Weights +the column 'seen'")
        .contains("Left out");
    assertThat(Run.of("info", RSVP, "--json").json().get("table").isNull()).isTrue();
  }

  @Test
  void warnsOfAnAssumedStartThatGoesNowhere() {
    Path table = Fixtures.write(folder, "t.csv", "from,to,rate\n1,0,2\n2,1,3\n");
    assertThat(Run.of("solve", table, "--time", 1).err())
        .contains("Warning: the assumed start, 0, is absorbing");
    assertThat(Run.of("solve", table, "--time", 1, "--initial", "state:0").err())
        .doesNotContain("Warning");
    assertThat(Run.of("solve", repairable(), "--time", 1).err()).doesNotContain("Warning");
  }

  @Test
  void anUnreachableToleranceStillWritesTheBestResult() throws IOException {
    Run run =
        Run.of(
            "solve",
            repairable(),
            "--time",
            "4",
            "--tolerance",
            "1e-25",
            "--output",
            folder.resolve("p.txt"));
    assertThat(run.code()).isEqualTo(3);
    assertThat(run.err()).contains("tolerance 1e-25", "rounding");
    assertThat(Double.parseDouble(Files.readAllLines(folder.resolve("p.txt")).get(0)))
        .isCloseTo(0.6 + 0.4 * Math.exp(-20), within(1e-13));
  }

  @Test
  void aDivergedRunShowsNoNaN() throws IOException {
    Object[] command = {
      "solve", RSVP, "--steps", "1e9", "--size", "50", "--rate", "30.01", "--json"
    };
    JsonNode result = Run.of(command).json().get("results").get(0);
    assertThat(result.get("diverged").asBoolean()).isTrue();
    assertThat(result.get("bound").isNull()).isTrue();
    assertThat(Run.of(Arrays.copyOf(command, command.length - 1)).out())
        .contains("diverged")
        .doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          solve M --steps -1 ~ --steps
          solve M --steps 1.5 ~ 1.5
          solve M --steps 1,000 ~ commas
          solve M --steps 0:1:1e9 ~ more than
          solve M --time -2 ~ -2
          solve M ~ --stationary
          solve M --steps 1 --tolerence 1e-3 ~ Did you mean --tolerance
          solv M ~ Did you mean solve
          solve M --steps 1 --tolerance NaN ~ NaN
          solve M --steps 1 --size 0 ~ at least 1
          solve M --steps 1 --size 3 --method direct ~ --method direct
          solve M --steps 1 --epsilon -1 ~ -1
          solve M --steps 1 --threads 0 ~ --threads
          solve M --steps 1 --initial state:7 ~ '7'
          solve M --steps 1 --rate 1 ~ exit rate
          solve M --steps 1 --output M ~ would be lost
          solve M --steps 1 --output no/such/p.txt ~ folder does not exist
          solve models/dense.prism --time 1 ~ --steps
          solve models/rsvp.prism --steps 1 --const X=1 ~ no constant X
          info nothing.tra ~ no such file
          compare M --steps 1,2 ~ one horizon
          advise M --steps 1 --need speed ~ markov-chain
          study nothing ~ 01-residuals
          compare M --steps 1 --samples 0 ~ at least 1
          compare M --steps 1 --samples 2 --initial uniform ~ leave out --initial
          compare M --steps 1 --epsilons -1 ~ at least 0
          compare M --steps 1 --report r.txt ~ ends in .html
          compare M --property S=?[true] --sizes 2 ~ go with a horizon
          bench --steps 1 ~ name its file
          bench M --steps 1,2 ~ one horizon
          bench M --property P=?[F"none"] ~ none
          solve M --steps 1 --method arnoldy ~ arnoldi
          solve M --steps ten ~ ten
          info models/enzyme.xml --columns a,b,c ~ this is an SBML model
          info src/test/resources/repair.jani --sheet 1 ~ this is a JANI
          """)
  void badUsageEndsWithCodeTwoAndAdvice(String command, String advice) {
    Path model = repairable();
    Run run =
        Run.of(
            Arrays.stream(command.split(" "))
                .map(word -> word.equals("M") ? model : word)
                .toArray());
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(advice).doesNotContain("Exception");
  }

  @ParameterizedTest
  @ValueSource(strings = {"info", "solve", "compare", "advise", "reduce", "bench", "study"})
  void helpHasAnExample(String command) {
    assertThat(Run.of(command, "--help").out()).contains("Example:", "  chainfold " + command);
  }

  @Test
  void outputDoesNotDependOnTheLocale() {
    Supplier<String> output =
        () ->
            Run.of("solve", RSVP, "--time", "1000.5", "--method", "HYBRID")
                    .out()
                    .replaceFirst(" in .*", "")
                + Run.of("info", RSVP).out();
    String usual = output.get();
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
      assertThat(output.get()).isEqualTo(usual).contains("Probability of full");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void infoDescribesTheGraph() throws IOException {
    Path file = Fixtures.write(folder, "m.tra", "ctmc\n0 1 1\n2 3 1\n3 2 1\n");
    JsonNode json = Run.of("info", file, "--json").json();
    assertThat(
            Stream.of(
                    "states",
                    "reachableStates",
                    "absorbingStates",
                    "closedClasses",
                    "reachableClosedClasses")
                .map(key -> json.get(key).asInt()))
        .containsExactly(4, 2, 1, 2, 1);
  }

  @Test
  void aLumpedChainGivesTheAnswersOfTheWholeOne() throws IOException {
    Path reduced = folder.resolve("reduced");
    JsonNode manifest = Run.of("reduce", RSVP, "--output", reduced, "--json").json();
    assertThat(List.of(manifest.get("version").asInt(), manifest.get("size").asInt()))
        .containsExactly(2, 234);
    Function<Path, Double> reward =
        file ->
            Solver.of(new ModelReader().read(file))
                .tolerance(1e-9)
                .solve(Horizon.time(50))
                .result()
                .rewards()
                .get("stale_reservations");
    assertThat(reward.apply(reduced.resolve("quotient.tra")))
        .isCloseTo(reward.apply(Path.of(RSVP)), within(2e-8));
    assertThat(Files.readAllLines(reduced.resolve("blocks.csv"))).hasSize(843);
  }

  @Test
  void anArnoldiReductionReplacesAnEarlierOneAndWorksFromItsFiles() throws IOException {
    Path reduced = folder.resolve("reduced");
    Run.of("reduce", RSVP, "--output", reduced);
    Fixtures.write(reduced, "mine.txt", "kept");
    Run run = Run.of("reduce", RSVP, "--steps", "500", "--output", reduced);
    assertThat(run.out()).contains("not a Markov chain");
    assertThat(reduced.toFile().list())
        .containsExactlyInAnyOrder(
            "Pi.mtx",
            "A.mtx",
            "pi0.mtx",
            "residuals.mtx",
            "measures.mtx",
            "states.csv",
            "manifest.json",
            "mine.txt");
    double[] pi = Fixtures.dense(matrix(reduced.resolve("pi0.mtx")))[0];
    Matrix step = matrix(reduced.resolve("Pi.mtx"));
    for (int k = 0; k < 500; k++) {
      pi = Fixtures.times(pi, step);
    }
    double[] truth =
        Solver.of(Fixtures.shipped("rsvp"))
            .method(Method.DIRECT)
            .solve(Horizon.steps(500))
            .result()
            .distribution();
    assertThat(Vectors.distance(Fixtures.times(pi, matrix(reduced.resolve("A.mtx"))), truth))
        .isLessThan(1e-6);
    Fixtures.write(folder, "A.mtx", "someone's");
    assertThat(Run.of("reduce", RSVP, "--output", folder).code()).isEqualTo(2);
  }

  private static Matrix matrix(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().skip(1).map(line -> line.split(" ")).toList();
    SparseMatrix.Builder matrix =
        SparseMatrix.builder(Integer.parseInt(lines.get(0)[0]), Integer.parseInt(lines.get(0)[1]));
    lines.stream()
        .skip(1)
        .forEach(
            words ->
                matrix.add(
                    Integer.parseInt(words[0]) - 1,
                    Integer.parseInt(words[1]) - 1,
                    Double.parseDouble(words[2])));
    return matrix.build();
  }

  @Test
  void adviceRespectsWhatIsNeeded() throws IOException {
    assertThat(Run.of("advise", RSVP, "--steps", "50", "--json").json().get("method").asText())
        .isEqualTo("direct");
    assertThat(Run.of("advise", RSVP, "--steps", "1e6", "--json").json().get("method").asText())
        .isIn("arnoldi", "hybrid");
    assertThat(
            Run.of("advise", RSVP, "--steps", "1e6", "--starts", "100", "--json")
                .json()
                .get("method")
                .asText())
        .isEqualTo("hybrid");
    JsonNode chain =
        Run.of("advise", RSVP, "--steps", "1e6", "--need", "markov-chain", "--json").json();
    assertThat(chain.get("method").asText()).isEqualTo("exlump");
    assertThat(chain.get("command").asText()).startsWith("chainfold reduce");
    assertThat(chain.get("reasons")).isNotEmpty();
  }

  @Test
  void adviceTriesTheWindowOnShortWays() throws IOException {
    JsonNode advice = Run.of("advise", "models/cluster.prism", "--steps", 1000, "--json").json();
    assertThat(advice.get("method").asText()).isEqualTo("window");
  }

  @Test
  void namesStayTextInEveryOutput() throws IOException {
    Path model =
        Fixtures.write(
            folder,
            "=1+1 <script> a\"b'$(x).csv",
            "from,to,rate\n<script>,=1+1,2\n=1+1,\"a\"\"b\\\",3\n");
    assertThat(Run.of("solve", model, "--time", "1", "--json").json().findValuesAsText("name"))
        .containsExactlyInAnyOrder("<script>", "=1+1", "a\"b\\");
    assertThat(Run.of("advise", model, "--time", "1").out())
        .contains("'" + folder + "/=1+1 <script> a\"b'\\''$(x).csv'");
    Run.of("reduce", model, "--output", folder.resolve("r"));
    assertThat(folder.resolve("r/blocks.csv")).content().contains("'=1+1");
    assertThat(folder.resolve("r/quotient.dot")).content().contains("label=\"a\\\"b\\\\\"");
    assertThat(folder.resolve("r/quotient.graphml")).content().contains("&lt;script&gt;");
  }

  @Test
  void aStudyOfOnesOwnGivesVerdictsAndResumes() throws IOException {
    repairable();
    String text =
        """
        kind = error-by-step
        title = Mine <b>
        models = m.csv, later.csv
        starts = own
        seed = 1
        sizes = 1, 2
        steps = 0:1:3
        expect.1 = m, own starts: error | j=2 | * | exact | 0 | 1e-14
        expect.2 = m, own starts: error | j=1 | 3 | exact too | 0 | 1e-14
        """;
    Object[] command = {
      "study", Fixtures.write(folder, "mine.properties", text), "--output", folder.resolve("out")
    };
    assertThat(Run.of(command).err()).contains("later.csv", "no such file");
    Files.copy(folder.resolve("m.csv"), folder.resolve("later.csv"));
    assertThat(Run.of(command).err()).contains("mine: m (resumed)", "mine: later\n");
    assertThat(folder.resolve("out/README.md"))
        .content()
        .contains("Mine &lt;b>", "| agrees |", "| DISAGREES |", "results/mine/plot2.svg");
    assertThat(folder.resolve("out/.resume")).doesNotExist();
  }
}
