package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Costs on the transitions of a list, against closed forms. A bar is a line break. */
class ListRewardTest {
  private static final String LIST = "from,to,p,cost|a,a,.75,4|a,b,.25,1200|b,b,1,0";
  private static final String BY_AGE =
      "age,from,to,p,cost|60,a,a,.75,4|60,a,b,.25,1200|62,a,a,.5,0|62,a,b,.5,80";

  @TempDir Path folder;

  private Path file(String name, String text) {
    return Fixtures.write(folder, name, text.replace('|', '\n'));
  }

  private Model read(ModelReader reader, String text) {
    return reader.read(file("m.csv", text));
  }

  private static void assertHolds(Model model, String property, double truth) {
    Answer answer = Checker.of(model).tolerance(1e-9).check(property);
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value())
        .as(property)
        .isCloseTo(truth, within(answer.bound() + 1e-15 * Math.abs(truth)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LIST,
        "cost,from,to,n|4,a,a,30|1200,a,b,10",
        "from,to,percent,cost|a,a,75,$4|a,b,25,\"$1,200\"|b,b,100,",
        "from;to;p;cost|a;a;0,75;4,00 \u20ac|a;b;0,25;1.200 \u20ac|b;b;1;-",
        "from,to,p,cost|a,a,.7497,4|a,b,.2499,1200",
        "from,to,probability,lower,upper,cost|a,a,.75,.7,.8,4|a,b,.25,.2,.3,1200",
        "from,to,p,conf.low,Upper 95%,max,cost|a,a,.75,.7,.8,1,4|a,b,.25,.2,.3,1,1200",
        "from,to,p,cost|a,a,C,4|a,b,.25,1200",
        "from,to,p,cost|a,a,.5,4|a,b,.25,1200|a,a,.25,4|a,a,0,9",
        "id,from,to,p,se,n,year,cost|1,a,a,.75,.1,3,2020,4|2,a,b,.25,.1,1,2020,1200"
      })
  void aFurtherColumnIsEarnedWithItsTransition(String text) {
    Model model =
        read(text.contains(".7497") ? new ModelReader().rescale() : new ModelReader(), text);
    assertHolds(model, "R=? [ C<=2 ]", 303 * 1.75);
    assertHolds(model, "R{\"cost\"}=? [ F \"b\" ]", 1212);
    // At most two stays fit the budget.
    assertHolds(model, "P=? [ F{\"cost\"}<=1210 \"b\" ]", 1 - Math.pow(.75, 3));
  }

  @Test
  void observedMovesAndTransposedListsEarnToo() {
    Model moves =
        read(
            new ModelReader().columns("from", "to"),
            "age,from,to,cost|50,a,a,2|61,a,a,4|44,a,a,6|70,a,b,1200");
    assertHolds(moves, "R=? [ C<=1 ]", 303);
    assertHolds(
        read(new ModelReader().transposed(), "u,v,p,cost|a,a,.75,4|b,a,.25,1200"),
        "R=? [ C<=1 ]",
        303);
  }

  @Test
  void ratesEarnForEachJump() {
    double stay = -Math.expm1(-2) / 2;
    assertHolds(read(new ModelReader(), "from,to,rate,cost|a,b,2,10"), "R=? [ C<=1 ]", 20 * stay);
    assertHolds(
        read(new ModelReader(), "from,to,rate,cost|a,b,2,10|a,a,3,1"), "R=? [ C<=1 ]", 23 * stay);
    Model generator = read(new ModelReader(), "from,to,rate,cost|a,a,-2,7|a,b,2,10");
    assertHolds(generator, "R=? [ C<=1 ]", 20 * stay);
    assertThat(generator.notes()).anyMatch(note -> note.contains("diagonal is no transition"));
  }

  @Test
  void twoWaysToOneStateMayDifferInCost() {
    String list = "from,to,p,cost|a,b,.1,30|a,b,.9,0";
    Model model = read(new ModelReader(), list);
    assertHolds(model, "R=? [ C<=5 ]", 3);
    assertThat(Checker.of(model).check("P=? [ F{\"cost\"}<=5 \"b\" ]").problem().orElseThrow())
        .contains("earn differently");
    assertThatThrownBy(() -> read(new ModelReader(), list.replace("cost", "dose")))
        .hasMessageContaining("--where dose=0");
  }

  @Test
  void gainsAndLossesCancel() {
    Model bet = read(new ModelReader(), "from,to,p,payoff|a,b,.1,3|a,c,.3,(1)|a,a,.6,0");
    assertThat(bet.rewardStructures().get(0).ofTransitions()).containsOnly(0);
  }

  @Test
  void eachPhaseHasItsOwn() {
    Model model = read(new ModelReader().phases("age"), BY_AGE);
    double truth = 303 * 1.75 + .5625 * 40;
    assertHolds(model, "R=? [ C<=3 ]", truth);
    assertThat(Solver.of(model).cumulative().solve(Horizon.steps(3)).result().rewards().get("cost"))
        .isCloseTo(truth, within(1e-6));
    assertHolds(
        read(new ModelReader().phases("age").period(3), BY_AGE),
        "R=? [ C<=4 ]",
        truth + .28125 * 303);
  }

  @Test
  void theRewardsOfStatesKeepTheirNamesAndNumbers() {
    ModelReader reader = new ModelReader().states(file("s.csv", "state,days,cost|a,1,10|b,0,0"));
    for (Model model :
        List.of(
            read(reader, LIST),
            read(reader.phases("age"), BY_AGE),
            read(new ModelReader().phases("age"), BY_AGE)
                .withReward("days", state -> 1 - state)
                .withReward("cost", state -> 10 - 10 * state))) {
      assertHolds(model, "R=? [ C<=2 ]", 1.75);
      assertHolds(model, "R{2}=? [ C<=2 ]", 17.5);
      assertHolds(model, "R{\"cost\"}=? [ C<=3 ]", 23.125);
      assertHolds(model, "R{\"cost_transitions\"}=? [ C<=2 ]", 303 * 1.75);
      assertThat(
              Solver.of(model.keeping(List.of("days"))).solve(Horizon.steps(3)).result().rewards())
          .containsOnlyKeys("days");
    }
    assertThat(read(reader, LIST).notes()).anyMatch(note -> note.contains("_transitions"));
  }

  @Test
  void aColumnWithAFaultIsLeftOutAndSaysWhy() {
    Model model =
        read(new ModelReader(), "from,to,p,cost,fee,days|a,a,.75,high,$1,1|a,b,.25,3,EUR 2,2");
    assertThat(model.rewardStructures()).extracting(RewardStructure::name).containsExactly("days");
    assertThat(String.join(" ", model.notes())).contains("line 2: 'high'", "mixes $ and EUR");
  }

  @Test
  void aDotBetweenSemicolonsIsNotGuessed() {
    String list = "from;to;p;cost|W;W;80%;0|W;I;20%;1.500|I;I;50%;100|I;D;50%;2.000";
    Model open = read(new ModelReader(), list);
    assertThat(open.rewardStructures()).isEmpty();
    assertThat(String.join(" ", open.notes())).contains("line 3: the mark in '1.500'");
    assertHolds(read(new ModelReader(), list.replace("80%", "0,8")), "R=? [ F \"D\" ]", 3600);
    assertThatThrownBy(() -> read(new ModelReader(), "from;to;rate|a;b;1.500|b;a;20"))
        .hasMessageContaining("line 2: the mark in '1.500'");
  }
}
