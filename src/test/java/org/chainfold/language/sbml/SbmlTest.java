package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Variable;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reaction networks whose laws are known. Quotes are single, and {a} stands for the name a. */
class SbmlTest {
  private static final String TIME =
      "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>";
  private static final String X =
      "<species id='X' compartment='c' initialAmount='10' hasOnlySubstanceUnits='true'/>";
  private static final String DECAY = reaction("X", "", apply("times", "{k}{X}"));

  @TempDir Path folder;

  private static String apply(String operator, String operands) {
    return "<apply><" + operator + "/>" + operands + "</apply>";
  }

  private static String math(String formula) {
    return "<math xmlns='http://www.w3.org/1998/Math/MathML'>" + formula + "</math>";
  }

  private static String list(String kind, String members) {
    return "<listOf" + kind + ">" + members + "</listOf" + kind + ">";
  }

  private static String reaction(String from, String to, String law) {
    UnaryOperator<String> one =
        species -> species.isEmpty() ? "" : "<speciesReference species='" + species + "'/>";
    return "<reaction id='r"
        + from
        + "_"
        + to
        + "'>"
        + list("Reactants", one.apply(from))
        + list("Products", one.apply(to))
        + "<kineticLaw>"
        + math(law)
        + "</kineticLaw></reaction>";
  }

  private static String event(String trigger, String variable, String value) {
    return "<event id='e"
        + variable
        + "'><trigger>"
        + math(trigger)
        + "</trigger>"
        + list(
            "EventAssignments",
            "<eventAssignment variable='" + variable + "'>" + math(value) + "</eventAssignment>")
        + "</event>";
  }

  private Path file(String species, String reactions, String more) {
    String model =
        list("Compartments", "<compartment id='c' size='4'/>")
            + list("Species", species)
            + list("Parameters", "<parameter id='k' value='0.5'/><parameter id='q'/>")
            + "\n"
            + list("Reactions", reactions)
            + "\n"
            + more;
    return Fixtures.write(
        folder,
        "m.xml",
        ("<?xml version='1.0'?>\n"
                + "<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2'"
                + " version='4'><model>\n"
                + model
                + "</model></sbml>")
            .replaceAll("\\{(\\w+)}", "<ci> $1 </ci>"));
  }

  private static void assertMean(
      ModelReader reader, Path file, String species, double time, double truth) {
    Answer answer =
        Checker.of(reader.readLazily(file)).check("R{\"" + species + "\"}=? [ I=" + time + " ]");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(truth, within(answer.bound() + 1e-13));
  }

  @Test
  void aLawSeesAConcentrationUnlessItsSpeciesIsAnAmount() {
    assertMean(new ModelReader(), file(X, DECAY, ""), "X", 2, 10 * Math.exp(-1));
    assertMean(
        new ModelReader(),
        file("<species id='X' compartment='c' initialConcentration='2.5'/>", DECAY, ""),
        "X",
        2,
        10 * Math.exp(-0.25));
    assertMean(
        new ModelReader().constant("k", "2").constant("X", "3"),
        file(X, DECAY, ""),
        "X",
        2,
        3 * Math.exp(-4));
  }

  @Test
  void localParametersFunctionsRulesAndInitialAssignmentsHold() {
    String local =
        reaction("X", "", "<apply>{twice}" + apply("times", "{k}{X}") + "</apply>")
            .replace(
                "</kineticLaw>",
                list("Parameters", "<parameter id='k' value='0.125'/>") + "</kineticLaw>");
    Path file =
        file(
            X + "<species id='Y' compartment='c'/>",
            local,
            list(
                    "FunctionDefinitions",
                    "<functionDefinition id='twice'>"
                        + math("<lambda><bvar>{k}</bvar>" + apply("plus", "{k}{k}") + "</lambda>")
                        + "</functionDefinition>")
                + list(
                    "InitialAssignments",
                    "<initialAssignment symbol='X'>"
                        + math(apply("divide", "{q}{k}"))
                        + "</initialAssignment><initialAssignment symbol='q'>"
                        + math("<cn type='e-notation'>30<sep/>-1</cn>")
                        + "</initialAssignment>")
                + list(
                    "Rules",
                    "<assignmentRule variable='Y'>"
                        + math(apply("plus", "{X}<cn type='rational'>1<sep/>2</cn>"))
                        + "</assignmentRule>"));
    assertMean(new ModelReader(), file, "X", 4, 6 * Math.exp(-1));
    assertMean(new ModelReader(), file, "Y", 4, 4 * (6 * Math.exp(-1) + 0.5));
    assertMean(
        new ModelReader().constant("rX__k", "0.25").constant("k", "1"),
        file,
        "X",
        4,
        3 * Math.exp(-2));
  }

  @Test
  void aBoundarySpeciesIsNotUsedUp() {
    Path file =
        file(
            X
                + "<species id='B' compartment='c' initialConcentration='1.3'"
                + " boundaryCondition='true'/>",
            reaction("B", "X", "{B}"),
            "");
    Answer answer = Checker.of(new ModelReader().readLazily(file)).check("P=? [ F=2 X=10 ]");
    assertThat(answer.value()).isCloseTo(Math.exp(-2.6), within(answer.bound()));
  }

  @Test
  void aConservedSumGivesEachCountALimit() {
    Path file =
        file(
            X + X.replace("'X'", "'Y'"),
            reaction("X", "Y", "{X}")
                + reaction("Y", "X", "{Y}").replace("species='Y'", "species='Y' stoichiometry='2'"),
            "");
    assertThat(((ProgramSpace) new ModelReader().readLazily(file).space()).program().variables())
        .extracting(Variable::high)
        .containsExactly(15, 20);
  }

  @Test
  void anEventAtAFixedTimeChangesParametersAndCounts() {
    Path file =
        file(
            X,
            DECAY,
            list(
                "Events",
                event(apply("geq", TIME + "<cn>1</cn>"), "k", apply("times", "{k}<cn>4</cn>"))
                    + event(apply("lt", "<cn>2</cn>" + TIME), "X", "<cn>30</cn>")));
    assertMean(new ModelReader(), file, "X", 1.5, 10 * Math.exp(-1.5));
    assertMean(new ModelReader(), file, "X", 2, 30);
    assertMean(new ModelReader(), file, "X", 3, 30 * Math.exp(-2));
    Path dosed =
        file(
            X,
            DECAY,
            list(
                "Events",
                event(apply("geq", TIME + "<cn>2</cn>"), "X", apply("plus", "{X}<cn>5</cn>"))));
    Solution solution =
        Solver.of(new ModelReader().readLazily(dosed).build())
            .tolerance(1e-10)
            .solve(Horizon.time(4));
    assertThat(solution.result().rewards().get("X"))
        .isCloseTo((10 * Math.exp(-1) + 5) * Math.exp(-1), within(1e-8));
  }

  static Stream<Arguments> refusals() {
    String one = math("<cn>1</cn>");
    return Stream.of(
        Arguments.of(
            X,
            DECAY,
            list("Rules", "<rateRule variable='k'>" + one + "</rateRule>"),
            "line 5: the rate rule for k"),
        Arguments.of(
            X,
            DECAY,
            list("Rules", "<algebraicRule>" + one + "</algebraicRule>"),
            "an algebraic rule"),
        Arguments.of(
            X.replace("10", "2.5"),
            DECAY,
            "",
            "line 3: the initial amount of X is 2.5, a fractional count"),
        Arguments.of(
            X,
            DECAY.replace("species='X'", "species='X' stoichiometry='0.5'"),
            "",
            "the stoichiometry of X is 0.5"),
        Arguments.of(
            X,
            reaction("X", "", apply("minus", "{X}<cn>8.5</cn>"))
                .replace("<reaction ", "<reaction reversible='false' "),
            "",
            "line 4, in the reaction rX_: in state (X=8), the kinetic law is negative"),
        Arguments.of(
            X,
            reaction("X", "", "<apply>" + TIME.replace("time", "delay") + "{X}{k}</apply>"),
            "",
            "a delay has no meaning"),
        Arguments.of(X, reaction("X", "", TIME), "", "reads the time"),
        Arguments.of(X, reaction("X", "", apply("sin", "{X}")), "", "the function sin"),
        Arguments.of(X, reaction("X", "", "{q}"), "", "no value for q"),
        Arguments.of(
            X,
            DECAY,
            list("Events", event(apply("lt", "{X}<cn>3</cn>"), "X", "<cn>9</cn>")),
            "is no fixed time, and only events like time >= 25 are supported; write it so"),
        Arguments.of(
            X,
            DECAY,
            list(
                "Events",
                event(apply("geq", TIME + "{k}"), "X", "{k}")
                    .replace("</trigger>", "</trigger><delay>" + math("{X}") + "</delay>")),
            "the delay of the event eX reads something that changes"),
        Arguments.of(X, DECAY, "<broken>", "the XML is damaged"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void whatIsNoChainIsRefusedByNameAndPlace(
      String species, String reactions, String more, String message) {
    assertThatThrownBy(() -> new ModelReader().read(file(species, reactions, more)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("m.xml")
        .hasMessageContaining(message);
  }

  @Test
  void noEntityIsLoaded() {
    Path secret = Fixtures.write(folder, "secret.txt", "hidden");
    Path file =
        Fixtures.write(
            folder,
            "m.xml",
            "<?xml version='1.0'?><!DOCTYPE sbml [<!ENTITY e SYSTEM '"
                + secret.toUri()
                + "'>]><sbml level='&e;'/>");
    assertThatThrownBy(() -> new ModelReader().read(file))
        .hasMessageContaining("DOCTYPE")
        .hasMessageNotContaining("hidden");
  }

  @Test
  void aLawMayBePiecewiseAndHoldAFactorial() {
    String piece =
        "<piece>" + apply("factorial", "<cn>3</cn>") + apply("gt", "{X}<cn>9</cn>") + "</piece>";
    Path once =
        file(
            X,
            reaction(
                "X", "", "<piecewise>" + piece + "<otherwise><cn>0</cn></otherwise></piecewise>"),
            "");
    assertMean(new ModelReader(), once, "X", 0.5, 9 + Math.exp(-3));
    Path open = file(X, reaction("X", "", "<piecewise>" + piece + "</piecewise>"), "");
    assertThatThrownBy(() -> new ModelReader().read(open)).hasMessageContaining("add an otherwise");
  }

  @Test
  void aDamagedDoctypeIsRefusedToo() {
    Path file = Fixtures.write(folder, "m.xml", "<?xml version='1.0'?><!DOCTYPE sbml [\4]><sbml/>");
    assertThatThrownBy(() -> new ModelReader().read(file))
        .hasMessageContainingAll("m.xml", "DOCTYPE");
  }
}
