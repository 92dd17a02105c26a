package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.language.ProgramSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Laws of both directions, and laws that only look so. */
class NetLawTest {
  @TempDir Path folder;

  private Network network(String equation, String law, String attributes) {
    return new Network(folder, 2)
        .with(
            "FunctionDefinitions",
            "<functionDefinition id='Net'>"
                + Network.formula("lambda(a, x, b, y, a * x - b * y)")
                + "</functionDefinition>")
        .species("A=5 B=7 E=2 Free=0")
        .parameters("f=2 b=3 m=-3 V=0.5 N=10 none=0 flux=0")
        .rule("flux", "f * A - b * B")
        .rule("Free", "N - B")
        .reaction(equation, law, attributes);
  }

  /** The rates at which the start gains and loses the reaction's products. */
  private double[] rates(Network network) {
    ProgramSpace space = (ProgramSpace) new ModelReader().readLazily(network.file()).space();
    int[] start = {5, 7, 2};
    double[] rates = new double[2];
    space
        .program()
        .commands()
        .filter(command -> command.guard().bools().test(start))
        .map(command -> command.branches()[0])
        .forEach(
            branch -> {
              int species = branch.variables()[0];
              boolean rises = branch.values()[0].ints().applyAsInt(start) > start[species];
              rates[rises == (species == 0) ? 1 : 0] +=
                  branch.weight().doubles().applyAsDouble(start);
            });
    return rates;
  }

  private static List<String> notesOnLaws(Network network) {
    return ((ProgramSpace) new ModelReader().readLazily(network.file()).space())
        .notes().stream().filter(note -> note.contains("backward")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          A -> B         ~ f*A - b*B                             ~ 10  ~ 21
          A -> B         ~ V*(f*A - b*B)                         ~ 5   ~ 10.5
          A -> B         ~ E*(f*A - b*B)/(A + B - 2)             ~ 2   ~ 4.2
          A -> B         ~ f*A - b*B + E*A - B/2                 ~ 20  ~ 24.5
          A -> B         ~ V*(A - B) + E*(f*A - b*B)             ~ 22.5 ~ 45.5
          A -> B         ~ f*(A - B/2) - b*B                     ~ 10  ~ 28
          A -> B         ~ -(b*B - f*A)                          ~ 10  ~ 21
          A -> B         ~ -b*B + f*A                            ~ 10  ~ 21
          A -> B         ~ f*A + m*B                             ~ 10  ~ 21
          A -> B         ~ (B - A)/m*9                           ~ 15  ~ 21
          A -> B         ~ m*B                                   ~ 0   ~ 21
          A -> B         ~ Net(f, A, b, B)                       ~ 10  ~ 21
          A -> B         ~ V*flux                                ~ 5   ~ 10.5
          A -> B         ~ E > 1 ? f*A - b*B : 0                 ~ 10  ~ 21
          A -> B         ~ E > 2 ? f*A - b*B : A - B             ~ 5   ~ 7
          A -> B         ~ A > B ? f*A : -b*B                    ~ 0   ~ 21
          A -> B         ~ (1 - E/N)*(f*A - b*B)                 ~ 8   ~ 16.8
          A -> B         ~ f*A*(1 - B/(A*N))                     ~ 10  ~ 1.4
          A -> B         ~ f*A*(N - B) - b*B                     ~ 30  ~ 21
          A -> B         ~ f*pow(A, 2) - b*root(2, B*7)          ~ 50  ~ 21
          2 A -> B       ~ f*A*(A - 1)/2 - b*B                   ~ 20  ~ 21
          A + B -> 2 B   ~ B*(f*A - b*(B - 1))                   ~ 70  ~ 126
          2 B -> 3 B     ~ f*B*(B - 1) - b*B*(B - 1)*(B - 2)     ~ 84  ~ 630
          A + E -> B + E ~ E*(f*A - b*B)                         ~ 20  ~ 42
          -> B           ~ f*(N - B)                             ~ 20  ~ 14
          -> B           ~ f*(N - B) - b*B                       ~ 6   ~ 21
          -> B           ~ f*Free - b*B                          ~ 6   ~ 21
          -> B           ~ -(V*(b*B + m*none))                   ~ 0   ~ 10.5
          A ->           ~ f*A - b                               ~ 10  ~ 3
          """)
  void aNetLawIsSplit(String equation, String law, double forward, double backward) {
    for (String attribute : List.of("", "reversible='true'")) {
      Network network = network(equation, law, attribute);
      assertThat(rates(network)).containsExactly(new double[] {forward, backward}, within(1e-12));
      assertThat(notesOnLaws(network)).singleElement().asString().contains("were split", "r1");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          A -> B     ~ f*A                    ~ ''    ~ 10  ~ false
          A -> B     ~ f*A/(N - A)            ~ ''    ~ 2   ~ false
          A -> B     ~ f*A - m*B              ~ ''    ~ 31  ~ true
          -> B       ~ f*Free                 ~ ''    ~ 6   ~ false
          -> B       ~ log(2, 1 + B)          ~ ''    ~ 3   ~ false
          2 A -> B   ~ f*A*(A - 1)/2          ~ ''    ~ 20  ~ true
          2 A ->     ~ A*A - A                ~ ''    ~ 20  ~ true
          2 A -> A   ~ f*A*(A - 1)            ~ ''    ~ 40  ~ true
          2 B -> 3 B ~ f*B*(B - 1)            ~ true  ~ 84  ~ true
          A -> B     ~ f*A*(N - B)            ~ true  ~ 30  ~ true
          A -> B     ~ 1 - 5/(5 + A)          ~ ''    ~ 0.5 ~ true
          -> B       ~ B*(N - B)              ~ ''    ~ 21  ~ true
          -> B       ~ 1 - E/N                ~ ''    ~ 0.8 ~ true
          -> B       ~ (b - f)*B              ~ ''    ~ 7   ~ true
          -> B       ~ max(0, N - B)          ~ ''    ~ 3   ~ true
          -> B       ~ abs(A - B)             ~ ''    ~ 2   ~ true
          -> B       ~ pow(A - B, 2)          ~ ''    ~ 4   ~ true
          -> B       ~ f*(N - B)              ~ false ~ 6   ~ false
          2 A -> B   ~ f*A*(A - 1)            ~ false ~ 40  ~ false
          A -> B     ~ N*A - b*B              ~ false ~ 29  ~ true
          """)
  void aLawOfOneDirectionStaysWhole(
      String equation, String law, String reversible, double rate, boolean isNoted) {
    Network network =
        network(equation, law, reversible.isEmpty() ? "" : "reversible='" + reversible + "'");
    assertThat(rates(network)).containsExactly(new double[] {rate, 0}, within(1e-12));
    assertThat(notesOnLaws(network))
        .hasSize(isNoted ? 1 : 0)
        .allMatch(note -> note.contains("taken as the rate of one direction: r1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          f*ln(A/B)
          pow(A - B, 3)
          min(f*A - b*B, 4)
          (A - B)*(f*A - B)
          f*A - b
          f - b*B
          b*B - f*A
          A > B ? A - B : 0
          f*A*(1 - exp(ln(B/A)))/(1 + A) + (B - N)
          """)
  void aLawWithoutAClearSplitIsRefused(String law) {
    assertThatThrownBy(network("A -> B", law, "")::notes)
        .hasMessageContainingAll("line ", "the reaction r1 is reversible", "cannot be split");
  }

  @Test
  void aPartThatTurnsNegativeIsRefused() {
    assertThatThrownBy(network("A -> B", "A*(N - 0.5 - B) - B", "")::notes)
        .hasMessageContainingAll("B=10", "the forward rate is negative");
  }

  @Test
  void channelsThatOpenAndShutAreBinomial() {
    Network network =
        new Network(folder, 2)
            .species("Open=6 Shut=0")
            .parameters("f=2 b=1")
            .reaction("Open -> Shut", "f*Open - b*Shut", "");
    double open = (1 + 2 * Math.exp(-3)) / 3;
    network.assertGives("P=? [ F=1 Open=0 ]", Math.pow(1 - open, 6));
    network.assertGives(new ModelReader().constant("b", "0"), "P=? [ F=1 Open=6 ]", Math.exp(-12));
  }

  @Test
  void theChainIsThatOfTheTwoReactions() {
    Network net =
        new Network(folder, 2).species("M=6 D=2").reaction("2 M -> D", "M*(M - 1) - 3*D", "");
    Map<String, Double> split = transitions(net);
    Network two =
        new Network(folder, 2)
            .species("M=6 D=2")
            .reaction("2 M -> D", "M*(M - 1)")
            .reaction("D -> 2 M", "3*D");
    assertThat(split).hasSize(10).isEqualTo(transitions(two));
  }

  private static Map<String, Double> transitions(Network network) {
    Model model = new ModelReader().read(network.file());
    Map<String, Double> rates = new HashMap<>();
    model
        .chain()
        .weights()
        .forEach((from, to, rate) -> rates.put(model.stateName(from) + model.stateName(to), rate));
    return rates;
  }

  @Test
  void anAnswerFromAWindowHasTheNotesOfItsModel() {
    Path file = new Network(folder, 2).species("X=0").reaction("-> X", "3 - 2 * X", "").file();
    Answer answer =
        Checker.of(new ModelReader().readLazily(file)).lazily().check("P=? [ F=1 X=0 ]");
    assertThat(answer.method()).isEqualTo("window");
    assertThat(answer.value()).isCloseTo(Math.exp(1.5 * Math.expm1(-2)), within(answer.bound()));
    assertThat(answer.effort().notes()).anyMatch(note -> note.contains("were split"));
  }
}
