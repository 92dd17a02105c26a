package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of states, the rest of a row, and one chain among several. */
class CohortTablesTest {
  private static final String WARD =
      ",Well,Ill,Dead\nWell,0.7,0.2,0.1\nIll,0.5,0.25,0.25\nDead,0,0,1\n";

  @TempDir Path folder;

  private Path file(String name, String text) {
    return Fixtures.write(folder, name, text.replace('|', '\n'));
  }

  private Model withStates(String table) {
    return new ModelReader().states(file("states.csv", table)).read(file("ward.csv", WARD));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "state,cost,sick|Dead,$0,no|Well,\"$1,200\",no|Ill,\"-$14,500.50\",yes",
        "Costs of 2024||Remark;State;Cost;Sick|a;well;1.200 \u20ac;nein|b;ILL;(14.500,50"
            + " \u20ac);ja|c;dead;;nein|;Total;13.300;|Source: the ward",
        ",state,cost,sick|0,Well,1200.0,False|1,Ill,-14500.5,True|2,Dead,0.0,False",
        "state,cost,sick|Well,1200,no,|Ill,-14500.5,yes,|Dead,0,no,",
        "state,cost,sick|Well,1200,no,at home|Ill,-14500.5,yes,in bed|Dead,0,no,gone",
        "cost,sick|Well,1200,no|Ill,-14500.5,yes|Dead,0,no|Source: the ward",
        "cost sick|Well 1200 FALSE|Ill -14500.5 TRUE|Dead 0 FALSE",
        "state\tcost\tsick|Well\tUSD 1 200\t|Ill\tUSD -14 500.50\tx|Dead\t-\t"
      })
  void aTableOfStatesReadsAlikeHoweverItIsSaved(String table) {
    Model model = withStates(table);
    assertThat(model.rewardNames()).singleElement().asString().isEqualToIgnoringCase("cost");
    assertThat(model.reward(model.rewardNames().get(0))).containsExactly(1200, -14500.5, 0);
    assertThat(model.label(model.labelNames().get(0)).stream()).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          state,cost|Wel,1|Ill,2|Dead,0           # line 2: the model has no state 'Wel'; did you mean 'Well'?
          state,cost|Well,1|Ill,2                 # the state 'Dead' has no row
          state,cost|Well,1|Ill,2|Dead,0|Ill,3    # line 5: the state 'Ill' is in line 3 too
          state,cost|Well,1|Ill,high|Dead,0       # line 3: 'high' is not a finite number
          state,sick|Well,no|Ill,maybe|Dead,no    # line 3: 'maybe' under 'sick' is neither yes nor no
          state,cost|Well,$1|Ill,EUR 2|Dead,0     # mixes $ and EUR
          state;cost;q|Well;$1,500;0,9|Ill;$2;1|Dead;0;0 # line 2: the mark in '$1,500' could stand
          state;cost|Well;$1,500|Ill;$18,000|Dead;$0     # line 2: the mark in '$1,500' could stand
          state;cost|Well;500|Ill;12.500|Dead;0   # line 3: the mark in '12.500' could stand for decimals or thousands; write 12500
          state,cost,cost|Well,1,1|Ill,2,2|Dead,0,0 # 'cost' already
          Well,1|Ill,2|Dead,0                     # no row of titles
          """)
  void aFaultInItIsNamed(String table, String message) {
    assertThatThrownBy(() -> withStates(table))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("states.csv")
        .hasMessageContaining(message);
  }

  @Test
  void anotherNumberShowsWhatADotBetweenSemicolonsIs() {
    assertThat(withStates("state;cost;q|Well;500;0,9|Ill;12.500;0,65|Dead;0;0").reward("cost"))
        .containsExactly(500, 12500, 0);
    assertThat(withStates("state;q|Well;1.000|Ill;0.650|Dead;0").reward("q"))
        .containsExactly(1, .65, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",A,B,C|A,C,0.2,0.1|B,0.5,C,0.25|C,0,0,C",
        ",A,B,C|A,#,20%,10%|B,50%,25%,#|C,,,#",
        "Percent|,A,B,C|A,c,20,10|B,50,c,25|C,0,0,100",
        "from,to,p|A,A,C|A,B,0.2|A,C,0.1|B,A,0.5|B,B,0.25|B,C,C|C,C,C"
      })
  void aCellMayStandForTheRestOfItsRow(String table) {
    Model model = new ModelReader().read(file("m.csv", table));
    assertThat(Fixtures.dense(model.chain().weights()))
        .isEqualTo(new double[][] {{0.7, 0.2, 0.1}, {0.5, 0.25, 0.25}, {0, 0, 1}});
    assertThat(model.stateName(2)).isEqualTo("C");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          ,A,B,D|A,C,C,0.1|B,0.5,0.5,0|D,0,0,1   ~ line 2: two cells of one state
          ,A,B,D|A,C,0.8,0.3|B,0.5,0.5,0|D,0,0,1 ~ line 2: the other cells sum to 1.1
          from,to,rate|A,B,C|B,A,2               ~ only stand on the diagonal
          """)
  void aRestThatCannotBeIsRefused(String table, String message) {
    assertThatThrownBy(() -> new ModelReader().read(file("m.csv", table)))
        .hasMessageContaining(message);
  }

  @Test
  void aFootnoteDoesNotHideThatRGaveTheRowNumbersNoTitle() {
    Path list = file("m.csv", "sex from to p|1 f a b 1|2 m a b 0.25|3 m a a 0.75|Source: a test");
    assertThat(new ModelReader().where("sex", "m").read(list).chain().weights().get(0, 1))
        .isEqualTo(0.25);
    Path moves = file("m.csv", "was is|1 a b|2 a a|3 b a|4 a a|5 a a|Source: a test");
    assertThat(new ModelReader().columns("was", "is").read(moves).chain().weights().get(0, 1))
        .isEqualTo(0.25);
  }

  @Test
  void theHintsForAListOfSeveralChainsWork() {
    Path list =
        file(
            "m.csv",
            "sex,year,from,to,p|f,0,a,b,1|f,0,b,b,1|f,2,b,a,1|m,0,a,b,0.5|m,0,a,a,0.5|m,0,b,b,1");
    assertThatThrownBy(() -> new ModelReader().read(list)).hasMessageContaining("--where sex=m");
    assertThat(new ModelReader().where("Sex", "M").read(list).chain().weights().get(0, 0))
        .isEqualTo(0.5);
    Model women = new ModelReader().where("sex", "f").phases("year").read(list);
    assertThat(women.notes()).anyMatch(note -> note.contains("keeps those that it had before"));
    assertThat(
            Solver.of(women)
                .solve(List.of(Horizon.steps(2), Horizon.steps(3), Horizon.steps(4)))
                .results())
        .extracting(result -> result.distribution()[0])
        .containsExactly(0.0, 1.0, 0.0);
    assertThatThrownBy(() -> new ModelReader().where("sex", "x").read(list))
        .hasMessageContaining("choose among 'f', 'm'");
  }

  // Alarid-Escudero and others, "An Introductory Tutorial on Cohort State-Transition Models in R",
  // Medical Decision Making, 2023. Their 75 yearly cycles are weighted 1/3, 2/3, 4/3, 2/3, .., 1/3.
  @ParameterizedTest
  @CsvSource({
    "care, 151580, 20.711",
    "A, 284805, 21.499",
    "B, 259100, 22.184",
    "AB, 378875, 23.137"
  })
  void theSickSickerModelGivesItsPublishedTotals(String strategy, double cost, double quality) {
    StringBuilder moves = new StringBuilder("strategy,from,to,probability|");
    StringBuilder states = new StringBuilder("strategy,state,cost,utility|");
    DoubleUnaryOperator chance = rate -> -Math.expm1(-rate);
    for (String each : List.of("care", "A", "B", "AB")) {
      double sick = Math.exp(-0.006);
      moves.append(
          "@,H,H,C|@,H,S1,%s|@,H,D,%s|@,S1,H,%s|@,S1,S1,C|@,S1,S2,%s|@,S1,D,%s|@,S2,S2,C|@,S2,D,%s|@,D,D,1|"
              .replace("@", each)
              .formatted(
                  Math.exp(-0.002) * chance.applyAsDouble(0.15),
                  chance.applyAsDouble(0.002),
                  sick * chance.applyAsDouble(0.5),
                  sick * chance.applyAsDouble(each.contains("B") ? 0.063 : 0.105),
                  1 - sick,
                  chance.applyAsDouble(0.02)));
      int treatment = (each.contains("A") ? 12_000 : 0) + (each.contains("B") ? 13_000 : 0);
      states.append(
          "@,H,2000,1|@,S1,%d,%s|@,S2,%d,0.5|@,D,0,0|"
              .replace("@", each)
              .formatted(4000 + treatment, each.contains("A") ? 0.95 : 0.75, 15_000 + treatment));
    }
    Model model =
        new ModelReader()
            .where("strategy", strategy)
            .states(file("s.csv", states.toString()))
            .read(file("m.csv", moves.toString()));
    List<Result> trace =
        Solver.of(model)
            .tolerance(1e-10)
            .solve(IntStream.rangeClosed(0, 75).mapToObj(Horizon::steps).toList())
            .results();
    ToDoubleFunction<String> total =
        reward ->
            IntStream.rangeClosed(0, 75)
                .mapToDouble(
                    cycle ->
                        trace.get(cycle).rewards().get(reward)
                            * Math.pow(1.03, -cycle)
                            * (cycle % 75 == 0 ? 1 : cycle % 2 == 1 ? 2 : 4)
                            / 3)
                .sum();
    assertThat(total.applyAsDouble("cost")).isCloseTo(cost, within(0.5));
    assertThat(total.applyAsDouble("utility")).isCloseTo(quality, within(5e-4));
  }
}
