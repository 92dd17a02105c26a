package org.chainfold.language.jani;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Vectors;
import org.chainfold.report.AnswersView;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clauses of the JANI specification, on models small enough to work out. Quotes are single. */
class SpecificationTest {
  private static final String X = "{'name': 'x', 'type': 'int', 'initial-value': 0}";
  private static final String T =
      "{'name': 't', 'type': 'int', 'transient': true, 'initial-value': 1}";
  private static final String UP = set("x", op("x", "+", 1));
  private static final String AT_THREE = op("x", "=", 3);

  @TempDir Path folder;

  private static String json(Object part) {
    return part instanceof String name && name.matches("\\w+") ? "'" + name + "'" : part.toString();
  }

  private static String op(Object left, String symbol, Object right) {
    return "{'op': '%s', 'left': %s, 'right': %s}".formatted(symbol, json(left), json(right));
  }

  private static String set(String name, Object value) {
    return "{'ref': '%s', 'value': %s}".formatted(name, json(value));
  }

  private static String to(Object probability, String... assignments) {
    return "{'location': 'l', 'probability': {'exp': %s}, 'assignments': [%s]}"
        .formatted(json(probability), String.join(",", assignments));
  }

  private static String edge(Object guard, Object rate, String... destinations) {
    return "{'location': 'l', 'guard': {'exp': %s}, 'rate': {'exp': %s}, 'destinations': [%s]}"
        .formatted(json(guard), json(rate), String.join(",", destinations));
  }

  private static String automaton(String name, String transients, String... edges) {
    return "{'name': '%s', 'locations': [{'name': 'l', 'transient-values': [%s]}], 'initial-locations': ['l'], 'edges': [%s]}"
        .formatted(name, transients, String.join(",", edges));
  }

  private static String counter(String... assignments) {
    return automaton("a", "", edge(op("x", "<", 3), 1, to(1, assignments)));
  }

  private static String until(Object value, String kinds) {
    return "{'op': 'Emin', 'exp': %s, 'accumulate': [%s], 'reach': %s}"
        .formatted(json(value), kinds, AT_THREE);
  }

  private static String eventually(String goal) {
    return "{'op': 'Pmin', 'exp': {'op': 'F', 'exp': %s}}".formatted(goal);
  }

  private static String filter(String function, String values, Object states) {
    return "{'op': 'filter', 'fun': '%s', 'values': %s, 'states': %s}"
        .formatted(function, json(values), states);
  }

  private LazyModel model(String type, String head, String property, String... automata) {
    String text =
        "{'jani-version': 1, 'type': '%s', %s, 'automata': [%s], 'system': {'elements': [{'automaton': 'a'}%s]}, 'properties': [{'name': 'p', 'expression': %s}]}"
            .formatted(
                type,
                head,
                String.join(",", automata),
                automata.length > 1 ? ", {'automaton': 'b'}" : "",
                property);
    return new ModelReader().readLazily(Fixtures.write(folder, "m.jani", text.replace('\'', '"')));
  }

  private static String variables(String... declarations) {
    return "'variables': [" + String.join(",", declarations) + "]";
  }

  private static Answer answer(LazyModel model) {
    return Checker.of(model).check(Properties.of(model, "m.jani")).get(0);
  }

  private static void assertValue(LazyModel model, double expected) {
    Answer answer = answer(model);
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(expected, within(answer.bound() + 1e-14));
  }

  @Test
  void aRewardOnStepsSeesTheAssignments() {
    assertValue(model("dtmc", variables(X), until("x", "'steps'"), counter(UP)), 1 + 2 + 3);
    assertValue(model("dtmc", variables(X), until("x", "'exit'"), counter(UP)), 0 + 1 + 2);
    // Each level is tried twice on average: once in vain, at its own x.
    String coin = automaton("a", "", edge(op("x", "<", 3), 1, to(0.5, UP, set("t", 10)), to(0.5)));
    assertValue(model("dtmc", variables(X, T), until(op("x", "*", "t"), "'steps'"), coin), 60 + 3);
  }

  @Test
  void anAssignmentReadsTheInitialValueOfATransientAndAGuardThatOfTheLocation() {
    String both =
        automaton("a", set("t", 3), edge(op("x", "<", "t"), 1, to(1, set("x", op("x", "+", "t")))));
    assertValue(model("dtmc", variables(X, T), until(1, "'steps'"), both), 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {"'accumulate': ['steps'], ~ 1.2", "'accumulate': ['time'], ~ 0", "`` ~ 1.2"})
  void aLongRunTruthValueAccumulatesAsANumber(String accumulate, double expected) {
    String served = "{'name': 's', 'type': 'bool', 'transient': true, 'initial-value': false}";
    String server =
        automaton(
            "a",
            "",
            edge(op("x", "=", 0), 2, to(1, UP)),
            edge(op("x", "=", 1), 3, to(1, set("x", 0), set("s", true))));
    assertValue(
        model("ctmc", variables(X, served), "{" + accumulate + "'op': 'Smin', 'exp': 's'}", server),
        expected);
    // By default a number is earned in states and on steps: x is 1 for 2/5 of the time, and after
    // 6/5 steps.
    assertValue(
        model("ctmc", variables(X, served), "{'op': 'Smin', 'exp': 'x'}", server), 0.4 + 1.2);
  }

  @Test
  void theProbabilitiesOfAnEdgeMustSumToOneInEveryStateThatIsReached() {
    String leaky =
        automaton("a", "", edge(op("x", "<", 3), 2, to(op(1, "/", op("x", "+", 1)), UP)));
    assertThatThrownBy(() -> model("ctmc", variables(X), "true", leaky).build())
        .hasMessageContainingAll("(x=1)", "sum to 0.5");
  }

  @Test
  void aPowerIsRealButServesAsAnIntWhereItIsWhole() {
    String half = op(2, "pow", op(0, "-", "x"));
    String halving =
        automaton("a", "", edge(op("x", "<", 3), 1, to(half, UP), to(op(1, "-", half))));
    assertValue(model("dtmc", variables(X), until(1, "'steps'"), halving), 1 + 2 + 4);
    assertValue(
        model(
            "dtmc",
            variables(X),
            eventually(op("x", "=", 4)),
            counter(set("x", op(2, "pow", "x")))),
        1);
    assertValue(
        model("dtmc", variables(X), until(1, "'steps'"), counter(set("x", op("x", "+", 1.0)))), 3);
    assertThatThrownBy(() -> model("dtmc", variables(X), "true", counter(set("x", 1.5))).build())
        .hasMessageContaining("1.5) is no integer");
  }

  @Test
  void theEdgesOfADtmcAreChosenByTheirWeights() {
    String race =
        automaton(
            "a",
            "",
            edge(op("x", "=", 0), 0.75, to(1, set("x", 3), set("t", 5))),
            edge(op("x", "=", 0), 0.5, to(1)));
    assertValue(model("dtmc", variables(X, T), until(1, "'steps'"), race), 1 / 0.6);
    assertValue(model("dtmc", variables(X, T), until("t", "'steps'"), race), 5 + 0.4 / 0.6);
  }

  @Test
  void noTimePassesInADtmc() {
    assertValue(model("dtmc", variables(X), until(1, "'steps', 'time'"), counter(UP)), 3);
    assertValue(model("dtmc", variables(X), until(1, "'time'"), counter(UP)), 0);
    assertValue(model("dtmc", variables(X), until(1, "'steps', 'exit'"), counter(UP)), 6);
  }

  @Test
  void twoAutomataMaySetOneTransientButNotAtOnce() {
    String turn =
        "{'name': '%s', 'locations': [{'name': 'l'}, {'name': 'busy', 'transient-values': [%s]}],"
            + " 'initial-locations': ['l'], 'edges': [{'location': 'l', 'guard': {'exp': %s},"
            + " 'destinations': [{'location': 'busy'}]}, {'location': 'busy', 'destinations':"
            + " [%s]}]}";
    String first = turn.formatted("a", set("t", 10), op("x", "=", 0), to(1, UP));
    String second = turn.formatted("b", set("t", 100), op("x", "=", 1), to(1, set("x", 3)));
    assertValue(
        model("dtmc", variables(X, T), until("t", "'exit'"), first, second), 1 + 10 + 1 + 100);
    assertThatThrownBy(
            () ->
                model("dtmc", variables(X, T), "true", first, first.replace("'a'", "'b'")).build())
        .hasMessageContainingAll("loc_a=1,loc_b=1", "both set t");
  }

  @Test
  void aConditionAloneMayGiveTheStart() {
    String free =
        variables(
                "{'name': 'y', 'type': 'int'}",
                "{'name': 'x', 'type': {'kind': 'bounded', 'base': 'int', 'lower-bound': 0}}")
            + ", 'restrict-initial': {'exp': %s}";
    String start =
        op(op("y", "=", op("x", "*", 7)), "\u2227", op(op(1, "\u2265", "x"), "\u2228", AT_THREE));
    Model built = model("dtmc", free.formatted(start), "true", counter(UP)).build();
    assertThat(Vectors.support(built.initial()).stream().mapToObj(built::stateName))
        .containsExactly("(y=0,x=0)", "(y=7,x=1)", "(y=21,x=3)");
    assertThatThrownBy(() -> model("dtmc", free.formatted(AT_THREE), "true", counter(UP)).build())
        .hasMessageContaining("y may start at infinitely many values");
    assertThatThrownBy(
            () -> model("dtmc", free.formatted(start), "true", counter(set("x", -1))).build())
        .hasMessageContaining("x=-1, outside its range");
  }

  @Test
  void aConstantKeepsToTheBoundsOfItsType() {
    String constant =
        variables(X)
            + ", 'constants': [{'name': 'N', 'value': %s, 'type': {'kind': 'bounded', 'base':"
            + " 'int', 'upper-bound': 3}}]";
    assertValue(model("dtmc", constant.formatted("3.0"), until("N", "'steps'"), counter(UP)), 9);
    assertThatThrownBy(() -> model("dtmc", constant.formatted("4"), "true", counter(UP)))
        .hasMessageContaining("N is > 3");
  }

  @Test
  void aFilterThatGivesASetNamesItsStates() {
    Answer mixed =
        answer(model("dtmc", variables(X), filter("values", op("x", "<", 2), true), counter(UP)));
    assertThat(mixed.kind()).isEqualTo(Answer.Kind.RANGE);
    assertThat(mixed.states())
        .contains(
            new Answer.States(BigInteger.TWO, BigInteger.valueOf(4), List.of("(x=0)", "(x=1)")));
    Answer best =
        answer(
            model(
                "dtmc",
                variables(X),
                filter("argmax", until(1, "'steps'"), op("x", ">", 0)),
                counter(UP)));
    assertThat(new AnswersView(ChainType.DTMC, List.of(), List.of(best), List.of(), 0).text())
        .contains("true in 1 of 3 states: (x=1)");
  }
}
