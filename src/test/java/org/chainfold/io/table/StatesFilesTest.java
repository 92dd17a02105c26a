package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tables of states that change, and several at once, against a plain loop. A bar is a line break.
 */
class StatesFilesTest {
  private static final String LIST = "from,to,p|a,a,.75|a,b,.25|b,b,1";
  private static final String BY_AGE =
      "age,from,to,p,fee|60,a,a,.75,1|60,a,b,.25,1|63,a,a,.5,2|63,a,b,.5,2";
  private static final ModelReader PHASED = new ModelReader().phases("age");

  @TempDir Path folder;

  private Path file(String name, String text) {
    return Fixtures.write(folder, name, text.replace('|', '\n'));
  }

  private Model read(ModelReader given, String model, String... tables) {
    ModelReader reader = given;
    for (int i = 0; i < tables.length; i++) {
      reader = reader.states(file("s" + i + ".csv", tables[i]));
    }
    return reader.read(file("m", model));
  }

  /** The cost of ten steps, where the second state is never left. */
  private static double cost(
      IntToDoubleFunction stays, IntToDoubleFunction first, IntToDoubleFunction second) {
    double sum = 0;
    double mass = 1;
    for (int step = 0; step < 10; step++) {
      sum += mass * first.applyAsDouble(step) + (1 - mass) * second.applyAsDouble(step);
      mass *= stays.applyAsDouble(step);
    }
    return sum;
  }

  private static void assertHolds(Model model, String property, double truth) {
    Answer answer = Checker.of(model).tolerance(1e-9).check(property);
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value())
        .as(property)
        .isCloseTo(truth, within(answer.bound() + 1e-14 * truth));
  }

  private static void assertCosts(Model model, double truth) {
    assertHolds(model, "R=? [ C<=10 ]", truth);
    Result result =
        Solver.of(model).tolerance(1e-10).cumulative().solve(Horizon.steps(10)).result();
    assertThat(result.rewards().get("cost")).isCloseTo(truth, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          a     ~ b     ~ from,to,p|a,a,.75|a,b,.25|b,b,1
          a     ~ b     ~ ,a,b|a,.75,.25|b,0,1
          0     ~ 1     ~ .75,.25|0,1
          0     ~ 1     ~ %%MatrixMarket matrix coordinate real general|2 2 3|1 1 .75|1 2 .25|2 2 1
          (x=0) ~ (x=1) ~ dtmc module m x : [0..1]; [] x=0 -> 0.75 : true + 0.25 : (x'=1); endmodule
          """)
  void costsChangeOnAChainThatDoesNot(String first, String second, String chain) {
    String table =
        "age,state,cost,due|1,A,1,yes|0,A,5,no|0,B,40,no".replace("A", first).replace("B", second);
    Model model = read(PHASED, chain, table);
    assertCosts(model, cost(step -> .75, step -> step < 1 ? 5 : 1, step -> 40));
    assertHolds(model, "P=? [ F \"due\" ]", .75);
    assertHolds(model, "R=? [ I=1 ]", .75 + 10);
    assertCosts(
        read(PHASED.period(3), chain, table),
        cost(step -> .75, step -> step % 3 < 1 ? 5 : 1, step -> 40));
    assertCosts(model.withReward("cost", state -> 2), 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "state,age,cost|a,60,5|a,62,1|b,60,40|b,65,70",
        "state,age,cost|a,0,9|a,50,5|a,62,1|b,18,40|b,65,70",
        "State;Age;cost|b;65+;70 EUR|a;<62;5 EUR|a;62+;1 EUR|b;60-64;40 EUR"
      })
  void theListAndTheStatesHaveTimesOfTheirOwn(String table) {
    Model model = read(PHASED, BY_AGE, table);
    assertCosts(
        model,
        cost(step -> step < 3 ? .75 : .5, step -> step < 2 ? 5 : 1, step -> step < 5 ? 40 : 70));
    assertHolds(
        model,
        "R{2}=? [ C<=10 ]",
        cost(step -> step < 3 ? .75 : .5, step -> step < 3 ? 1 : 2, step -> 0));
    assertCosts(
        read(PHASED.period(6), BY_AGE, table),
        cost(
            step -> step % 6 < 3 ? .75 : .5,
            step -> step % 6 < 2 ? 5 : 1,
            step -> step % 6 < 5 ? 40 : 70));
  }

  @Test
  void inContinuousTimeToo() {
    Model model = read(PHASED, "from,to,rate|a,b,2", "state,age,cost|a,0,6|a,0.5,2|b,0,0");
    assertHolds(model, "R=? [ F \"b\" ]", 3 * (1 - Math.exp(-1)) + Math.exp(-1));
  }

  @Test
  void oneRowForEachStateDoesNotChange() {
    assertThat(read(PHASED, BY_AGE, "state,age|a,61|b,75").reward("age")).containsExactly(61, 75);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          state,age,cost|a,60,5|a,62,1|b,61,4        ~ line 4: the state 'b' has no row before 61
          state,age,cost|a,60,5|a,60,1|b,60,4        ~ line 3: the state 'a' is in line 2 too
          state,age,cost|a,60-61,5|a,63+,1|b,60+,4   ~ line 3: the state 'a' has '63+' after '60-61'
          state,age,cost|a,60,5|a,62,|b,60,4         ~ line 3: the column 'cost' is empty
          state,age,cost|a,60,5|a,62,1|b,,4          ~ line 4: column 2 is empty
          state,age,cost|a,60,5|a,62,1|a,64,4        ~ the state 'b' has no row
          state,age,cost|a,60,5|a,60.5,1|b,60,4      ~ whole steps
          state,year,cost|a,60,5|a,62,1|b,60,4       ~ this table has no column 'age'
          """)
  void aFaultInTheTimesIsNamed(String table, String message) {
    for (String chain : List.of(LIST, BY_AGE)) {
      assertThatThrownBy(() -> read(PHASED, chain, table)).hasMessageContaining(message);
    }
  }

  @Test
  void flagsThatFindNothingDoNotPassSilently() {
    assertThatThrownBy(() -> read(PHASED, LIST, "state,cost|a,1|b,2"))
        .hasMessageContaining("--phases names 'age'");
    assertThatThrownBy(() -> read(PHASED.period(4), BY_AGE, "state,age,cost|a,60,5|a,65,1|b,60,4"))
        .hasMessageContaining("--period is 4");
    Model model =
        read(
            new ModelReader().where("arm", "A"),
            "dtmc module m x : [0..0]; endmodule",
            "state,cost|x=0,1");
    assertThat(model.notes()).anyMatch(note -> note.contains("--where picked nothing"));
  }

  @Test
  void severalTablesAddUp() {
    Model model =
        read(
            PHASED.where("arm", "B"),
            "arm,from,to,p|A,a,b,1|B,a,a,.75|B,a,b,.25",
            "state,arm,age,cost|a,A,0,9|a,B,0,5|a,B,2,1|b,B,0,40",
            "state,utility,ill|b,.5,yes|a,1,no",
            "state,age,beds|a,0,0|b,0,1|b,4,3");
    assertThat(model.rewardNames()).containsExactly("cost", "utility", "beds");
    assertCosts(model, cost(step -> .75, step -> step < 2 ? 5 : 1, step -> 40));
    assertHolds(model, "R{2}=? [ C<=10 ]", cost(step -> .75, step -> 1, step -> .5));
    assertHolds(model, "R{3}=? [ C<=10 ]", cost(step -> .75, step -> 0, step -> step < 4 ? 1 : 3));
    assertHolds(model, "P=? [ X \"ill\" ]", .25);
    assertThat(Solver.of(model.keeping(List.of("beds"))).solve(Horizon.steps(5)).result().labels())
        .isEmpty();
  }

  @Test
  void aLaterTableReplacesTheColumnsThatItShares() {
    String first = "state,cost,utility|a,1,2|b,3,4";
    Model some = read(new ModelReader(), LIST, first, "state,cost|a,5|b,6");
    assertThat(some.rewardNames()).containsExactly("cost", "utility");
    assertThat(some.reward("cost")).containsExactly(5, 6);
    assertThat(some.notes())
        .contains("Several tables of states have 'cost'; the last that is given holds.");
    assertHolds(
        read(new ModelReader(), LIST, first, "state,utility,cost|a,7,0|b,0,0"), "R=? [ I=0 ]", 7);
    Model labelled = read(new ModelReader(), LIST, first, "state,cost|a,no|b,yes");
    assertThat(labelled.rewardNames()).containsExactly("utility");
    assertThat(labelled.label("cost").stream()).containsExactly(1);
  }

  @Test
  void thousandsInCostsThatChangeNeedEvidence() {
    String chain = "age;p_Well_Ill;p_Ill_Dead|60-61;0,2;0,5|62+;0,5;0,5";
    String table = "state;age;cost|Well;60-61;500|Well;62+;1.200|Ill;60+;12.500|Dead;60+;0";
    assertThatThrownBy(() -> read(PHASED, chain, table))
        .hasMessageContaining("line 3: the mark in '1.200'");
    assertHolds(read(PHASED, chain, table.replace(";500", ";500,00")), "R=? [ C<=3 ]", 7418);
  }
}
